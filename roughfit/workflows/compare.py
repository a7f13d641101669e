"""Two results or lots side by side."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from roughfit.errors import InputError
from roughfit.inputs.text import MEGABYTE, read_text
from roughfit.lots.figures import USUAL_FREQUENCIES, Figure, Figures, figure_title, loss_column
from roughfit.reports.common.html import render
from roughfit.reports.common.record import FORMAT
from roughfit.reports.common.tables import csv_text

LARGEST_FILE = 200 * MEGABYTE
DIFFERENT, SAME, OPEN = "differs", "within uncertainty", "not identified"


@dataclass(frozen=True)
class Side:
    name: str
    count: int
    models: frozenset[str]
    reference_frequencies: frozenset[float]
    figures: Mapping[str, Figure]


@dataclass(frozen=True)
class Comparison:
    """`table` has a row for each figure that both sides have. `notes` says what was left out."""

    first: Side
    second: Side
    table: pd.DataFrame
    notes: tuple[str, ...]


def compare_results(first: str | PathLike[str], second: str | PathLike[str]) -> Comparison:
    """Each is a result.json or a lot.json, or the folder that holds it."""
    a, b = _side(Path(first)), _side(Path(second))
    names, notes = [name for name in a.figures if name in b.figures], []
    if len(a.models | b.models) > 1:
        names = [name for name in names if name.rpartition(".")[2] in ("dk", "df") or name.startswith("loss_")]
        notes.append(
            "The roughness models differ, so their parameters are not compared, and Df may differ by that alone."
        )
    if len(a.reference_frequencies | b.reference_frequencies) > 1:
        names = [name for name in names if name.rpartition(".")[2] not in ("dk", "df")]
        notes.append(
            "Dk and Df are stated at different frequencies, so they are not compared. Give both the same 'at'."
        )
    if not names:
        raise InputError(f"{first} and {second} have no figure in common. Compare fits of one kind, in one band.")
    if max(a.count, b.count) > 1:
        notes.append(
            "A lot's figure is its mean. Its interval takes in the scatter, and one coupon's own interval in full, "
            "since the coupons may share their errors."
        )
    return Comparison(
        a, b, pd.DataFrame([_row(name, a.figures[name], b.figures[name]) for name in names]), tuple(notes)
    )


def comparison_files(comparison: Comparison) -> dict[str, str]:
    report = render(
        "lot/templates/comparison.html",
        comparison=comparison,
        rows=comparison.table.to_dict("records"),
        title_of=figure_title,
    )
    return {"report.html": report, "comparison.csv": csv_text(comparison.table)}


def comparison_summary(comparison: Comparison) -> str:
    lines = [f"A: {comparison.first.name}", f"B: {comparison.second.name}", "", f"  {'':28}{'A':>10}{'B':>10}   B - A"]
    lines += [
        f"  {figure_title(row.figure):28}{row.a:10.4g}{row.b:10.4g}   "
        f"{f'{row.difference:+.2g} +- {row.uncertainty:.2g}':24}{row.verdict}"
        for row in comparison.table.itertuples()
    ]
    return "\n".join([*lines, *comparison.notes])


def _row(name: str, a: Figure, b: Figure) -> dict[str, Any]:
    lower, upper = sorted((a, b), key=lambda each: each.value)
    # Each interval counts by the half that faces the other.
    uncertainty = float(np.hypot(lower.high - lower.value, upper.value - upper.low))
    if a.identified and b.identified:
        verdict = DIFFERENT if upper.value - lower.value > uncertainty else SAME
    else:
        verdict = DIFFERENT if lower.high < upper.low else OPEN
    row = {
        "figure": name,
        "a": a.value,
        "a_low": a.low,
        "a_high": a.high,
        "b": b.value,
        "b_low": b.low,
        "b_high": b.high,
    }
    return row | {"difference": b.value - a.value, "uncertainty": uncertainty, "verdict": verdict}


def _side(path: Path) -> Side:
    if path.is_dir():
        path = path / "lot.json" if (path / "lot.json").exists() else path / "result.json"
    text = read_text(path, LARGEST_FILE)[0]
    try:
        record = json.loads(text)
        if record["format"] != FORMAT:
            raise InputError(f"{path}: it has format {record['format']}, from a later roughfit. Upgrade roughfit.")
        return _lot_side(record) if record.get("kind") == "lot" else _result_side(record)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError):
        raise InputError(f"{path}: this is not a whole result.json or lot.json. Name one, or run it again.") from None


def _result_side(record: Mapping[str, Any]) -> Side:
    figures = Figures.of(record)
    losses = {loss_column(f): loss for f in USUAL_FREQUENCIES if (loss := figures.loss(f))}
    models = frozenset([figures.model] if figures.model else [])
    return Side(
        str(record["name"]), 1, models, frozenset([figures.reference_frequency]), {**figures.parameters, **losses}
    )


def _lot_side(record: Mapping[str, Any]) -> Side:
    table = pd.DataFrame(record["rows"]).query("status == 'done'")
    figures = {}
    for name in (name for name in table if f"{name}_low" in table and f"{name}_high" in table):
        own = table[[name, f"{name}_low", f"{name}_high"]].astype(float).dropna().to_numpy()
        if len(own) > len(table) / 2:
            scatter = stdtrit(len(own) - 1, 0.975) * own[:, 0].std(ddof=1) / np.sqrt(len(own)) if len(own) > 1 else 0
            mean, half = float(own[:, 0].mean()), float(np.hypot(scatter, np.median(own[:, 2] - own[:, 1]) / 2))
            figures[name] = Figure(mean, mean - half, mean + half)
    name = f"{record['name']} ({len(table)} coupons)"
    return Side(
        name,
        len(table),
        frozenset(filter(None, table.roughness_model)),
        frozenset(record["reference_frequency_hz"]),
        figures,
    )

"""Which differences between two results or lots exceed their uncertainty."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from roughfit.errors import InputError
from roughfit.inputs.result.figures import Figure, Figures, LotFigures
from roughfit.lots.columns import USUAL_FREQUENCIES, is_laminate, is_model_independent, loss_column

DIFFERENT, SAME, OPEN = "differs", "within uncertainty", "not identified"


@dataclass(frozen=True)
class Side:
    """One result, or the mean of a lot's `count` coupons."""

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


def compare(first: Figures | LotFigures, second: Figures | LotFigures) -> Comparison:
    """Compare the figures that both have, and that mean the same in both."""
    a, b = (_lot_side(each) if isinstance(each, LotFigures) else _result_side(each) for each in (first, second))
    names, notes = [name for name in a.figures if name in b.figures], []
    if len(a.models | b.models) > 1:
        names = [name for name in names if is_model_independent(name)]
        notes.append(
            "The roughness models differ, so their parameters are not compared, and Df may differ by that alone."
        )
    if len(a.reference_frequencies | b.reference_frequencies) > 1:
        names = [name for name in names if not is_laminate(name)]
        notes.append(
            "Dk and Df are stated at different frequencies, so they are not compared. Give both the same 'at'."
        )
    if not names:
        raise InputError("they have no figure in common. Compare fits of one kind, in one band.")
    if max(a.count, b.count) > 1:
        notes.append(
            "A lot's figure is its mean. Its interval takes in the scatter, and one coupon's own interval in full, "
            "since the coupons may share their errors."
        )
    table = pd.DataFrame([_row(name, a.figures[name], b.figures[name]) for name in names])
    return Comparison(a, b, table, tuple(notes))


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


def _result_side(result: Figures) -> Side:
    losses = {loss_column(f): loss for f in USUAL_FREQUENCIES if (loss := result.loss(f))}
    models = frozenset([result.model] if result.model else [])
    return Side(result.name, 1, models, frozenset([result.reference_frequency]), {**result.parameters, **losses})


def _lot_side(lot: LotFigures) -> Side:
    """A lot stands for a figure only if most of its coupons identify it."""
    means = {name: _mean(own) for name, own in lot.columns.items() if len(own) > lot.count / 2}
    return Side(f"{lot.name} ({lot.count} coupons)", lot.count, lot.models, lot.reference_frequencies, means)


def _mean(figures: Sequence[Figure]) -> Figure:
    """The mean, with Student's interval of the scatter widened by a typical coupon's own interval."""
    values, count = np.array([each.value for each in figures]), len(figures)
    scatter = stdtrit(count - 1, 0.975) * values.std(ddof=1) / np.sqrt(count) if count > 1 else 0
    typical = np.median([each.high - each.low for each in figures]) / 2
    mean, half = float(values.mean()), float(np.hypot(scatter, typical))
    return Figure(mean, mean - half, mean + half)

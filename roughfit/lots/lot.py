"""A finished lot: its table, its groups and what stands out in them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from roughfit.inputs.result.figures import Figure, Figures
from roughfit.lots.columns import USUAL_FREQUENCIES, is_model_independent, loss_column
from roughfit.lots.entries import Entry
from roughfit.lots.limits import FAIL, UNKNOWN, VERDICTS, Limit

# In robust standard deviations from the group's median (Iglewicz and Hoaglin, 1993).
OUTLIER_SCORE = 3.5
FEWEST_FOR_OUTLIERS = 6
# The median absolute deviation of a normal distribution, in standard deviations.
NORMAL_MAD = 0.6745
OWN_COLUMNS = ("coupon", "status", "cause", "verdict", "failed_limits", "outlier", "group", "warnings", "folder")
_NUMERIC_LABEL = re.compile(r"([-+m]?\d+(?:[.,]\d+)?) ?(\D{0,5})")


@dataclass(frozen=True)
class Member:
    """A coupon with its figures, or with the `cause` of its failure."""

    entry: Entry
    figures: Figures | None
    cause: str = ""
    was_reused: bool = False


@dataclass(frozen=True)
class Trend:
    """A straight line through one figure against a numeric label. `margin` is the slope's 95 % half-width."""

    group: str
    label: str
    column: str
    slope: float
    margin: float


@dataclass(frozen=True)
class Statistics:
    """One figure over the `count` coupons of a group that identify it. `spread` is their standard deviation."""

    group: str
    column: str
    count: int
    median: float
    spread: float | None
    least: float
    most: float


@dataclass(frozen=True)
class Lot:
    """`table` is the tidy DataFrame, with a row a coupon."""

    name: str
    members: tuple[Member, ...]
    limits: tuple[Limit, ...] = ()
    group_by: tuple[str, ...] = ()
    with_reports: bool = True

    @cached_property
    def fitted(self) -> dict[int, Figures]:
        return {k: member.figures for k, member in enumerate(self.members) if member.figures}

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each label's column, which steps aside from the table's own."""
        taken = {*OWN_COLUMNS, *self.columns, "roughness_model"}
        titles = dict.fromkeys(title for member in self.members for title in member.entry.labels)
        return {title: f"label_{title}" if title in taken else title for title in titles}

    @cached_property
    def columns(self) -> dict[str, dict[int, Figure]]:
        """Every parameter, and the loss at the usual frequencies and at those of the limits."""
        found: dict[str, dict[int, Figure]] = defaultdict(dict)
        for k, figures in self.fitted.items():
            for name, each in figures.parameters.items():
                found[name][k] = each
        for frequency in sorted({*USUAL_FREQUENCIES, *(limit.frequency for limit in self.limits if limit.frequency)}):
            if inside := {k: loss for k, figures in self.fitted.items() if (loss := figures.loss(frequency))}:
                found[loss_column(frequency)] = inside
        return dict(found)

    @cached_property
    def headline(self) -> list[str]:
        """Dk, Df and the loss at the highest frequency that most coupons reach."""
        losses = [
            name for name, own in self.columns.items() if name.startswith("loss_") and len(own) > 0.8 * len(self.fitted)
        ]
        return [name for name in ("dk", "df") if name in self.columns] + losses[-1:]

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        """Coupons that ought to be alike: those with the same `group_by` labels, or else the same section."""
        found: dict[Any, list[int]] = defaultdict(list)
        for k, figures in self.fitted.items():
            labels = self.members[k].entry.labels
            key = ", ".join(labels.get(title, "") for title in self.group_by) if self.group_by else figures.section
            found[key].append(k)
        if self.group_by:
            return {name or "no label": own for name, own in found.items()}
        # A manifest may give each coupon its own measured section.
        if len(found) == 1 or len(found) > max(2, len(self.fitted) / 3):
            return {"all": list(self.fitted)}
        return {f"section {number}": own for number, own in enumerate(found.values(), start=1)}

    def values(self, column: str, members: Sequence[int]) -> dict[int, float]:
        """The identified values only, since the others are not results."""
        own = self.columns[column]
        return {k: own[k].value for k in members if k in own and own[k].identified}

    @cached_property
    def statistics(self) -> list[Statistics]:
        found = []
        for group, members in self.groups.items():
            is_one_model = len({self.fitted[k].model for k in members}) == 1
            for column in self.columns:
                values = list(self.values(column, members).values())
                if values and (is_one_model or is_model_independent(column)):
                    median = float(np.median(values))
                    spread = float(np.std(values, ddof=1)) if len(values) > 1 else None
                    found.append(Statistics(group, column, len(values), median, spread, min(values), max(values)))
        return found

    @cached_property
    def outliers(self) -> dict[int, list[str]]:
        """Far from the group's median, by its scatter and by the coupon's own interval."""
        found = defaultdict(list)
        for members in self.groups.values():
            for column in self.headline:
                values = self.values(column, members)
                if len(values) >= FEWEST_FOR_OUTLIERS:
                    middle = np.median(list(values.values()))
                    spread = np.median(np.abs(np.array(list(values.values())) - middle)) / NORMAL_MAD
                    for k, value in values.items():
                        own = self.columns[column][k]
                        if abs(value - middle) > max(OUTLIER_SCORE * spread, own.high - own.low):
                            found[k].append(column)
        return dict(found)

    @cached_property
    def numeric_labels(self) -> dict[str, dict[int, float]]:
        """Labels that are numbers in one unit, such as 85C. In a file name, m40C stands for −40."""
        found = {}
        for title in self.labels:
            texts = {k: text for k in self.fitted if (text := self.members[k].entry.labels.get(title))}
            matches = {
                k: match for k, text in texts.items() if (match := _NUMERIC_LABEL.fullmatch(text.replace("−", "-")))
            }
            numbers = {k: float(match[1].replace(",", ".").replace("m", "-")) for k, match in matches.items()}
            if (
                len(matches) == len(texts)
                and len({m[2] for m in matches.values()}) == 1
                and len({*numbers.values()}) > 2
            ):
                found[title] = numbers
        return found

    @cached_property
    def trends(self) -> list[Trend]:
        found = []
        for label, numbers in self.numeric_labels.items():
            for group, members in self.groups.items():
                for column in self.headline:
                    values = self.values(column, [k for k in members if k in numbers and k not in self.outliers])
                    x, y = np.array([numbers[k] for k in values]), np.array(list(values.values()))
                    if len(x) > 3 and np.ptp(x) > 0:
                        (slope, _), covariance = np.polyfit(x, y, 1, cov=True)
                        margin = stdtrit(len(x) - 2, 0.975) * np.sqrt(covariance[0, 0])
                        found.append(Trend(group, label, column, float(slope), float(margin)))
        return found

    @cached_property
    def table(self) -> pd.DataFrame:
        group_of = {k: name for name, members in self.groups.items() for k in members}
        return pd.DataFrame([self._row(k, member, group_of) for k, member in enumerate(self.members)])

    @property
    def is_clean(self) -> bool:
        """Every coupon was fitted, and none fails a limit or leaves one open."""
        return len(self.fitted) == len(self.members) and not self.table.verdict.isin([FAIL, UNKNOWN]).any()

    def _row(self, k: int, member: Member, group_of: Mapping[int, str]) -> dict[str, Any]:
        figures = member.figures
        verdicts = {limit.text: limit.verdict(figures) for limit in self.limits} if figures else {}
        if figures and "limit-failed" in figures.warnings:
            verdicts["the coupon's own limit"] = FAIL
        row: dict[str, Any] = {"coupon": member.entry.name}
        row |= {column: member.entry.labels.get(title, "") for title, column in self.labels.items()}
        row |= {"status": "done" if figures else "failed", "cause": member.cause, "group": group_of.get(k, "")}
        row["verdict"] = max(verdicts.values(), key=VERDICTS.index, default="")
        row["failed_limits"] = "; ".join(text for text, verdict in verdicts.items() if verdict in (FAIL, UNKNOWN))
        row |= {"outlier": " ".join(self.outliers.get(k, [])), "roughness_model": (figures and figures.model) or ""}
        for column, own in self.columns.items():
            each = own.get(k) or Figure(np.nan, np.nan, np.nan)
            # A value that is not identified stays out, so that no one averages it.
            row |= {
                column: each.value if each.identified else np.nan,
                f"{column}_low": each.low,
                f"{column}_high": each.high,
            }
        row["loss_rms_db_per_in"] = figures.rms if figures and figures.rms is not None else np.nan
        row["warnings"] = " ".join(figures.warnings) if figures else ""
        return row | {"folder": f"coupons/{member.entry.folder_name}" if figures else ""}

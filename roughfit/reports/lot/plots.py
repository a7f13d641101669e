"""Plots of a lot."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from roughfit.lots.columns import figure_title
from roughfit.lots.lot import Lot
from roughfit.reports.common import canvas
from roughfit.reports.common.canvas import frequency_axis

MOST_CURVES = 300


def overlay(figure: Figure, lot: Lot) -> None:
    axes = figure.subplots()
    step = len(lot.fitted) // MOST_CURVES + 1
    usual = {name: [k for k in own if k not in lot.outliers][::step] for name, own in lot.groups.items()}
    sets = [*zip(usual.items(), cycle(canvas.SERIES)), (("outliers", list(lot.outliers)[:MOST_CURVES]), canvas.MODEL)]
    for (name, members), colour in sets:
        if members:
            curves = [(lot.fitted[k].curve[:2] / [[1e9], [1]]).T for k in members]
            axes.add_collection(LineCollection(curves, colors=colour, linewidths=0.7, alpha=0.6, label=_plain(name)))
    axes.autoscale()
    axes.set_ylabel("Loss (dB/in)")
    if len(sets) <= 10:
        axes.legend(loc="upper left")
    frequency_axis(axes)


def histograms(figure: Figure, lot: Lot) -> None:
    for axes, column in _panels(figure, lot):
        values = [list(lot.values(column, members).values()) for members in lot.groups.values()]
        if any(values):
            axes.hist(values, 20, stacked=True, color=[c for c, _ in zip(cycle(canvas.SERIES), values)])
        axes.set(xlabel=figure_title(column), ylabel="Coupons")
        axes.xaxis.set_major_locator(MaxNLocator(3))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def by_label(figure: Figure, lot: Lot, title: str) -> None:
    names = sorted({lot.members[k].entry.labels.get(title, "") for k in lot.fitted})
    for axes, column in _panels(figure, lot):
        for place, name in enumerate(names):
            members = [k for k in lot.fitted if lot.members[k].entry.labels.get(title, "") == name]
            if values := list(lot.values(column, members).values()):
                scatter = 0.4 * (np.arange(len(values)) * 0.618 % 1 - 0.5)
                axes.plot(place + scatter, values, ".", ms=3, color=canvas.MEASURED, alpha=0.6)
                axes.plot(place + np.array([-0.3, 0.3]), [np.median(values)] * 2, color=canvas.MODEL)
        rotation = 60 if len(names) > 4 else 0
        axes.set_xticks(range(len(names)), [_plain(name[:8]) for name in names], rotation=rotation, fontsize=8)
        axes.set_xlim(-0.6, len(names) - 0.4)


def trend(figure: Figure, lot: Lot, title: str) -> None:
    numbers = lot.numeric_labels[title]
    for axes, column in _panels(figure, lot):
        for (group, members), colour in zip(lot.groups.items(), cycle(canvas.SERIES)):
            values = lot.values(column, [k for k in members if k in numbers and k not in lot.outliers])
            x, y = np.array([numbers[k] for k in values]), np.array(list(values.values()))
            axes.plot(x, y, ".", ms=3, color=colour, alpha=0.6)
            for each in (
                each for each in lot.trends if (each.group, each.label, each.column) == (group, title, column)
            ):
                axes.plot(np.sort(x), y.mean() + each.slope * (np.sort(x) - x.mean()), color=colour)
        axes.set_xlabel(_plain(title))
        axes.margins(x=0.08)


def _panels(figure: Figure, lot: Lot) -> Iterator[tuple[Any, str]]:
    figure.subplots_adjust(left=0.09, wspace=0.5)
    for axes, column in zip(figure.subplots(1, len(lot.headline), squeeze=False)[0], lot.headline, strict=True):
        axes.set_ylabel(figure_title(column))
        yield axes, column


def _plain(text: str) -> str:
    """Or matplotlib would read it as mathematics, or hide it from the legend."""
    return "".join(c for c in text if c.isprintable()).replace("$", r"\$").lstrip("_")

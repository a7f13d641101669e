"""The 95 % interval of a predicted line that the uncertainty of its materials leaves."""

from collections.abc import Iterable, Mapping

import numpy as np

from roughfit.models.basics import Real, effective_dk, loss_db_per_inch
from roughfit.models.line import MODE_SCALE, LineTerms, Materials, PerUnitLength
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas, line_plots

QUANTITIES = ("loss_db_per_in", "dk_eff", "zc_real_ohm")


def envelope(terms: LineTerms, materials: Iterable[Materials]) -> Real:
    """The least and the most of each of `QUANTITIES` over the materials, as [end, quantity, frequency]."""
    ends = np.full((2, len(QUANTITIES), len(terms.frequency)), np.inf)
    ends[1] = -np.inf
    for each in materials:
        line = terms.line(each)
        gamma = line.gamma
        found = [loss_db_per_inch(gamma), effective_dk(line.frequency, gamma), line.characteristic_impedance.real]
        ends[0], ends[1] = np.minimum(ends[0], found), np.maximum(ends[1], found)
    return ends


def envelope_columns(ends: Real) -> dict[str, Real]:
    return {
        f"model_{name}_{end}": ends[side, row]
        for row, name in enumerate(QUANTITIES)
        for side, end in enumerate(("low", "high"))
    }


def shaded(figure: Figure, lines: Mapping[str, PerUnitLength], frequency: Real, ends: Mapping[str, Real]) -> None:
    """The modelled lines, each in its interval."""
    line_plots.modelled(figure, lines)
    for (mode, each), colour in zip(ends.items(), canvas.MODES, strict=False):
        for row, (axes, scale) in enumerate(zip(figure.axes, (1, 1, MODE_SCALE[mode]), strict=True)):
            axes.band(frequency / 1e9, each[0, row] / scale, each[1, row] / scale, colour, opacity=0.25)

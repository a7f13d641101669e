"""The plot of a predicted line."""

from collections.abc import Mapping

from roughfit.models.basics import Real
from roughfit.models.line import MODE_SCALE, PerUnitLength
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas, line_plots


def shaded(figure: Figure, lines: Mapping[str, PerUnitLength], frequency: Real, ends: Mapping[str, Real]) -> None:
    """The modelled lines, each in its interval."""
    line_plots.modelled(figure, lines)
    for (mode, each), colour in zip(ends.items(), canvas.MODES, strict=False):
        for row, (axes, scale) in enumerate(zip(figure.axes, (1, 1, MODE_SCALE[mode]), strict=True)):
            axes.band(frequency / 1e9, each[0, row] / scale, each[1, row] / scale, colour, opacity=0.25)

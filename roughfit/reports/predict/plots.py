"""The plot of a predicted line."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from roughfit.design.envelope import line_quantities
from roughfit.design.prediction import Prediction
from roughfit.models.line import MODE_SCALE
from roughfit.reports.common import canvas

LABELS = ("Loss (dB/in)", "Effective Dk", "Re Zc of one trace (Ω)")
# An interval costs a line for each plausible material, and is smooth.
INTERVAL_POINTS = 200


def predicted_line(panels: Sequence[Axes], prediction: Prediction) -> None:
    """Loss, effective Dk and impedance on three panels, each in its interval if that is known."""
    lines = prediction.lines
    f = np.linspace(*prediction.band, INTERVAL_POINTS)
    intervals = prediction.intervals(f)
    for (mode, line), colour in zip(lines.items(), canvas.MODES, strict=False):
        # Each mode's impedance is shown per trace, so that both fit one axis.
        scales = np.array([[1], [1], [MODE_SCALE[mode]]])
        for axes, values in zip(panels, line_quantities(line) / scales, strict=True):
            axes.plot(*canvas.thinned(line.frequency / 1e9, values), color=colour, label=mode.capitalize())
        if mode in intervals:
            lows, highs = intervals[mode] / scales
            for axes, low, high in zip(panels, lows, highs, strict=True):
                axes.fill_between(f / 1e9, low, high, color=colour, alpha=0.25, linewidth=0)
    if len(lines) > 1:
        panels[0].legend()
    for axes, label in zip(panels, LABELS, strict=True):
        canvas.over_frequency(axes, label)

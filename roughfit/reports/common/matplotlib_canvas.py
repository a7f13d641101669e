"""Matplotlib in the reports' look, for what our own charts cannot draw: images, histograms and crowds of curves."""

import io
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

from roughfit.reports.common.canvas import FREQUENCY, WIDTH, data_address

STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "svg.fonttype": "none",
    "svg.hashsalt": "roughfit",
    "text.usetex": False,
    "axes.grid": True,
    "axes.xmargin": 0,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e9ec",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
}


def picture(draw: Callable[..., None], *subjects: object, height: float = 3.0) -> str:
    """Call `draw(figure, *subjects)` and return the figure as an SVG data address."""
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(WIDTH, height))
        # Fixed margins, since a layout engine would draw every figure twice.
        figure.subplots_adjust(0.11, 0.48 / height, 0.975, 1 - 0.15 / height, wspace=0.26, hspace=0.12)
        draw(figure, *subjects)
        stream = io.BytesIO()
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return data_address(stream.getvalue())


def frequency_axis(axes: Any, log: bool = False) -> None:
    axes.set_xlabel(FREQUENCY)
    if log:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.minorticks_off()
        if np.ptp(np.log10(axes.get_xlim())) < 2.5:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))

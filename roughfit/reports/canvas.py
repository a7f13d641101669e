"""The look that all plots share, and their way into a page."""

import base64
import io
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

from roughfit.models.basics import Real

# Told apart in grey print and by colour-blind readers.
MEASURED, MODEL, FAINT = "#3b82b8", "#1a1a1a", "#b9c0c7"
DIELECTRIC, COPPER, ROUGHNESS = "#7fb98a", "#e0a458", "#b5485d"
MODES = (MEASURED, "#d9822b")
SERIES = (MEASURED, ROUGHNESS, "#3f8a50", "#d9822b", "#7a5ca8", "#6b7078", "#2aa5a5", "#a88f2a")
WIDTH = 8.4
MOST_POINTS = 1200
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
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()


def thinned(x: Real, y: Real) -> tuple[Real, Real]:
    """Fewer points with the same outline: the lowest and the highest of each run."""
    run = 2 * len(x) // MOST_POINTS
    if run < 3:
        return x, y
    runs = y[: len(y) // run * run].reshape(-1, run)
    starts = run * np.arange(len(runs))
    keep = np.unique([*(starts + runs.argmin(axis=1)), *(starts + runs.argmax(axis=1)), 0, len(x) - 1])
    return x[keep], y[keep]


def frequency_axis(axes: Any, log: bool = False) -> None:
    axes.set_xlabel("Frequency (GHz)")
    if log:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.minorticks_off()
        if np.ptp(np.log10(axes.get_xlim())) < 2.5:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))


def fit_view(axes: Any, values: Real, share: float = 0.01) -> None:
    """Limit the vertical range to the bulk of the values, so that a few wild points do not flatten it."""
    low, high = np.quantile(values, [share, 1 - share])
    margin = 0.25 * (high - low) + 1e-9 * (1 + abs(high))
    axes.set_ylim(max(low - margin, values.min() - margin / 4), min(high + margin, values.max() + margin / 4))

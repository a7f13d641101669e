"""The look that all plots share, and their way into a page."""

import base64
from collections.abc import Callable

import numpy as np

from roughfit.models.basics import Real
from roughfit.reports.chart import Axes, Figure

# Told apart in grey print and by colour-blind readers.
MEASURED, MODEL, FAINT = "#3b82b8", "#1a1a1a", "#b9c0c7"
DIELECTRIC, COPPER, ROUGHNESS = "#7fb98a", "#e0a458", "#b5485d"
MODES = (MEASURED, "#d9822b")
SERIES = (MEASURED, ROUGHNESS, "#3f8a50", "#d9822b", "#7a5ca8", "#6b7078", "#2aa5a5", "#a88f2a")
WIDTH = 8.4
MOST_POINTS = 1200
FREQUENCY = "Frequency (GHz)"


def picture(draw: Callable[..., None], *subjects: object, height: float = 3.0) -> str:
    """Call `draw(figure, *subjects)` and return the figure as an SVG data address."""
    figure = Figure(WIDTH, height)
    draw(figure, *subjects)
    return data_address(figure.svg().encode())


def data_address(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def thinned(x: Real, y: Real) -> tuple[Real, Real]:
    """Fewer points with the same outline: the lowest and the highest of each run."""
    run = 2 * len(x) // MOST_POINTS
    if run < 3:
        return x, y
    runs = y[: len(y) // run * run].reshape(-1, run)
    starts = run * np.arange(len(runs))
    keep = np.unique([*(starts + runs.argmin(axis=1)), *(starts + runs.argmax(axis=1)), 0, len(x) - 1])
    return x[keep], y[keep]


def over_frequency(axes: Axes, label: str, log: bool = False) -> None:
    axes.x.label, axes.x.log, axes.y.label = FREQUENCY, log, label


def fit_view(axes: Axes, values: Real, share: float = 0.01) -> None:
    """Limit the vertical range to the bulk of the values, so that a few wild points do not flatten it."""
    low, high = np.quantile(values, [share, 1 - share])
    margin = 0.25 * (high - low) + 1e-9 * (1 + abs(high))
    axes.y.fixed = (max(low - margin, values.min() - margin / 4), min(high + margin, values.max() + margin / 4))

"""Line charts written straight to SVG. Matplotlib would take longer over a report than the fit does."""

from roughfit.reports.chart.axes import Axes
from roughfit.reports.chart.figure import Figure

__all__ = ["Axes", "Figure"]

"""One panel of a chart: two scales and the marks on them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from roughfit.models.basics import Real
from roughfit.reports.chart import svg
from roughfit.reports.chart.marks import Area, Arrow, Dots, Line, Mark, Note
from roughfit.reports.chart.scale import Scale

Point = tuple[float, float]


@dataclass
class Axes:
    """Marks are drawn in the order given, and those with a label make the legend."""

    x: Scale = field(default_factory=lambda: Scale(margin=0))
    y: Scale = field(default_factory=lambda: Scale(margin=0.05))
    marks: list[Mark] = field(default_factory=list)
    levels: list[tuple[float, bool]] = field(default_factory=list)
    spans: list[tuple[float, float]] = field(default_factory=list)
    legend_columns: int = 1
    # A drawing has no frame, and a unit is as long across as up.
    drawing: bool = False

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", width: float = 1.3, dashed: bool = False
    ) -> None:
        self.marks.append(Line(*self._spanned(x, y), colour, label, width, dashed))

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", radius: float = 1.4) -> None:
        self.marks.append(Dots(*self._spanned(x, y), colour, label, radius))

    def error_bars(self, x: Real, y: Real, error: Real, colour: str) -> None:
        self.line(np.repeat(x, 3), np.column_stack([y - error, y + error, y * np.nan]).ravel(), colour, width=0.6)
        self.dots(x, y, colour)

    def area(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", opacity: float = 1, edge: float = 0
    ) -> None:
        self.marks.append(Area(*self._spanned(x, y), colour, label, opacity, edge))

    def band(self, x: Real, low: Real, high: Real, colour: str, label: str = "", opacity: float = 1) -> None:
        self.area(np.append(x, x[::-1]), np.append(low, high[::-1]), colour, label, opacity)

    def arrow(self, start: Point, stop: Point) -> None:
        self.marks.append(Arrow(*self._spanned(*np.transpose([start, stop])), svg.INK, ""))

    def note(self, at: Point, words: str, offset: Point = (0, 0), anchor: str = "start") -> None:
        """`offset` is in points, to the right and up."""
        self.marks.append(Note(*self._spanned(*at), svg.INK, "", words, offset, anchor))

    def level(self, y: float, dashed: bool = False) -> None:
        """A line across the whole panel."""
        self.y.include(np.array([y]))
        self.levels.append((y, dashed))

    def shade(self, start: float, stop: float) -> None:
        """Grey over the panel's whole height."""
        self.spans.append((start, stop))

    def _spanned(self, x: ArrayLike, y: ArrayLike) -> tuple[Real, Real]:
        across, up = np.atleast_1d(x).astype(float), np.atleast_1d(y).astype(float)
        self.x.include(across)
        self.y.include(up)
        return across, up

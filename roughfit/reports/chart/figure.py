"""A picture of one or more panels."""

from roughfit.reports.chart.axes import Axes
from roughfit.reports.chart.panel import Panel

POINTS_PER_INCH = 72
LEFT, RIGHT, TOP, BOTTOM = 64.0, 15.0, 10.0, 35.0
BESIDE, BELOW, DRAWING_EDGE = 62.0, 12.0, 4.0
UPPER_SHARE = 0.7


class Figure:
    def __init__(self, width: float, height: float) -> None:
        """Sizes in inches."""
        self._width, self._height = width * POINTS_PER_INCH, height * POINTS_PER_INCH
        self._panels: list[Panel] = []

    @property
    def axes(self) -> list[Axes]:
        return [panel.axes for panel in self._panels]

    def row(self, count: int) -> list[Axes]:
        """Panels side by side."""
        pitch = (self._width - LEFT - RIGHT + BESIDE) / count
        height = self._height - TOP - BOTTOM
        self._panels = [Panel(Axes(), LEFT + k * pitch, TOP, pitch - BESIDE, height) for k in range(count)]
        return self.axes

    def stack(self) -> list[Axes]:
        """A panel with a lower one beneath it, on one horizontal scale."""
        width, height, upper = self._width - LEFT - RIGHT, self._height - TOP - BOTTOM - BELOW, Axes()
        self._panels = [
            Panel(upper, LEFT, TOP, width, UPPER_SHARE * height, numbered=False),
            Panel(Axes(x=upper.x), LEFT, TOP + UPPER_SHARE * height + BELOW, width, (1 - UPPER_SHARE) * height),
        ]
        return self.axes

    def drawing(self) -> Axes:
        """One panel with no frame, to scale."""
        edge = DRAWING_EDGE
        self._panels = [Panel(Axes(drawing=True), edge, edge, self._width - 2 * edge, self._height - 2 * edge)]
        return self.axes[0]

    def svg(self) -> str:
        width, height = f"{self._width:g}", f"{self._height:g}"
        size = f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}"'
        panels = "".join(panel.elements(f"panel{k}") for k, panel in enumerate(self._panels))
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} stroke-linejoin="round">{panels}</svg>'

"""What a chart can show. Each mark draws itself, given its points' places in the picture."""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Real
from roughfit.reports.chart import svg

KEY_LENGTH = 18.0


@dataclass(frozen=True)
class Mark:
    x: Real
    y: Real
    colour: str
    label: str

    def drawn(self, x: Real, y: Real) -> str:
        raise NotImplementedError

    def key(self, x: float, y: float) -> str:
        """A sample for the legend."""
        return self.drawn(np.array([x, x + KEY_LENGTH]), np.array([y, y]))


@dataclass(frozen=True)
class Line(Mark):
    width: float
    dashed: bool = False

    def drawn(self, x: Real, y: Real) -> str:
        return svg.line(x, y, self.colour, self.width, self.dashed)


@dataclass(frozen=True)
class Dots(Mark):
    radius: float

    def drawn(self, x: Real, y: Real) -> str:
        return svg.dots(x, y, self.colour, self.radius)

    def key(self, x: float, y: float) -> str:
        return self.drawn(np.array([x + KEY_LENGTH / 2]), np.array([y]))


@dataclass(frozen=True)
class Area(Mark):
    opacity: float
    edge: float

    def drawn(self, x: Real, y: Real) -> str:
        return svg.area(x, y, self.colour, self.opacity, self.edge)

    def key(self, x: float, y: float) -> str:
        return self.drawn(x + KEY_LENGTH * np.array([0, 1, 1, 0.0]), y + 3.0 * np.array([-1, -1, 1, 1.0]))


@dataclass(frozen=True)
class Arrow(Mark):
    """Between two points, with a head at each."""

    def drawn(self, x: Real, y: Real) -> str:
        start, stop = x + 1j * y
        barbs = 4 * np.exp(1j * (np.angle(stop - start) + np.array([0.45, 0, -0.45]))) * np.array([1, 0, 1])
        strokes = (np.array([start, stop]), start + barbs, stop - barbs)
        return "".join(svg.line(each.real, each.imag, self.colour, 0.7) for each in strokes)


@dataclass(frozen=True)
class Note(Mark):
    words: str
    offset: tuple[float, float]
    anchor: str

    def drawn(self, x: Real, y: Real) -> str:
        return svg.text(x[0] + self.offset[0], y[0] - self.offset[1], self.words, self.anchor)

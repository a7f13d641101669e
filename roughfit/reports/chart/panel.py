"""A panel in its place in the picture: grid, marks, frame and legend."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from roughfit.models.basics import Real
from roughfit.reports.chart import svg
from roughfit.reports.chart.axes import Axes
from roughfit.reports.chart.marks import KEY_LENGTH, Area

SHADE = "#b9c0c7"
TICK, ROW, PAD = 3.5, 13.5, 6.0


@dataclass(frozen=True)
class Panel:
    axes: Axes
    left: float
    top: float
    width: float
    height: float
    numbered: bool = True

    def elements(self, name: str) -> str:
        if self.axes.drawing:
            return "".join(self._to_scale()._marks(name))
        return "".join((*self._frame(), *self._marks(name), *self._legend()))

    def _across(self, x: ArrayLike) -> Real:
        return self.left + self.width * self.axes.x.share(x)

    def _down(self, y: ArrayLike) -> Real:
        return self.top + self.height * (1 - self.axes.y.share(y))

    def _to_scale(self) -> "Panel":
        aspect = float(np.ptp(self.axes.x.limits) / np.ptp(self.axes.y.limits))
        width, height = min(self.width, self.height * aspect), min(self.height, self.width / aspect)
        left, top = self.left + (self.width - width) / 2, self.top + (self.height - height) / 2
        return replace(self, left=left, top=top, width=width, height=height)

    def _frame(self) -> Iterator[str]:
        left, right, top, bottom = self.left, self.left + self.width, self.top, self.top + self.height
        for start, stop in self.axes.spans:
            x = np.clip(self._across([start, stop, stop, start]), left, right)
            yield svg.area(x, [top, top, bottom, bottom], SHADE, 0.3)
        for words, value in self.axes.x.ticks(int(np.clip(self.width / 32, 3, 9))).items():
            x = self._across(value)
            yield svg.line(x, [top, bottom], svg.GRID) + svg.line(x, [bottom, bottom + TICK])
            yield svg.text(float(x), bottom + 11.5, words, "middle") * self.numbered
        ticks = self.axes.y.ticks(int(np.clip(self.height / 19, 4, 8)))
        for words, value in ticks.items():
            y = self._down(value)
            yield svg.line([left, right], y, svg.GRID) + svg.line([left - TICK, left], y)
            yield svg.text(left - 2 * TICK, float(y), words, "end")
        yield svg.line([left, left, right], [top, bottom, bottom])
        yield svg.text(left + self.width / 2, bottom + 25, self.axes.x.label, "middle") * self.numbered
        beside = max(left - 16 - max(map(svg.text_width, ticks), default=0), PAD)
        yield svg.text(beside, top + self.height / 2, self.axes.y.label, "middle", upright=True)

    def _marks(self, name: str) -> Iterator[str]:
        box = f'x="{self.left:.2f}" y="{self.top:.2f}" width="{self.width:.2f}" height="{self.height:.2f}"'
        yield f'<defs><clipPath id="{name}"><rect {box}/></clipPath></defs>'
        # A drawing's words may reach past its edge.
        yield "<g>" if self.axes.drawing else f'<g clip-path="url(#{name})">'
        for mark in self.axes.marks:
            yield mark.drawn(self._across(mark.x), self._down(mark.y))
        for y, dashed in self.axes.levels:
            yield svg.line([self.left, self.left + self.width], self._down(y), width=0.7, dashed=dashed)
        yield "</g>"

    def _legend(self) -> Iterator[str]:
        entries = [mark for mark in self.axes.marks if mark.label]
        if not entries:
            return
        column = KEY_LENGTH + 2 * PAD + max(svg.text_width(mark.label) for mark in entries)
        columns = max(min(self.axes.legend_columns, len(entries), int(self.width // column)), 1)
        width, height = column * columns, ROW * -(-len(entries) // columns)
        left, top = self._emptiest(width, height)
        yield svg.area(left + width * np.array([0, 1, 1, 0]), top + height * np.array([0, 0, 1, 1]), "#ffffff", 0.7)
        for k, mark in enumerate(entries):
            x, y = left + column * (k % columns) + PAD / 2, top + ROW * (k // columns + 0.5)
            yield mark.key(x, y) + svg.text(x + KEY_LENGTH + PAD, y, mark.label)

    def _emptiest(self, width: float, height: float) -> tuple[float, float]:
        """The place along the panel's edges where a box of this size hides the least."""
        points = []
        for mark in self.axes.marks:
            places = self._across(mark.x) + 1j * self._down(mark.y)
            if len(places):
                dense = np.interp(np.linspace(0, len(places) - 1, 300), np.arange(len(places)), places)
                points.append(dense[:: 1 + isinstance(mark, Area)])
        drawn = np.concatenate([[], *points])
        room = complex(self.width - width - 2 * PAD, self.height - height - PAD)
        corners = [
            (self.left + PAD + room.real * across, self.top + PAD / 2 + room.imag * down)
            for across, down in ((0, 0), (1, 0), (0.5, 0), (1, 1), (0, 1), (0.5, 1), (1, 0.5), (0, 0.5))
        ]
        hidden = [
            np.sum(
                (abs(drawn.real - x - width / 2) < width / 2 + 2) & (abs(drawn.imag - y - height / 2) < height / 2 + 2)
            )
            for x, y in corners
        ]
        return corners[int(np.argmin(hidden))]

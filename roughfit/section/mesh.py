"""A structured mesh of a layout, graded towards every copper surface."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from skfem import MeshQuad

from roughfit.models.basics import Real
from roughfit.section.layout import Layout

COPPER = ("trace", "ground")


@dataclass(frozen=True)
class Grading:
    """Cells start at `finest` metres on a copper surface, and each is `growth` times the last."""

    finest: float
    growth: float


@dataclass(frozen=True)
class Grid:
    """Mesh lines as fractional block indices, so that one grid fits slightly different layouts.

    Fields on two such meshes differ smoothly, which makes derivatives by geometry accurate.
    """

    columns: Real
    rows: Real

    def nodes(self, layout: Layout) -> Real:
        """Node coordinates, of shape (2, nodes)."""
        base, top, y = (
            np.interp(lines, np.arange(len(stations)), stations)
            for lines, stations in (
                (self.columns, layout.x_base),
                (self.columns, layout.x_top),
                (self.rows, layout.y),
            )
        )
        x = base[:, None] + np.outer(top - base, np.clip(y / layout.thickness, 0, 1))
        return np.stack([x.ravel(), np.tile(y, len(base))])

    def mesh(self, layout: Layout) -> MeshQuad:
        index = np.arange(len(self.columns) * len(self.rows)).reshape(len(self.columns), -1)
        corners = (index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:])
        return MeshQuad(self.nodes(layout), np.stack([corner.ravel() for corner in corners]))

    def fill(self, layout: Layout) -> NDArray[np.str_]:
        """The material of each cell."""
        return layout.fill[np.ix_(self.columns[:-1].astype(int), self.rows[:-1].astype(int))].ravel()


def grade(layout: Layout, grading: Grading) -> Grid:
    """The grid for a layout."""
    return Grid(_lines(layout.x_base, layout.fill, grading), _lines(layout.y, layout.fill.T, grading))


def _lines(stations: Real, fill: NDArray[np.str_], grading: Grading) -> Real:
    """Mesh lines along the first axis of `fill`, evenly spaced in the log of the distance from copper."""
    copper = np.isin(fill, COPPER)
    # Next to no current flows on the back of a plane, so only faces seen from inside count.
    faces = np.flatnonzero((copper[:-1] != copper[1:]).any(axis=1)) + 1
    hidden = [k for k in (1, len(fill) - 1) if (fill[k - 1 : k + 1] == fill[k - 1 : k + 1, :1]).all()]
    surfaces = stations[np.setdiff1d(faces, hidden)]
    offset = grading.finest / (grading.growth - 1)
    ramp = np.geomspace(1e-8, 0.5, 200)
    samples = np.concatenate([[0], ramp, 1 - ramp[-2::-1], [1]])
    lines = []
    for block, (start, stop) in enumerate(pairwise(stations)):
        position = start + (stop - start) * (samples[1:] + samples[:-1]) / 2
        distance = np.abs(position[:, None] - surfaces).min(axis=1)
        density = (stop - start) / (distance + offset) / np.log(grading.growth)
        cells = np.concatenate([[0], np.cumsum(density * np.diff(samples))])
        marks = np.linspace(0, cells[-1], int(np.ceil(cells[-1])), endpoint=False)
        lines.append(block + np.interp(marks, cells, samples))
    return np.concatenate([*lines, [len(fill)]])

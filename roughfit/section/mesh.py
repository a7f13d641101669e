"""A structured mesh of a layout, graded towards every copper surface."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from skfem import MeshQuad

from roughfit.models.basics import Real
from roughfit.section.layout import Layout

COPPER = ("trace", "ground")
# Fractions of a block at which the density of cells is integrated. They crowd at both ends, where it peaks.
_HALF_BLOCK = np.geomspace(1e-8, 0.5, 200)
BLOCK_SAMPLES = np.concatenate([[0], _HALF_BLOCK, 1 - _HALF_BLOCK[-2::-1], [1]])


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
        base = _coordinates(self.columns, layout.x_base)
        top = _coordinates(self.columns, layout.x_top)
        y = _coordinates(self.rows, layout.y)
        x = base[:, None] + np.outer(top - base, np.clip(y / layout.thickness, 0, 1))
        return np.stack([x.ravel(), np.tile(y, len(base))])

    def mesh(self, layout: Layout) -> MeshQuad:
        """The quadrilateral mesh of this grid on a layout."""
        index = np.arange(len(self.columns) * len(self.rows)).reshape(len(self.columns), -1)
        corners = (index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:])
        return MeshQuad(self.nodes(layout), np.stack([corner.ravel() for corner in corners]))

    def fill(self, layout: Layout) -> NDArray[np.str_]:
        """The material of each cell."""
        return layout.fill[np.ix_(self.columns[:-1].astype(int), self.rows[:-1].astype(int))].ravel()


def grade(layout: Layout, grading: Grading) -> Grid:
    """The grid for a layout."""
    return Grid(_lines(layout.x_base, layout.fill, grading), _lines(layout.y, layout.fill.T, grading))


def _coordinates(lines: Real, block_edges: Real) -> Real:
    """Fractional block indices as positions in metres."""
    return np.interp(lines, np.arange(len(block_edges)), block_edges)


def _lines(block_edges: Real, fill: NDArray[np.str_], grading: Grading) -> Real:
    """Mesh lines along the first axis of `fill`, evenly spaced in the log of the distance from copper."""
    surfaces = block_edges[_copper_faces(fill)]
    offset = grading.finest / (grading.growth - 1)
    lines = []
    for block, (start, stop) in enumerate(pairwise(block_edges)):
        position = start + (stop - start) * (BLOCK_SAMPLES[1:] + BLOCK_SAMPLES[:-1]) / 2
        distance = np.abs(position[:, None] - surfaces).min(axis=1)
        density = (stop - start) / (distance + offset) / np.log(grading.growth)
        cells_so_far = np.concatenate([[0], np.cumsum(density * np.diff(BLOCK_SAMPLES))])
        marks = np.linspace(0, cells_so_far[-1], int(np.ceil(cells_so_far[-1])), endpoint=False)
        lines.append(block + np.interp(marks, cells_so_far, BLOCK_SAMPLES))
    return np.concatenate([*lines, [len(fill)]])


def _copper_faces(fill: NDArray[np.str_]) -> NDArray[np.intp]:
    """The indices of the block edges, along the first axis, at which copper faces the inside of the section."""
    is_copper = np.isin(fill, COPPER)
    faces = np.flatnonzero((is_copper[:-1] != is_copper[1:]).any(axis=1)) + 1
    # Next to no current flows on the back of a plane: an outermost edge between two uniform layers.
    plane_backs = [k for k in (1, len(fill) - 1) if (fill[k - 1 : k + 1] == fill[k - 1 : k + 1, :1]).all()]
    return np.setdiff1d(faces, plane_backs)

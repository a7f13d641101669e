"""One period of a surface as flat elements: triangles in 3D, segments in 2D."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roughfit.models.basics import Real


@dataclass(frozen=True)
class Mesh:
    """`corners` is indexed by element, corner and axis. The last axis is height, and the metal lies below.

    Corners run anticlockwise seen from above, or left to right. Lengths are in periods.
    """

    corners: Real
    period: float

    @property
    def dimensions(self) -> int:
        return self.corners.shape[-1]

    @cached_property
    def centres(self) -> Real:
        return self.corners.mean(axis=1)

    @cached_property
    def gauss_points(self) -> Real:
        """Indexed by point, element and axis. With equal weights they integrate a quadratic exactly."""
        return self.centres + (self.corners.swapaxes(0, 1) - self.centres) / np.sqrt(self.dimensions + 1)

    @cached_property
    def areas(self) -> Real:
        """They sum to the area ratio."""
        return np.linalg.norm(self._vector_areas, axis=1)

    @cached_property
    def normals(self) -> Real:
        """Out of the metal."""
        return self._vector_areas / self.areas[:, None]

    @cached_property
    def longest_edges(self) -> Real:
        return np.linalg.norm(self.corners - np.roll(self.corners, 1, axis=1), axis=2).max(axis=1)

    @cached_property
    def _vector_areas(self) -> Real:
        sides = self.corners[:, 1:] - self.corners[:, :1]
        return np.cross(sides[:, 0], sides[:, 1]) / 2 if self.dimensions == 3 else sides[:, 0, ::-1] * [-1, 1]


def grid_mesh(heights: Real, period: float) -> Mesh:
    """The mesh through a periodic profile, or a periodic square of heights."""
    cells = len(heights)
    place = np.arange(cells + 1) / cells
    closed = np.pad(heights / period, (0, 1), mode="wrap")
    if heights.ndim == 1:
        nodes = np.column_stack([place, closed])
        return Mesh(np.stack([nodes[:-1], nodes[1:]], axis=1), period)
    nodes = np.stack([*np.meshgrid(place, place), closed], axis=-1)
    squares = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2)
    # Alternating the diagonals favours no direction.
    odd = np.indices(heights.shape).sum(axis=0) % 2 == 1
    squares[odd] = np.roll(squares[odd], 1, axis=1)
    return Mesh(squares[:, :, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3), period)

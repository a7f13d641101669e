"""Quadrature for many normal variables, from points on the axes and the coordinate planes only.

The directions are those of Stroud (1971), and the radii are where a normal vector is usually found.
Smolyak's grid has the same pattern but stays near the origin, so it extrapolates from nearly flat surfaces.
"""

from dataclasses import dataclass
from itertools import combinations, product
from math import gcd, hypot

import numpy as np
from numpy.typing import NDArray

from roughfit.models.basics import Real


@dataclass(frozen=True)
class SparseGrid:
    """A point has `values` at two `variables`, and zero at all others."""

    size: int
    variables: NDArray[np.intp]
    values: Real
    weights: Real

    def point(self, index: int) -> Real:
        return np.bincount(self.variables[index], self.values[index], self.size).astype(float)


def sparse_grid(size: int, order: int) -> SparseGrid:
    """Exact for polynomials of degree 3 at first order, with 2n points, and of degree 5 at second, with 4n²."""
    on_axis = 1 / (2 * size) if order == 1 else (4 - size) / (2 * size * (size + 2))
    rows: list[tuple[float, ...]] = [(i, (i + 1) % size, sign, 0, on_axis) for i in range(size) for sign in (1, -1)]
    squares, shares = np.array([size]), np.ones(1)
    if order == 2:
        corners, in_plane = list(product((0.5**0.5, -(0.5**0.5)), repeat=2)), 1 / (size * (size + 2))
        rows += [(*pair, *corner, in_plane) for pair in combinations(range(size), 2) for corner in corners]
        # Gauss-Laguerre in the squared radius. With one shell, a loss that saturates would get too wide a spread.
        squares = size + 2 + np.array([-1, 1]) * np.sqrt(2 * (size + 2))
        shares = np.abs(squares[::-1] - size) / np.ptp(squares)
    table = np.array(rows)
    return SparseGrid(
        size,
        np.tile(table[:, :2].astype(np.intp), (len(squares), 1)),
        np.concatenate([table[:, 2:4] * np.sqrt(square) for square in squares]),
        np.outer(shares, table[:, 4]).ravel(),
    )


def distinct_surfaces(grid: SparseGrid, orders: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """One point of each set that differ only by a shift, turn or mirror of the surface; and each point's set."""
    waves = [(int(order[0]), int(order[1:].sum())) for order in orders]
    sets: dict[tuple[float, ...], int] = {}
    which = [
        sets.setdefault((round(hypot(*values), 6), *_signature(waves, variables, values)), len(sets))
        for variables, values in zip(grid.variables.tolist(), grid.values.tolist(), strict=True)
    ]
    return np.unique(which, return_index=True)[1], np.array(which)


def _signature(waves: list[tuple[int, int]], variables: list[int], values: list[float]) -> tuple[int, ...]:
    """The waves in a standard position. Shifts remove both phases, unless the waves are parallel."""
    first, second = (waves[variable // 2] for variable in variables)
    if values[1] == 0 or first == second:
        return tuple(sorted(map(abs, first)))
    quarter_turns = [variable % 2 + 2 * (value < 0) for variable, value in zip(variables, values, strict=True)]
    phase = 0
    if first[0] * second[1] == first[1] * second[0]:
        common = gcd(*first, *second)
        phase = (gcd(*second) * quarter_turns[0] - gcd(*first) * quarter_turns[1]) // common % 4
    one, other = min(sorted(pair) for pair in zip(_images(first), _images(second), strict=True))
    return (*one, *other, min(phase, 4 - phase))


def _images(wave: tuple[int, int]) -> list[tuple[int, int]]:
    """Under the symmetries of the square. A wave and its opposite are the same."""
    x, y = wave
    return [max((a, b), (-a, -b)) for a, b in ((x, y), (x, -y), (y, x), (y, -x))]

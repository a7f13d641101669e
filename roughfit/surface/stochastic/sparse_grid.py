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
    """A point has `values` at two `variables`, and zero at all others.

    For a point off the axes, `without` names the points at which its first or its second value is zero instead.
    """

    size: int
    variables: NDArray[np.intp]
    values: Real
    weights: Real
    without: NDArray[np.intp]

    def point(self, index: int) -> Real:
        return np.bincount(self.variables[index], self.values[index], self.size).astype(float)


def sparse_grid(size: int, order: int) -> SparseGrid:
    """Exact for polynomials of degree 3 at first order, with 2n points, and 5 at second, with 4n(n + 1)."""
    axes = [(i, (i + 1) % size, sign) for i in range(size) for sign in (1, -1)]
    rows: list[tuple[float, ...]] = []
    if order == 1:
        rows = [(i, j, sign * size**0.5, 0, 1 / (2 * size), 0, 0) for i, j, sign in axes]
    # Gauss-Laguerre in the squared radius. With one shell, a loss that saturates would get too wide a spread.
    for side in (-1, 1) if order == 2 else ():
        gap = (2 * (size + 2)) ** 0.5
        radius, weight = (size + 2 + side * gap) ** 0.5, (0.5 - side / gap) / (size * (size + 2))
        leg, start = radius / 2**0.5, len(rows)
        rows += [(i, j, sign * leg, 0, 0, 0, 0) for i, j, sign in axes]
        rows += [(i, j, sign * radius, 0, weight * (4 - size) / 2, 0, 0) for i, j, sign in axes]
        rows += [
            (i, j, a * leg, b * leg, weight, start + 2 * j + (b < 0), start + 2 * i + (a < 0))
            for (i, j), a, b in product(combinations(range(size), 2), (1, -1), (1, -1))
        ]
    table = np.array(rows)
    return SparseGrid(size, table[:, :2].astype(np.intp), table[:, 2:4], table[:, 4], table[:, 5:].astype(np.intp))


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

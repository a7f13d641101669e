"""Hermite chaos of the loss factor, with coefficients by sparse-grid quadrature (SSCM)."""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Real
from roughfit.surface.stochastic.sparse_grid import SparseGrid

DRAWS = 20_000


@dataclass(frozen=True)
class Chaos:
    """mean + linear·ξ + ξ·quadratic·ξ − trace(quadratic), for standard normal ξ."""

    mean: float
    linear: Real
    quadratic: Real

    @property
    def deviation(self) -> float:
        return float(np.sqrt(np.sum(self.linear**2) + 2 * np.sum(self.quadratic**2)))

    def draw(self, seed: int) -> Real:
        """Values from its distribution, which cost no solves."""
        variables = np.random.default_rng(seed).standard_normal((DRAWS, len(self.linear)))
        squares = np.sum(variables @ self.quadratic * variables, axis=1)
        return self.mean + variables @ self.linear + squares - np.trace(self.quadratic)


def project(grid: SparseGrid, results: Real, order: int) -> Chaos:
    """From the result at each point of the grid."""
    mean = float(grid.weights @ results)
    weighted = (grid.weights * (results - mean))[:, None] * grid.values
    linear = np.bincount(grid.variables.ravel(), weighted.ravel(), grid.size).astype(float)
    quadratic = np.zeros((grid.size, grid.size))
    if order == 2:
        places = (grid.variables[:, :, None], grid.variables[:, None, :])
        np.add.at(quadratic, places, weighted[:, :, None] * grid.values[:, None, :] / 2)
        np.fill_diagonal(quadratic, _squares(grid, results, float(np.trace(quadratic))))
    return Chaos(mean, linear, quadratic)


def _squares(grid: SparseGrid, results: Real, total: float) -> Real:
    """Share the squares' `total` by what each variable adds to a surface that is rough already.

    For a quadratic this equals the plain projection. On a steep surface that one leaks the strong modes'
    higher terms into every weak mode, and can double the deviation.
    """
    pairs = grid.values[:, 1] != 0
    variables, weights = grid.variables[pairs].ravel(), grid.weights[pairs, None]
    added = np.bincount(variables, (weights * (results[pairs, None] - results[grid.without[pairs]])).ravel())
    squares = added / np.bincount(variables, (weights * grid.values[pairs] ** 2).ravel())
    return squares * total / squares.sum() if min(total, squares.sum()) > 0 else squares

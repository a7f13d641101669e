"""The best parameters, with no starting values: a scan of the roughness size, polished by lmfit.

At a fixed size the problem is nearly linear, so a few Gauss-Newton steps settle everything else.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import lmfit
import numpy as np
from scipy.optimize import lsq_linear

from roughfit.fitting.objective import Objective
from roughfit.models.basics import Real

SIZES_PER_DECADE = 8
POLISHED_MINIMA = 2


@dataclass(frozen=True)
class Point:
    """The variables `x`, with the whitened residual and its Jacobian there."""

    x: Real
    residual: Real
    jacobian: Real

    @property
    def chi_square(self) -> float:
        return float(self.residual @ self.residual)


@dataclass(frozen=True)
class Search:
    """An objective with its weights."""

    objective: Objective
    whiteners: Sequence[Real]

    @property
    def sizes(self) -> list[int]:
        """The places in `x` of the scanned variables, such as the roughness size."""
        return [
            index
            for index, variable in enumerate(self.objective.free)
            if variable.is_scanned and not variable.deviation
        ]

    def point(self, x: Real) -> Point:
        return Point(x, *self.objective.residual_and_jacobian(x, self.whiteners))

    def best(self) -> tuple[Point, dict[int, list[Point]]]:
        """The lowest χ², and the scan along each size."""
        best = self.settled(self.objective.start, self.sizes)
        scans = {}
        # Several sizes pull on each other, so each is scanned again once the others have moved.
        for index in self.sizes * min(2, len(self.sizes)):
            scans[index] = scan = self._scan(best.x, index)
            chi = np.array([np.inf, *(point.chi_square for point in scan), np.inf])
            minima = [scan[k] for k in np.flatnonzero((chi[1:-1] <= chi[:-2]) & (chi[1:-1] <= chi[2:]))]
            polished = [self.polished(point.x) for point in sorted(minima, key=_chi_square)[:POLISHED_MINIMA]]
            best = min([best, *polished], key=_chi_square)
        return (best if scans else self.polished(best.x)), scans

    def covariance(self, point: Point) -> Real:
        """Of `x` in the linear approximation, with the limits as a very weak prior."""
        limits = np.diag((self.objective.high - self.objective.low) ** -2.0)
        return np.linalg.inv(point.jacobian.T @ point.jacobian + limits)

    def at_size(self, x: Real, index: int, size: float) -> Point:
        """The best point with one size held, starting from `x`."""
        return self.settled(np.where(np.arange(len(x)) == index, size, x), [index])

    def settled(self, x: Real, held: Sequence[int]) -> Point:
        """Bounded Gauss-Newton steps on all but the `held` variables."""
        moving = np.setdiff1d(np.arange(len(x)), held)
        low, high = self.objective.low[moving], self.objective.high[moving]
        point = self.point(x)
        for _ in range(12 if len(moving) else 0):
            q, r = np.linalg.qr(point.jacobian[:, moving])
            target, here = -q.T @ point.residual, point.x[moving]
            step = np.zeros_like(x)
            step[moving] = lsq_linear(r, target, (low - here, high - here), method="bvls").x
            gain = target @ target - np.sum((r @ step[moving] - target) ** 2)
            if gain < 0.01 + 1e-5 * point.chi_square:
                break
            trials = (self.point(self._inside(point.x + share * step)) for share in (1, 0.3, 0.05))
            better = next((trial for trial in trials if trial.chi_square < point.chi_square), None)
            if better is None:
                break
            point = better
        return point

    def polished(self, x: Real) -> Point:
        """The nearest minimum over all variables."""
        if not len(x):
            return self.point(x)
        parameters = lmfit.Parameters()
        for index, (value, low, high) in enumerate(zip(x, self.objective.low, self.objective.high, strict=True)):
            parameters.add(f"x{index}", value=value, min=low, max=high)

        def vector(trial: lmfit.Parameters) -> Real:
            return np.array([parameter.value for parameter in trial.values()])

        fitted = lmfit.minimize(
            lambda trial: self.objective.residual(vector(trial), self.whiteners),
            parameters,
            method="least_squares",
            jac=lambda trial: self.point(vector(trial)).jacobian,
            x_scale="jac",
            ftol=1e-7,
            max_nfev=150,
        )
        return min(self.settled(vector(fitted.params), []), self.point(x), key=_chi_square)

    def _scan(self, x: Real, index: int) -> list[Point]:
        low, high = self.objective.low[index], self.objective.high[index]
        points = []
        for size in np.linspace(low, high, int((high - low) / np.log(10) * SIZES_PER_DECADE) + 2):
            points.append(self.at_size(x, index, size))
            x = points[-1].x
        return points

    def _inside(self, x: Real) -> Real:
        return np.clip(x, self.objective.low, self.objective.high)


def _chi_square(point: Point) -> float:
    return point.chi_square

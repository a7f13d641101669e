"""The best parameters, with no starting values: a scan of the roughness size, polished by lmfit.

At a fixed size the problem is nearly linear, so a few Gauss-Newton steps settle everything else.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import lsq_linear

from roughfit.fitting.problem.objective import Objective
from roughfit.models.basics import Real

SIZES_PER_DECADE = 7
SETTLED_MINIMA = 2
SETTLED_GAIN = 0.02
HOPELESS_RISE = 50.0


@dataclass(frozen=True)
class Point:
    """The variables `x`, with the whitened residual and its Jacobian there."""

    x: Real
    residual: Real
    jacobian: Real

    @cached_property
    def chi_square(self) -> float:
        return float(self.residual @ self.residual)


@dataclass(frozen=True)
class Search:
    """An objective with its weights."""

    objective: Objective
    whiteners: Sequence[Real]

    @cached_property
    def sizes(self) -> list[int]:
        """The places in `x` of the scanned variables, such as the roughness size."""
        return [
            index
            for index, variable in enumerate(self.objective.free)
            if variable.is_scanned and not variable.deviation
        ]

    def point(self, x: Real) -> Point:
        return Point(x, *self.objective.residual_and_jacobian(x, self.whiteners))

    def best(self, x: Real | None = None, is_rough: bool = False) -> tuple[Point, dict[int, list[Point]]]:
        """The lowest χ², and the scan along each size. `x` is the best under other weights, if there is one.

        A rough search only has to find the right valley, so it takes the whole scan as forecasts.
        """
        best = self.settled(self.settled(self.objective.start, self.sizes).x if x is None else x, [])
        scans = {}
        # Several sizes pull on each other, so each is scanned again once the others have moved.
        for index in self.sizes * min(2, len(self.sizes)):
            scans[index] = scan = self._scan(best, index, 0.0 if is_rough else 2 * best.chi_square + HOPELESS_RISE)
            chi = np.array([np.inf, *(point.chi_square for point in scan), np.inf])
            minima = [scan[k] for k in np.flatnonzero((chi[1:-1] < chi[:-2]) & (chi[1:-1] <= chi[2:]))]
            step = np.log(10) / SIZES_PER_DECADE
            others = [
                point
                for point in minima
                if abs(point.x[index] - best.x[index]) > step or point.chi_square < best.chi_square
            ]
            settled = [self.settled(point.x, []) for point in sorted(others, key=_chi_square)[:SETTLED_MINIMA]]
            best = min([best, *settled], key=_chi_square)
        return best, scans

    def covariance(self, point: Point) -> Real:
        """Of `x` in the linear approximation, with the limits as a very weak prior."""
        limits = np.diag((self.objective.high - self.objective.low) ** -2.0)
        return np.linalg.inv(point.jacobian.T @ point.jacobian + limits)

    def at_size(self, x: Real, index: int, size: float, hopeless: float = np.inf) -> Point:
        """The best point with one size held, starting from `x`."""
        return self.settled(np.where(np.arange(len(x)) == index, size, x), [index], hopeless)

    def settled(self, x: Real, held: Sequence[int], hopeless: float = np.inf) -> Point:
        """Bounded Gauss-Newton steps on all but the `held` variables.

        Where even the forecast χ² is over `hopeless`, the forecast stands in for the step.
        """
        moving = np.array([k for k in range(len(x)) if k not in held], dtype=int)
        low, high = self.objective.low[moving], self.objective.high[moving]
        point = self.point(x)
        for _ in range(12 if len(moving) else 0):
            jacobian, here, step = point.jacobian[:, moving], point.x[moving], np.zeros_like(x)
            step[moving] = _bounded_step(jacobian, point.residual, low - here, high - here)
            forecast = Point(self._inside(point.x + step), point.residual + jacobian @ step[moving], point.jacobian)
            if forecast.chi_square > hopeless:
                return forecast
            gain = point.chi_square - forecast.chi_square
            if gain < SETTLED_GAIN:
                # Only with every size held is the problem linear enough to trust the last step unseen.
                return forecast if gain > 0 and {*self.sizes} <= {*held} and held else point
            trials = (self.point(self._inside(point.x + share * step)) for share in (1, 0.3, 0.05))
            better = next((trial for trial in trials if trial.chi_square < point.chi_square), None)
            if better is None:
                break
            point = better
        return point

    def polished(self, point: Point) -> Point:
        """The nearest minimum over all variables."""
        import lmfit  # Here, so that it can load while the section is solved.

        x = point.x
        if not len(x):
            return point
        parameters = lmfit.Parameters()
        for index, (value, low, high) in enumerate(zip(x, self.objective.low, self.objective.high, strict=True)):
            parameters.add(f"x{index}", value=value, min=low, max=high)

        def vector(trial: lmfit.Parameters) -> tuple[float, ...]:
            return tuple(parameter.value for parameter in trial.values())

        # Residual and Jacobian come from one evaluation, and lmfit asks for each in turn.
        point_at = lru_cache(maxsize=4)(lambda values: self.point(np.array(values)))
        fitted = lmfit.minimize(
            lambda trial: point_at(vector(trial)).residual,
            parameters,
            method="least_squares",
            jac=lambda trial: point_at(vector(trial)).jacobian,
            x_scale="jac",
            ftol=1e-5,
            max_nfev=60,
        )
        return min(point_at(vector(fitted.params)), point_at(tuple(x)), key=_chi_square)

    def _scan(self, best: Point, index: int, hopeless: float) -> list[Point]:
        """Outwards from the best point, each size starting from its neighbour's, in longer steps where hopeless."""
        low, high = self.objective.low[index], self.objective.high[index]
        sizes = np.linspace(low, high, int((high - low) / np.log(10) * SIZES_PER_DECADE) + 2)
        points = []
        for side in (sizes[sizes < best.x[index]][::-1], sizes[sizes >= best.x[index]]):
            point, skip = best, 0
            for size in side:
                if skip and size != side[-1]:
                    skip -= 1
                    continue
                point = self.at_size(point.x, index, size, hopeless)
                points.append(point)
                skip = int(point.chi_square > hopeless) + int(point.chi_square > 5 * hopeless)
        return sorted(points, key=lambda point: point.x[index])

    def _inside(self, x: Real) -> Real:
        return np.clip(x, self.objective.low, self.objective.high)


def _bounded_step(jacobian: Real, residual: Real, low: Real, high: Real) -> Real:
    """The least-squares step within limits, by pinning the variables that cross one and freeing those pushed off."""
    normal, gradient = jacobian.T @ jacobian, jacobian.T @ residual
    normal += np.diag(1e-13 * normal.diagonal() + 1e-9)
    step = np.zeros(len(gradient))
    free = ~(((low >= 0) & (gradient > 0)) | ((high <= 0) & (gradient < 0)))
    for _ in range(6):
        step[free] = 0
        step[free] = -np.linalg.solve(normal[free][:, free], (normal @ step + gradient)[free])
        pushed, crossed = normal @ step + gradient, (step < low) | (step > high)
        released = ~free & np.where(step <= low, pushed < 0, pushed > 0)
        if not (crossed.any() or released.any()):
            return step
        step, free = np.clip(step, low, high), (free & ~crossed) if crossed.any() else free | released
    root = np.linalg.cholesky(normal)
    return lsq_linear(root.T, -np.linalg.solve(root, gradient), (low, high), method="bvls").x


def _chi_square(point: Point) -> float:
    return point.chi_square

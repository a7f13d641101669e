"""95 % intervals by profile likelihood: the range of a quantity over all fits that the data allow.

The roughness size is stepped through, since the model is far from linear in it. At each size the
rest is linear enough to be searched in closed form, limits included.
"""

from collections.abc import Callable, Mapping

import numpy as np

from roughfit.fitting.objective import STEP, neighbours
from roughfit.fitting.search import Point, Search
from roughfit.models.basics import Real

# χ² may rise by this much: the 95 % point for one degree of freedom.
ALLOWED_RISE = 3.841
Quantities = Callable[[Real], Mapping[str, Real]]


def allowed_points(search: Search, best: Point, index: int, scan: list[Point]) -> list[Point]:
    """Points along one size that lie within the allowed rise, out to its very edges."""
    limit = best.chi_square + ALLOWED_RISE
    points = sorted([best, *scan], key=lambda point: point.x[index])
    allowed = [point for point in points if point.chi_square <= limit]
    first, last = (next(k for k, point in enumerate(points) if point is end) for end in (allowed[0], allowed[-1]))
    for inner, outer in ((first, first - 1), (last, last + 1)):
        if 0 <= outer < len(points):
            edge = _edge(search, index, points[inner], points[outer], best.chi_square)
            sizes = np.interp([0.4, 0.7, 0.88], [0, 1], [points[inner].x[index], edge.x[index]])
            allowed += [edge, *(search.at_size(edge.x, index, size) for size in sizes)]
    return allowed


def _edge(search: Search, index: int, inside: Point, outside: Point, least: float) -> Point:
    """Where χ² crosses the allowed rise. Its square root is nearly straight, which suits the secant."""

    def excess(point: Point) -> float:
        return float(np.sqrt(max(point.chi_square - least, 0) / ALLOWED_RISE) - 1)

    for _ in range(8):
        share = np.clip(excess(inside) / (excess(inside) - excess(outside)), 0.02, 0.98)
        trial = search.at_size(inside.x, index, inside.x[index] + share * (outside.x[index] - inside.x[index]))
        if abs(excess(trial)) < 0.02:
            return trial
        inside, outside = (trial, outside) if excess(trial) < 0 else (inside, trial)
    return outside


def intervals(
    search: Search, best: Point, scans: Mapping[int, list[Point]], quantities: Quantities
) -> dict[str, tuple[float, float]]:
    """The interval of each quantity. `quantities` maps a stack of `x` to one value a row."""
    slices = [([k], point) for k, scan in scans.items() for point in allowed_points(search, best, k, scan)]
    reached: dict[str, list[float]] = {}
    for held, point in slices or [([], best)]:
        region = _Ellipsoid(search, point, held, best.chi_square + ALLOWED_RISE)
        for name, stack in quantities(neighbours(point.x)).items():
            slope = (stack[1:] - stack[0]) / STEP
            ends = [stack[0] + slope @ region.furthest(sign * slope) for sign in (-1, 1)]
            reached.setdefault(name, []).extend([stack[0], *ends])
    return {name: (float(min(values)), float(max(values))) for name, values in reached.items()}


class _Ellipsoid:
    """The steps from a point that keep the linearized χ² under `limit` and the variables in range."""

    def __init__(self, search: Search, point: Point, held: list[int], limit: float) -> None:
        objective = search.objective
        self.low, self.high = objective.low - point.x, objective.high - point.x
        moving = np.setdiff1d(np.arange(len(point.x)), held)
        # The faint ridge keeps a variable that the data ignore from making the matrix singular.
        jacobian = np.vstack([point.jacobian[:, moving], np.diag(0.01 / (self.high - self.low)[moving])])
        inverse = np.linalg.inv(np.linalg.qr(jacobian, mode="r")) if len(moving) else np.empty((0, 0))
        self.covariance = np.zeros((len(point.x),) * 2)
        self.covariance[np.ix_(moving, moving)] = inverse @ inverse.T
        gradient = point.jacobian.T @ point.residual
        self.centre = -self.covariance @ gradient
        self.slack = limit - point.chi_square - gradient @ self.centre

    def furthest(self, direction: Real) -> Real:
        """The allowed step that goes furthest in `direction`, pinning each variable that meets a limit."""
        centre, covariance, slack = self.centre, self.covariance, self.slack
        for _ in range(len(direction)):
            reach = covariance @ direction
            if slack < 0 or direction @ reach <= 1e-12 * (direction @ self.covariance @ direction):
                break
            step = centre + reach * np.sqrt(slack / (direction @ reach))
            deviation = np.sqrt(np.maximum(np.diag(covariance), 1e-300))
            overshoot = np.maximum(self.low - step, step - self.high) - 1e-7
            worst = int(np.argmax(overshoot / deviation))
            if overshoot[worst] <= 0:
                return step
            move = np.clip(step[worst], self.low[worst], self.high[worst]) - centre[worst]
            gain = covariance[worst] / covariance[worst, worst]
            slack -= move**2 / covariance[worst, worst]
            centre, covariance = centre + gain * move, covariance - np.outer(gain, covariance[worst])
        return np.clip(centre, self.low, self.high) if slack >= 0 else np.zeros_like(centre)

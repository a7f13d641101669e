"""95 % intervals by profile likelihood: the range of a quantity over all fits that the data allow.

The roughness size is stepped through, since the model is far from linear in it. At each size the
rest is linear enough to be searched in closed form, limits included.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from roughfit.fitting.problem.objective import STEP, neighbours
from roughfit.fitting.search.scan import Point, Search
from roughfit.models.basics import Real

# χ² may rise by this much: the 95 % point for one degree of freedom.
ALLOWED_RISE = 3.841
# A standard deviation in the logarithm of a size.
LINEAR_SIZE = 0.03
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
            sizes = np.interp([0.5, 0.85], [0, 1], [points[inner].x[index], edge.x[index]])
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


@dataclass(frozen=True)
class Region:
    """The fits that the data allow: each quantity's range, the `x` at its two ends, and all `x` met on the way."""

    ranges: dict[str, tuple[float, float]]
    ends: dict[str, Real]
    outline: Real


def allowed_region(search: Search, best: Point, scans: Mapping[int, list[Point]], quantities: Quantities) -> Region:
    """`quantities` maps a stack of `x` to one value a row."""
    curved = {k: scan for k, scan in scans.items() if not _is_pinned_down(search, best, k, scan)}
    slices = [([k], point) for k, scan in curved.items() for point in allowed_points(search, best, k, scan)]
    slices = slices or [([], best)]
    stacks = quantities(np.vstack([neighbours(point.x) for _, point in slices]))
    table = np.array(list(stacks.values())).reshape(len(stacks), len(slices), -1)
    places, reached = [], []
    for (held, point), values in zip(slices, table.transpose(1, 0, 2), strict=True):
        slopes = (values[:, 1:] - values[:, :1]) / STEP
        ellipsoid = _Ellipsoid(search, point, held, best.chi_square + ALLOWED_RISE)
        for steps in (0 * slopes, ellipsoid.furthest(slopes), ellipsoid.furthest(-slopes)):
            places.append(point.x + steps)
            reached.append(values[:, 0] + np.sum(slopes * steps, axis=1))
    x, value = np.array(places), np.array(reached)
    return Region(
        {name: (float(value[:, k].min()), float(value[:, k].max())) for k, name in enumerate(stacks)},
        {name: x[[value[:, k].argmin(), value[:, k].argmax()], k] for k, name in enumerate(stacks)},
        x.reshape(len(x) * len(stacks), -1),
    )


def _is_pinned_down(search: Search, best: Point, index: int, scan: list[Point]) -> bool:
    """A size known this well, with no rival elsewhere, is as linear as the rest and needs no stepping through."""
    near = all(abs(p.x[index] - best.x[index]) < 3 * LINEAR_SIZE for p in scan if p.chi_square < best.chi_square + 10)
    return near and search.covariance(best)[index, index] < LINEAR_SIZE**2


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

    def furthest(self, directions: Real) -> Real:
        """For each row, the allowed step that goes furthest that way, pinning each variable that meets a limit."""
        count, size = directions.shape
        centre, covariance = np.tile(self.centre, (count, 1)), np.tile(self.covariance, (count, 1, 1))
        slack, steps, rows = np.full(count, self.slack), np.zeros((count, size)), np.arange(count)
        flat = 1e-12 * np.einsum("ki,ij,kj->k", directions, self.covariance, directions)
        for _ in range(size + 1 if size else 0):
            reach = np.einsum("kij,kj->ki", covariance, directions[rows])
            spread = np.sum(reach * directions[rows], axis=1)
            stretch = np.sqrt(np.maximum(slack, 0) / np.where(spread > flat[rows], spread, np.inf))
            step = centre + reach * stretch[:, None]
            steps[rows] = np.where(slack[:, None] >= 0, np.clip(step, self.low, self.high), 0)
            variance = np.maximum(np.einsum("kii->ki", covariance), 1e-300)
            overshoot = (np.maximum(self.low - step, step - self.high) - 1e-7) / np.sqrt(variance)
            going = np.flatnonzero((overshoot.max(axis=1) > 0) & (slack >= 0) & (spread > flat[rows]))
            if not len(going):
                break
            worst = overshoot[going].argmax(axis=1)
            move = np.clip(step[going, worst], self.low[worst], self.high[worst]) - centre[going, worst]
            column, own = covariance[going, worst], variance[going, worst]
            rows, slack = rows[going], slack[going] - move**2 / own
            centre = centre[going] + column * (move / own)[:, None]
            covariance = covariance[going] - column[:, :, None] * column[:, None] / own[:, None, None]
        return steps

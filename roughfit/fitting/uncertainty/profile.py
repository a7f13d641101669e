"""95 % intervals by profile likelihood: the range of a quantity over all fits that the data allow.

The roughness size is stepped through, since the model is far from linear in it. At each size the
rest is linear enough to be searched as a quadratic, bounds included.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from roughfit.fitting.problem.objective import differences, with_neighbours
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.fitting.search.scan import Scans
from roughfit.models.basics import Real

# χ² may rise by this much: the 95 % point for one degree of freedom.
ALLOWED_RISE = 3.841
# A size whose logarithm has a standard deviation under this is as linear as the other variables.
LINEAR_SIZE = 0.03
# A valley whose χ² is this far above the best one's cannot reach into the interval between two scanned sizes.
CLEAR_RISE = 10.0
# An end of a size's interval is found to this share of its distance from the best size.
EDGE_TOLERANCE = 0.02
# Other quantities often peak just inside a size's interval, so it is sliced at these shares of the way to each end.
EDGE_SLICES = (0.5, 0.85)
# Maps a stack with one `x` a row to each quantity's values.
Quantities = Callable[[Real], Mapping[str, Real]]


@dataclass(frozen=True)
class End:
    """One end of a quantity's interval, and the `x` that reaches it."""

    value: float
    x: Real


@dataclass(frozen=True)
class Interval:
    low: End
    high: End

    def covering(self, other: "Interval") -> "Interval":
        """The interval that holds both."""
        low, high = min(self.low, other.low, key=_value), max(self.high, other.high, key=_value)
        return Interval(low, high)


def _value(end: End) -> float:
    return end.value


@dataclass(frozen=True)
class Slice:
    """A best fit with the variables at `held` fixed, around which the others are linear."""

    point: Point
    held: tuple[int, ...] = ()


def size_slices(problem: LeastSquares, best: Point, scans: Scans) -> list[Slice]:
    """Slices across the interval of each size that is not known well enough to be linear."""
    slices = [
        Slice(point, (index,))
        for index, scan in scans.items()
        if not _is_linear(problem, best, index, scan)
        for point in _allowed_points(problem, best, index, scan)
    ]
    return slices or [Slice(best)]


def profile_intervals(
    problem: LeastSquares, best: Point, slices: Sequence[Slice], quantities: Quantities
) -> dict[str, Interval]:
    """Each quantity's least and greatest value over all the slices."""
    limit = best.chi_square + ALLOWED_RISE
    stacks = quantities(np.vstack([with_neighbours(each.point.x) for each in slices]))
    by_slice = np.array(list(stacks.values())).reshape(len(stacks), len(slices), -1).transpose(1, 2, 0)
    linear = [_LinearSlice(problem, each, stack, limit) for each, stack in zip(slices, by_slice, strict=True)]
    return {name: Interval(_end(linear, row, -1), _end(linear, row, +1)) for row, name in enumerate(stacks)}


class _LinearSlice:
    """A slice with χ² as a quadratic, and each quantity as a linear function."""

    def __init__(self, problem: LeastSquares, own: Slice, stack: Real, limit: float) -> None:
        self._x, self._limit, self._moving = own.point.x, limit, problem.moving(own.held)
        self._values, self._gradients = stack[0], differences(stack)[:, self._moving]
        self._quadratic = problem.quadratic(own.point, self._moving)
        # By sign: how far each quantity would get that way if no variable met a bound.
        self.reach = {
            sign: sign * self._values + self._quadratic.unbounded_reach(sign * self._gradients, limit)
            for sign in (-1, +1)
        }

    def end(self, row: int, sign: int) -> End:
        step, x = self._quadratic.furthest_step(sign * self._gradients[row], self._limit), self._x.copy()
        x[self._moving] += step
        return End(float(self._values[row] + self._gradients[row] @ step), x)


def _end(slices: Sequence[_LinearSlice], row: int, sign: int) -> End:
    """The furthest end over the slices. Bounds only hold a quantity back, so most slices need no solving."""
    first, *others = sorted(slices, key=lambda each: -each.reach[sign][row])
    furthest = first.end(row, sign)
    for each in others:
        if each.reach[sign][row] <= sign * furthest.value:
            break
        furthest = max(furthest, each.end(row, sign), key=lambda end: sign * end.value)
    return furthest


def _is_linear(problem: LeastSquares, best: Point, index: int, scan: Sequence[Point]) -> bool:
    """Whether a size is known well, and has no rival valley."""
    contenders = [point for point in scan if point.chi_square < best.chi_square + CLEAR_RISE]
    has_rival = any(abs(point.x[index] - best.x[index]) >= 3 * LINEAR_SIZE for point in contenders)
    return not has_rival and problem.covariance(best)[index, index] < LINEAR_SIZE**2


def _allowed_points(problem: LeastSquares, best: Point, index: int, scan: Sequence[Point]) -> list[Point]:
    """Points along one size that lie within the allowed rise, out to its very edges."""
    limit = best.chi_square + ALLOWED_RISE
    points = sorted([best, *scan], key=lambda point: point.x[index])
    allowed = [point for point in points if point.chi_square <= limit]
    for inwards in (points, points[::-1]):
        if inwards[0].chi_square > limit:
            outside, inside = next(pair for pair in pairwise(inwards) if pair[1].chi_square <= limit)
            edge = _edge(problem, index, inside, outside, best.chi_square)
            sizes = inside.x[index] + np.array(EDGE_SLICES) * (edge.x[index] - inside.x[index])
            allowed += [edge, *(problem.at_size(edge.x, index, size) for size in sizes)]
    return allowed


def _edge(problem: LeastSquares, index: int, inside: Point, outside: Point, least: float) -> Point:
    """Where χ² crosses the allowed rise between two sizes. The rise's square root is nearly straight."""
    points = {float(point.x[index]): point for point in (inside, outside)}

    def excess(size: float) -> float:
        if size not in points:
            points[size] = problem.at_size(inside.x, index, size)
        miss = float(np.sqrt(max(points[size].chi_square - least, 0) / ALLOWED_RISE) - 1)
        return 0.0 if abs(miss) < EDGE_TOLERANCE else miss

    return points[brentq(excess, inside.x[index], outside.x[index], xtol=1e-3, disp=False)]

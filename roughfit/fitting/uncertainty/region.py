"""The 95 % region of the flexible model, traced by walking to its edge in each direction that matters.

The model is linear in each size's amount, but not in Df times its slope, nor in the amounts times the
section's size. So each walk repeats a linear step until it stands on the edge. Sampling the posterior
instead would not do: the many amounts, each above 0, would push Df low by their volume alone.
"""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from roughfit.fitting.problem.objective import differences, with_neighbours
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE, End, Interval
from roughfit.models.basics import Real

# A point this far over the allowed rise counts as on the edge: it widens an interval by under 4 %.
EDGE_SLACK = 0.3
# A walk ends when the next step would add less than this share to the way that it has come.
LEAST_GAIN = 0.04
MOST_STEPS = 8
# Maps a stack with one `x` a row to one quantity's values.
Quantity = Callable[[Real], Real]


def trace_region(problem: LeastSquares, best: Point, quantities: Iterable[Quantity]) -> Real:
    """A stack of `x` inside the region, among which each quantity takes its least and its greatest value."""
    points = [best]
    for quantity in quantities:
        known = quantity(np.array([point.x for point in points]))
        # Each walk starts from the point that is furthest that way already, so most take one step or none.
        starts = {-1: points[int(known.argmin())], +1: points[int(known.argmax())]}
        for sign, start in starts.items():
            points += _walk(problem, start, lambda x: sign * quantity(x), sign * known[0], best.chi_square)  # noqa: B023
    return np.array([point.x for point in points])


def intervals_over(stack: Real, values: Mapping[str, Real]) -> dict[str, Interval]:
    """Each quantity's interval, from its `values` on a stack of `x`."""
    return {
        name: Interval(End(float(each.min()), stack[each.argmin()]), End(float(each.max()), stack[each.argmax()]))
        for name, each in values.items()
    }


def _walk(problem: LeastSquares, start: Point, quantity: Quantity, at_best: float, least: float) -> list[Point]:
    """The point on the edge where a quantity is greatest, or nothing if `start` is that point."""
    limit, everything = least + ALLOWED_RISE, problem.moving(())
    point, found, reached = start, [], -np.inf
    for _ in range(MOST_STEPS):
        stack = quantity(with_neighbours(point.x))
        gradient, is_inside = differences(stack), point.chi_square <= limit + EDGE_SLACK
        if is_inside and stack[0] > reached:
            found, reached = [] if point is start else [point], stack[0]
        step = problem.quadratic(point, everything).furthest_step(gradient, limit)
        if stack[0] + gradient @ step - reached <= LEAST_GAIN * (reached - at_best):
            break
        point = problem.point(problem.objective.clipped(point.x + step))
    return found

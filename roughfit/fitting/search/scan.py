"""Starting values for a fit, from a scan of the roughness size.

χ² has several valleys along the size, and a fit that starts in the wrong one looks just as sure of
itself. At a fixed size the rest is nearly linear, so each step of the scan is cheap.
"""

from collections.abc import Callable, Sequence

import numpy as np

from roughfit.fitting.search.least_squares import LeastSquares, Point, lowest
from roughfit.models.basics import Real

# Finer than the valleys that a model's smooth knee makes.
SIZES_PER_DECADE = 7
SIZE_STEP = np.log(10) / SIZES_PER_DECADE
# A sharp knee, as the hemispherical model has, makes narrower ones, so the best size's neighbours lie closer.
NEAR_STEP = SIZE_STEP / 3
# Each further valley costs a fit, and the scan has already put it behind two others.
MOST_VALLEYS = 2
# In χ². A valley that cannot beat the best by this much is its equal, and not worth a fit.
LEAST_GAIN = 0.1
# A size whose χ² is over twice the best plus this can neither win nor bound an interval.
HOPELESS_RISE = 50.0
# The points along each size, by the size's place in `x`.
Scans = dict[int, list[Point]]


def search_sizes(
    problem: LeastSquares, start: Real | None, minimize: Callable[[Real], Point], coarse: bool = False
) -> tuple[Point, Scans]:
    """The least χ² that `minimize` reaches from the scan's valleys, and the scans themselves.

    `start` is the best `x` under other weights, if there is one. A `coarse` search only has to find
    the right valley, so it takes each size's χ² from the linear prediction.
    """
    if start is None:
        start = problem.gauss_newton(problem.objective.start, held=problem.sizes).x
    best, scans = minimize(start), {}
    # Several sizes pull on each other, so each is scanned again once the others have moved.
    rounds = min(2, len(problem.sizes))
    for index in problem.sizes * rounds:
        give_up_above = 0.0 if coarse else 2 * best.chi_square + HOPELESS_RISE
        scans[index] = _scan(problem, best, index, give_up_above)
        best = lowest([best, *(minimize(valley.x) for valley in _other_valleys(scans[index], best, index))])
    return best, scans


def _scan(problem: LeastSquares, best: Point, index: int, give_up_above: float) -> list[Point]:
    """The best point at each size, in order. It works outwards, each size starting from its neighbour's values."""
    low, high = problem.objective.low[index], problem.objective.high[index]
    sizes = np.linspace(low, high, int((high - low) / SIZE_STEP) + 2)
    sizes = np.union1d(sizes, np.clip([best.x[index] - NEAR_STEP, best.x[index] + NEAR_STEP], low, high))
    downwards, upwards = sizes[sizes < best.x[index]][::-1], sizes[sizes >= best.x[index]]
    points = []
    for side in (downwards, upwards):
        point, place = best, 0
        while place < len(side):
            point = problem.at_size(point.x, index, side[place], give_up_above)
            points.append(point)
            if place == len(side) - 1:
                break
            place = min(place + _stride(point.chi_square, give_up_above), len(side) - 1)
    return sorted(points, key=lambda point: point.x[index])


def _stride(chi_square: float, give_up_above: float) -> int:
    """How many sizes to move on. The further χ² is from mattering, the fewer of them need a look."""
    if chi_square > 5 * give_up_above:
        return 3
    return 2 if chi_square > give_up_above else 1


def _other_valleys(scan: Sequence[Point], best: Point, index: int) -> list[Point]:
    """The lowest local minima of a scan that may go below `best`, apart from the valley that it lies in."""
    valleys = []
    for place, point in enumerate(scan):
        neighbours = [each.chi_square for each in scan[max(place - 1, 0) : place + 2]]
        is_new = abs(point.x[index] - best.x[index]) > SIZE_STEP or point.chi_square < best.chi_square
        # Between two scanned sizes a valley is taken to fall no further than it rises to the higher of them.
        deepest = point.chi_square - (max(neighbours) - point.chi_square)
        if point.chi_square <= min(neighbours) and is_new and deepest < best.chi_square - LEAST_GAIN:
            valleys.append(point)
    return sorted(valleys, key=lambda point: point.chi_square)[:MOST_VALLEYS]

"""The lines that one file holds: itself, or the several traces or pairs of a test panel."""

from itertools import combinations

import numpy as np

from roughfit.errors import InputError
from roughfit.extraction.checks.diagnosis import line_delays
from roughfit.extraction.gamma.alignment import FEWEST_POINTS
from roughfit.inputs.networks.paths import through_paths
from roughfit.inputs.networks.sweep import Sweep, tidy_sweep

# A pair's legs have one delay within this share, plus what their cables may differ by, in seconds.
SAME_DELAY, CABLE_SKEW = 0.05, 20e-12
# Two traces of one delay are a pair if their crosstalk reaches −40 dB over much of the sweep.
COUPLED, COUPLED_QUANTILE = 0.01, 0.75


def lines_in(sweep: Sweep) -> list[tuple[int, ...]]:
    """The ports of each line from the shortest on, or one empty set if the whole file is a line or a pair."""
    ports = sweep.s.shape[1]
    paths = through_paths(sweep) if ports > 2 else []
    if ports == 2 or (ports == 4 and len(paths) < 2):
        return [()]
    if not paths:
        raise InputError("no line runs between any two of its ports. Check the connections, and measure again.")
    delays = {path: _delay(sweep, path) for path in paths}
    alike = [
        (one, other)
        for one, other in combinations(paths, 2)
        if abs(delays[one] - delays[other]) < SAME_DELAY * delays[one] + CABLE_SKEW
    ]
    crosstalk = {legs: _crosstalk(sweep, *legs) for legs in alike}
    if ports == 4 and alike:
        return [()]
    pairs: dict[tuple[int, ...], float] = {}
    for one, other in sorted(alike, key=lambda legs: -crosstalk[legs]):
        if crosstalk[one, other] > COUPLED and not any(one[0] in pair or other[0] in pair for pair in pairs):
            pairs[tuple(sorted(one + other))] = delays[one]
    if 2 * len(pairs) == len(paths):
        return sorted(pairs, key=lambda pair: pairs[pair])
    paths.sort(key=lambda path: delays[path])
    return list(paths)


def _delay(sweep: Sweep, path: tuple[int, int]) -> float:
    line = tidy_sweep(sweep.between(path))
    if len(line.frequency) < FEWEST_POINTS:
        raise InputError(f"it has under {FEWEST_POINTS} points. Measure with a finer sweep.")
    return float(line_delays(line.frequency, line.s[None])[0])


def _crosstalk(sweep: Sweep, one: tuple[int, int], other: tuple[int, int]) -> float:
    sizes = np.abs(np.nan_to_num(sweep.s[:, np.array(other) - 1, one[0] - 1], posinf=0, neginf=0))
    return float(np.quantile(sizes.max(axis=1), COUPLED_QUANTILE))

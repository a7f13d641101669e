"""Refusals for terms that were never measured, and for lines that do not conduct."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Complex, Mask, Real

# Analysers fill a term that they did not measure with 0, −200 dB or 1.
NOTHING = 1e-9
# A term is absent if this share of its points are nothing.
ABSENT_SHARE = 0.9
# Points enough to tell a constant or a copy, however long the sweep.
SAMPLES = 64
# At the lowest frequencies any trace passes more than the first of these, and reflects less than the second.
OPEN_TRANSMISSION, OPEN_REFLECTION = 0.1, 0.7
# The low end of a sweep is its first 2 %, and at least enough points for a median.
LOW_END_PART, LOW_END_POINTS = 50, 3
# Relative: two saves of one measurement differ only by their rounding.
SAME_DATA = 1e-5


def low_end_magnitudes(s: Complex) -> Real:
    """The median size of each of a network's terms over its lowest frequencies."""
    return np.median(np.abs(s[: max(LOW_END_POINTS, len(s) // LOW_END_PART)]), axis=0)


def check_terms(matrices: Sequence[Complex], names: Sequence[str], prefix: str = "S") -> None:
    """Refuse a term that was not measured. An ideal simulation may lack all its reflections or all its crosstalk."""
    for s, name in zip(matrices, names, strict=True):
        sample = s[:: max(1, len(s) // SAMPLES)]
        absent = np.mean(np.abs(sample) < NOTHING, axis=0) > ABSENT_SHARE
        constant = absent | (np.abs(sample - sample[0]) < NOTHING).all(axis=0)
        if len(s) > 1 and constant.any() and not _is_ideal(sample[0], absent, constant):
            *others, last = (f"{prefix}{i + 1}{j + 1}" for i, j in zip(*np.nonzero(constant), strict=True))
            if others:
                fault = f"{', '.join(others)} and {last} never change, so they were not measured"
            else:
                fault = f"{last} never changes, so it was not measured"
            raise InputError(
                f"{name}: {fault}. Measure all terms with a full {len(constant)}-port calibration, not one path."
            )


def _is_ideal(matrix: Complex, absent: Mask, constant: Mask) -> bool:
    """Whether the constant terms are those of an ideal simulation: a perfect thru, or the same zeros at every port."""
    every_port_conducts = (~absent & ~np.eye(len(matrix), dtype=bool)).any(axis=0).all()
    reflections = absent.diagonal()
    ports_are_alike = (
        (absent == absent.T).all() and np.ptp(absent.sum(axis=0)) == 0 and (reflections == reflections[0]).all()
    )
    sizes = np.abs(matrix)
    is_thru = constant.all() and np.allclose(sizes.sum(axis=0), 1) and np.allclose(sizes.max(axis=0), 1)
    only_zeros_are_constant = (constant == absent).all()
    return bool(every_port_conducts and ports_are_alike and (is_thru or only_zeros_are_constant))


def check_conduction(matrices: Sequence[Complex], names: Sequence[str]) -> None:
    """Refuse a line that reflects its lowest frequencies instead of passing them."""
    for s, name in zip(matrices, names, strict=True):
        low = low_end_magnitudes(s)
        if (low - np.diag(low.diagonal())).max() < OPEN_TRANSMISSION and low.diagonal().max() > OPEN_REFLECTION:
            raise InputError(
                f"{name}: the line is open or shorted, since it reflects the signal and passes almost none. "
                "Check its cables, connectors and trace, and measure again."
            )


def check_distinct(s: Complex, lengths: Real, names: Sequence[str]) -> None:
    """Refuse one measurement that is listed under two lengths."""
    through = s[:, :: max(1, s.shape[1] // SAMPLES), 1, 0]
    for a, b in combinations(range(len(s)), 2):
        if lengths[a] != lengths[b] and (np.abs(through[a] - through[b]) <= SAME_DATA * np.abs(through[b])).all():
            raise InputError(
                f"{names[a]} and {names[b]} hold the same data but have different lengths. "
                "One file was saved or listed twice: check which line each holds."
            )

"""Refusals for terms that were never measured, and for lines that do not conduct."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Complex, Mask, Real

# Analysers fill a term that they did not measure with 0, −200 dB or 1.
NOTHING = 1e-9
SAMPLES = 64
OPEN_TRANSMISSION, OPEN_REFLECTION = 0.1, 0.7


def check_terms(matrices: Sequence[Complex], names: Sequence[str], prefix: str = "S") -> None:
    """Every term was measured. An ideal simulation may lack all its reflections or all its crosstalk."""
    for s, name in zip(matrices, names, strict=True):
        sample = s[:: max(1, len(s) // SAMPLES)]
        absent = np.mean(np.abs(sample) < NOTHING, axis=0) > 0.9
        idle = absent | (np.abs(sample - sample[0]) < NOTHING).all(axis=0)
        if len(s) > 1 and idle.any() and not _is_ideal(sample[0], absent, idle):
            *others, last = (f"{prefix}{i + 1}{j + 1}" for i, j in zip(*np.nonzero(idle), strict=True))
            listing = f"{', '.join(others)} and {last} never change" if others else f"{last} never changes"
            raise InputError(
                f"{name}: {listing}, so {'they were' if others else 'it was'} not measured. "
                f"Measure all terms with a full {len(idle)}-port calibration, not one path."
            )


def _is_ideal(first: Complex, absent: Mask, idle: Mask) -> bool:
    ports = len(first)
    conducts = (~absent & ~np.eye(ports, dtype=bool)).any(axis=0).all()
    is_even = (absent == absent.T).all() and np.ptp(absent.sum(axis=0)) == 0 and np.ptp(absent.diagonal() + 0) == 0
    is_thru = idle.all() and np.allclose(np.abs(first).sum(axis=0), 1) and np.allclose(np.abs(first).max(axis=0), 1)
    return bool(conducts and is_even and (is_thru or (idle == absent).all()))


def check_conduction(matrices: Sequence[Complex], names: Sequence[str]) -> None:
    """At the lowest frequencies, no line sends back what it should pass on."""
    for s, name in zip(matrices, names, strict=True):
        low = np.median(np.abs(s[: max(3, len(s) // 50)]), axis=0)
        if (low - np.diag(low.diagonal())).max() < OPEN_TRANSMISSION and low.diagonal().max() > OPEN_REFLECTION:
            raise InputError(
                f"{name}: the line is open or shorted, since it reflects the signal and passes almost none. "
                "Check its cables, connectors and trace, and measure again."
            )


def check_distinct(s: Complex, lengths: Real, names: Sequence[str]) -> None:
    """No measurement stands for two lengths."""
    through = s[:, :: max(1, s.shape[1] // SAMPLES), 1, 0]
    for a, b in combinations(range(len(s)), 2):
        if lengths[a] != lengths[b] and (np.abs(through[a] - through[b]) <= 1e-5 * np.abs(through[b])).all():
            raise InputError(
                f"{names[a]} and {names[b]} hold the same data but have different lengths. "
                "One file was saved or listed twice: check which line each holds."
            )

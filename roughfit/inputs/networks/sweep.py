"""A sweep as it was saved, put in order."""

from dataclasses import dataclass

import numpy as np
import skrf

from roughfit.errors import InputError, Notice
from roughfit.inputs.text import Source
from roughfit.models.basics import Complex, Real

MOST_POINTS = 500_000
MOST_PORTS = 4
MOST_LINES = 100
MOST_COUPON_POINTS = 2_500_000
HIGHEST_FREQUENCY = 2e12
MOST_INVALID_SHARE = 0.1
LARGEST_S = 1e6


@dataclass(frozen=True)
class Measurement:
    """A network, the file it came from, and any repairs made on the way."""

    network: skrf.Network
    source: Source
    notices: tuple[Notice, ...] = ()


def check_size(ports: int, points: int) -> None:
    if ports > MOST_PORTS:
        raise InputError(f"{ports} ports are over the limit of {MOST_PORTS}. Save only this line's ports.")
    if points > MOST_POINTS:
        raise InputError(f"{points:,} points are over the limit of {MOST_POINTS:,}. Save a coarser sweep.")


def tidy_sweep(frequency: Real, s: Complex, reference: Complex, source: Source) -> Measurement:
    """Sort the points, average repeats, and drop 0 Hz and the few points that are not numbers."""
    if not (np.isfinite(frequency) & (frequency >= 0)).all():
        raise InputError("a frequency is negative or not a number. Save the file again.")
    if frequency.max() > HIGHEST_FREQUENCY:
        raise InputError(
            f"its frequencies reach {frequency.max():.3g} Hz, far past any analyser, so the frequency unit is "
            "wrong. Correct the unit in the file's header."
        )
    if not ((reference.real > 0) & (np.abs(reference) < 1e6)).all():
        raise InputError("a port's reference impedance is not a positive number. Save the file again, in 50 ohms.")
    valid = (np.abs(s) < LARGEST_S).all(axis=(1, 2))
    # At 0 Hz a line has no phase to measure, and simulators often leave the point undefined.
    above_dc = frequency >= 1
    invalid = np.count_nonzero(~valid & above_dc)
    if invalid > MOST_INVALID_SHARE * len(frequency):
        raise InputError(f"{invalid} of its {len(frequency)} points are NaN or overflowed. Measure it again.")
    keep = valid & above_dc
    if not keep.any():
        raise InputError("it has no point above 0 Hz. Check the frequency unit in the file's header.")
    distinct, first, group = np.unique(frequency[keep].round(3), return_index=True, return_inverse=True)
    mean = np.zeros((len(distinct), *s.shape[1:]), dtype=complex)
    np.add.at(mean, group, s[keep])
    mean /= np.bincount(group)[:, None, None]

    notices = []
    if invalid:
        notices.append(Notice("invalid-points", f"{source.name}: {invalid} points are not numbers and were left out."))
    if repeats := np.count_nonzero(keep) - len(distinct):
        message = f"{source.name}: {repeats} points repeat a frequency, so the readings there were averaged."
        notices.append(Notice("repeated-points", message))
    network = skrf.Network(
        frequency=skrf.Frequency.from_f(distinct, unit="hz"),
        s=mean,
        z0=reference[keep][first],
        # Only field solvers save complex references, and they use travelling waves.
        s_def="traveling" if reference.imag.any() else "power",
        name=source.name,
    )
    return Measurement(network, source, tuple(notices))

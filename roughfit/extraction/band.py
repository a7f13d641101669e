"""The band over which a measurement is worth fitting."""

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import InputError, hertz
from roughfit.extraction.gamma.alignment import FEWEST_POINTS
from roughfit.extraction.gamma.noise import odd
from roughfit.extraction.propagation import Propagation

# In nepers over the span, about 0.3 dB: beyond it the longest line is sinking into the noise floor.
LARGEST_NOISE = 0.035
# A line's loss only rises, so a fall past noise and ripple marks a resonance or a second mode.
LARGEST_FALL = 0.15
SMALLEST_FALL_NEPERS = 0.01
FALL_DEVIATIONS = 3
# The rise into a resonance is as wrong as the fall out of it, so the band ends this many fall widths before the peak.
RESONANCE_WIDTHS = 3
# Noise and loss are smoothed over 2 % of the sweep, which removes glitches and keeps resonances.
WINDOWS_PER_SWEEP, SMALLEST_WINDOW = 50, 5


def usable_band(propagation: Propagation) -> tuple[float, float]:
    """From the first point clear of the noise to where the loss stops behaving like a line's."""
    f, span = propagation.frequency, propagation.span
    window = odd(max(SMALLEST_WINDOW, len(f) // WINDOWS_PER_SWEEP))
    noise = median_filter(propagation.noise * span, window, mode="nearest")
    loss = median_filter(propagation.gamma.real * span, window, mode="nearest")
    clear = np.flatnonzero(noise < LARGEST_NOISE)
    if len(clear) < FEWEST_POINTS:
        raise InputError(
            "the measurement is too noisy to fit at any frequency. Check the connections, lower the IF "
            "bandwidth, or force a band with [fit] band."
        )
    first, last = clear[0], clear[-1]
    loss, noise = loss[first : last + 1], noise[first : last + 1]
    peak = np.maximum.accumulate(loss)
    fallen = np.flatnonzero(peak - loss > LARGEST_FALL * peak + SMALLEST_FALL_NEPERS + FALL_DEVIATIONS * noise)
    if len(fallen):
        summit = int(np.argmax(loss[: fallen[0]]))
        before_resonance = summit - RESONANCE_WIDTHS * (fallen[0] - summit)
        last = first + max(before_resonance, summit // 2, FEWEST_POINTS - 1)
    below_resonance = int(np.searchsorted(f, propagation.resonance_onset)) - 1
    if below_resonance - first >= FEWEST_POINTS:
        last = min(last, below_resonance)
    return float(f[first]), float(f[last])


def choose_band(propagation: Propagation, asked: tuple[float, float] | None) -> tuple[float, float]:
    """The measured part of the band that was asked for, or else the usable band."""
    if asked is None:
        return usable_band(propagation)
    f = propagation.frequency
    inside = f[propagation.inside(asked)]
    if len(inside) < FEWEST_POINTS:
        raise InputError(
            f"the band {hertz(asked[0])} to {hertz(asked[1])} holds {len(inside)} measured points, and a fit needs "
            f"{FEWEST_POINTS}. The data run from {hertz(f[0])} to {hertz(f[-1])}: change the band."
        )
    return float(inside[0]), float(inside[-1])

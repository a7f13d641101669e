"""The noise floor and resonances, as each line's transmission shows them."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import Notice, hertz
from roughfit.extraction.checks.finding import (
    BLOCKS,
    NOTE,
    PASSED,
    WARNING,
    CheckedLines,
    Finding,
    decibels,
)
from roughfit.extraction.gamma.noise import block_means, odd, outliers
from roughfit.extraction.propagation import Propagation
from roughfit.extraction.resonance import Resonance, detrend, loss_bumps, peaks
from roughfit.models.basics import NORMAL_MEDIAN, Complex, Mask, Real

# 20 dB above the noise, a point's loss is good to 0.6 dB.
CLEARANCE = 10.0
# A few noisy points at the top of a sweep cost the fit nothing.
LARGEST_NOISY_SHARE = 0.05
# No analyser is this quiet.
NOISELESS_DB = -140
# The transmission is smoothed over 1 % of the sweep before it is held against the floor.
WINDOWS_PER_SWEEP, SMALLEST_WINDOW, LARGEST_WINDOW = 100, 5, 51
# Deeper than the ripple of ordinary launches.
DEEPEST_NOTCH_DB = 4.0
# A fourth difference multiplies the variance of white noise by 1 + 16 + 36 + 16 + 1.
FOURTH_DIFFERENCE_GAIN = 70


def noise_floor(frequency: Real, s: Complex, delay: float) -> float:
    """The rms noise of a two-port's transmission, from the quieter half of the sweep.

    Two measures each overstate it: S12 against S21, and the fourth differences of S21 with its delay out.
    """
    through, back = s[:, 1, 0], s[:, 0, 1]
    scatter = np.abs(np.diff(through * np.exp(2j * np.pi * frequency * delay), 4)) / np.sqrt(FOURTH_DIFFERENCE_GAIN)
    # Scaled so that complex Gaussian noise gives both the same median.
    asymmetry = np.abs(np.diff(np.abs(through) - np.abs(back))) * np.sqrt(np.log(2) / 2) / NORMAL_MEDIAN
    halves = [*np.array_split(scatter, 2), *np.array_split(asymmetry, 2)]
    levels = [np.median(half) for half in halves if half.any()]
    return float(min(levels, default=0.0) / np.sqrt(np.log(2)))


def floor_from_gamma(measured: Propagation, frequency: Real, longest: Complex) -> float:
    """The noise that would give γ its scatter. In uncorrected data the analyser's ripple hides it elsewhere."""
    through = np.interp(measured.frequency, frequency, np.abs(longest[:, 1, 0]))
    return float(np.median(2 * measured.noise * measured.span * through))


def clear_of_noise(s: Complex, floor: Real) -> Mask:
    """Where the transmission stands clear of the noise `floor`, by line and frequency."""
    window = odd(int(np.clip(s.shape[1] // WINDOWS_PER_SWEEP, SMALLEST_WINDOW, LARGEST_WINDOW)))
    sizes = np.array([median_filter(np.abs(through), window, mode="nearest") for through in s[..., 1, 0]])
    return sizes > CLEARANCE * floor[:, None]


def noise(checked: CheckedLines) -> Finding:
    """Check that every line's transmission stays clear of the noise floor."""
    worst = int(np.argmin(checked.above_noise.sum(axis=1)))
    floor, f = decibels(checked.noise_floor), checked.frequency
    margin = min(
        decibels(block_means(np.abs(s[checked.in_band, 1, 0]), BLOCKS)).min() - level
        for s, level in zip(checked.s, floor, strict=True)
    )
    summary = f"{floor.max():.0f} dB, which the weakest transmission clears by {max(margin, 0):.0f} dB"
    noisy = ~checked.above_noise[worst] & checked.in_band
    if noisy.sum() <= LARGEST_NOISY_SHARE * checked.in_band.sum():
        return Finding("Noise floor", PASSED, summary if floor.max() > NOISELESS_DB else "no noise, as in a simulation")
    message = (
        f"{checked.names[worst]} is within 20 dB of the noise floor ({floor[worst]:.0f} dB) at "
        f"{100 * noisy.sum() / checked.in_band.sum():.0f} % of the points, from {hertz(f[noisy][0])} on. Lower the IF "
        "bandwidth, raise the power or average, or add a shorter line."
    )
    return Finding("Noise floor", WARNING, summary, Notice("noise-floor", message))


def find_resonances(checked: CheckedLines) -> tuple[Resonance, ...]:
    """Notches in any line's transmission, and bumps left in the loss once the launches are out, lowest first."""
    bumps = loss_bumps(checked.measured) if checked.measured else []
    return tuple(sorted([*_notches(checked), *bumps]))


def resonances(checked: CheckedLines, found: Sequence[Resonance]) -> Finding:
    """Check that no resonance was found inside the band."""
    if not found:
        return Finding("Resonances", PASSED, "none")
    low, high = checked.frequency[checked.in_band][[0, -1]]
    inside = [each for each in found if low <= each.frequency <= high]
    lowest = min(inside or found)
    summary = f"{lowest.depth_db:.1f} dB at {hertz(lowest.frequency)} in {lowest.where}"
    if not inside:
        return Finding("Resonances", NOTE, f"{summary}, outside the band")
    message = (
        f"There is a resonance of {summary}, which no material explains. Look for a via stub, a loose connector, "
        f"sparse ground vias or a periodic weave. A fit's band has to end by {hertz(lowest.onset)}, as it does unless "
        "[fit] band says otherwise."
    )
    return Finding("Resonances", WARNING, summary, Notice("resonance", message))


def outlying_points(checked: CheckedLines) -> list[Finding]:
    """A warning if γ has outliers where the lines are clear of the noise."""
    if checked.measured is None:
        return []
    f = checked.measured.frequency
    is_usable = np.interp(f, checked.frequency, checked.usable()) > 0.5
    outlying = outliers(checked.measured.noise, checked.measured.span) & is_usable
    if not outlying.any():
        return []
    summary = f"{outlying.sum()} of {len(f)}, the first at {hertz(f[outlying][0])}"
    message = (
        f"Points far off their neighbours were given almost no weight: {summary}. If there are many, look for "
        "interference or a loose cable."
    )
    return [Finding("Outliers", WARNING, summary, Notice("outliers", message))]


def _notches(checked: CheckedLines) -> list[Resonance]:
    """The deep dips in each line's transmission, where it is otherwise clear of the noise."""
    levels = decibels(np.abs(checked.s[..., 1, 0]))
    # Uncorrected data have the notches of the analyser too, so there only a line against the others counts.
    losses = -levels if checked.is_corrected else np.median(levels, axis=0) - levels
    found = []
    for loss, level, floor, name in zip(losses, levels, checked.noise_floor, checked.names, strict=True):
        excess, _ = detrend(loss)
        _, surrounding_level = detrend(level)
        is_notch = (excess > DEEPEST_NOTCH_DB) & (surrounding_level > decibels(CLEARANCE * floor))
        found += peaks(checked.frequency, excess, is_notch, name)
    return found

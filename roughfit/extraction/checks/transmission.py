"""The noise floor and resonances, as each line's transmission shows them."""

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import Notice, hertz
from roughfit.extraction.checks.finding import NOTE, PASSED, WARNING, Bench, Finding, blocks, decibels
from roughfit.extraction.gamma.noise import outliers
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import DB_PER_NEPER, Complex, Mask, Real

# 20 dB above the noise, a point's loss is good to 0.6 dB.
CLEARANCE = 10.0
LARGEST_NOISY_SHARE = 0.05
DEEPEST_NOTCH_DB = 4.0
# A bump in the bare line's loss counts from this size, plus a share of the loss there.
LARGEST_BUMP_DB, LARGEST_BUMP_SHARE = 0.4, 0.08
RESOLUTION = 1000


def noise_floor(frequency: Real, s: Complex, delay: float) -> float:
    """The rms noise of a two-port's transmission, from the quieter half of the sweep.

    Two measures each overstate it: S12 against S21, and the fourth differences of S21 with its delay out.
    """
    through, back = s[:, 1, 0], s[:, 0, 1]
    kinks = np.abs(np.diff(through * np.exp(2j * np.pi * frequency * delay), 4)) / np.sqrt(70)
    # Scaled so that complex Gaussian noise gives both the same median.
    sizes = np.abs(np.diff(np.abs(through) - np.abs(back))) * np.sqrt(np.log(2) / 2) / 0.6745
    levels = [np.median(half) for measure in (kinks, sizes) for half in np.array_split(measure, 2) if half.any()]
    return float(min(levels, default=0.0) / np.sqrt(np.log(2)))


def floor_behind(measured: Propagation, frequency: Real, longest: Complex) -> float:
    """The noise that would give γ its scatter. In uncorrected data the analyser's ripple hides it elsewhere."""
    through = np.interp(measured.frequency, frequency, np.abs(longest[:, 1, 0]))
    return float(np.median(2 * measured.noise * measured.span * through))


def clear_of_noise(s: Complex, floor: Real) -> Mask:
    """By line and frequency."""
    window = int(np.clip(s.shape[1] // 100, 5, 51)) | 1
    sizes = np.array([median_filter(np.abs(through), window, mode="nearest") for through in s[..., 1, 0]])
    return sizes > CLEARANCE * floor[:, None]


def noise(bench: Bench) -> Finding:
    worst = int(np.argmin(bench.clear.sum(axis=1)))
    floor, f = decibels(bench.floor), bench.frequency
    margin = min(
        decibels(blocks(np.abs(s[bench.judged, 1, 0]), 40)).min() - level
        for s, level in zip(bench.s, floor, strict=True)
    )
    summary = f"{floor.max():.0f} dB, which the weakest transmission clears by {max(margin, 0):.0f} dB"
    noisy = ~bench.clear[worst] & bench.judged
    if noisy.sum() <= LARGEST_NOISY_SHARE * bench.judged.sum():
        return Finding("Noise floor", PASSED, summary if floor.max() > -140 else "no noise, as in a simulation")
    message = (
        f"{bench.names[worst]} is within 20 dB of the noise floor ({floor[worst]:.0f} dB) at "
        f"{100 * noisy.sum() / bench.judged.sum():.0f} % of the points, from {hertz(f[noisy][0])} on. Lower the IF "
        "bandwidth, raise the power or average, or add a shorter line."
    )
    return Finding("Noise floor", WARNING, summary, Notice("noise-floor", message))


def resonances(bench: Bench) -> Finding:
    """Notches in any line's transmission, and bumps that are left in the loss once the launches are out."""
    found = [*_notches(bench), *_bumps(bench)]
    if not found:
        return Finding("Resonances", PASSED, "none")
    low, high = bench.frequency[bench.judged][[0, -1]]
    inside = [each for each in found if low <= each[0] <= high]
    frequency, depth, where = min(inside or found)
    summary = f"{depth:.1f} dB at {hertz(frequency)} in {where}"
    if not inside:
        return Finding("Resonances", NOTE, f"{summary}, outside the band")
    message = (
        f"There is a resonance of {summary}, which no material explains. Look for a via stub, a loose connector, "
        "sparse ground vias or a periodic weave, and keep [fit] band below it."
    )
    return Finding("Resonances", WARNING, summary, Notice("resonance", message))


def wild_points(bench: Bench) -> list[Finding]:
    if bench.measured is None:
        return []
    f = bench.measured.frequency
    wild = outliers(bench.measured.noise, bench.measured.span) & (
        np.interp(f, bench.frequency, bench.sound(*range(len(bench.s)))) > 0.5
    )
    if not wild.any():
        return []
    summary = f"{wild.sum()} of {len(f)}, the first at {hertz(f[wild][0])}"
    message = (
        f"Points far off their neighbours were given almost no weight: {summary}. If there are many, look for "
        "interference or a loose cable."
    )
    return [Finding("Outliers", WARNING, summary, Notice("outliers", message))]


def _notches(bench: Bench) -> list[tuple[float, float, str]]:
    # Uncorrected data have the notches of the analyser too, so there only a line against the others counts.
    sizes = decibels(np.abs(bench.s[..., 1, 0]))
    losses = -sizes if bench.is_corrected else np.median(sizes, axis=0) - sizes
    found = []
    for loss, size, floor, name in zip(losses, sizes, bench.floor, bench.names, strict=True):
        excess, _ = _above_trend(loss)
        shoulders = -_above_trend(-size)[1]
        is_notch = (excess > DEEPEST_NOTCH_DB) & (shoulders > decibels(CLEARANCE * floor))
        found += [(*peak, name) for peak in _peaks(blocks(bench.frequency, RESOLUTION), excess, is_notch)]
    return found


def _bumps(bench: Bench) -> list[tuple[float, float, str]]:
    if (measured := bench.measured) is None:
        return []
    scale = measured.span * DB_PER_NEPER
    excess, trend = _above_trend(measured.gamma.real * scale)
    scatter = _above_trend(measured.noise * scale)[1]
    is_bump = np.abs(excess) > LARGEST_BUMP_DB + LARGEST_BUMP_SHARE * np.abs(trend) + 5 * scatter
    return [(*peak, "the line's loss") for peak in _peaks(blocks(measured.frequency, RESOLUTION), excess, is_bump)]


def _above_trend(values: Real) -> tuple[Real, Real]:
    """Block means less their running median, which follows any steady rise exactly, and that median."""
    coarse = blocks(median_filter(values, 3, mode="mirror"), RESOLUTION)
    trend = median_filter(coarse, len(coarse) // 4 | 1, mode="nearest")
    return coarse - trend, trend


def _peaks(frequency: Real, excess: Real, marked: Mask) -> list[tuple[float, float]]:
    """The frequency and size of the extreme of each marked run."""
    points = np.flatnonzero(marked)
    runs = np.split(points, np.flatnonzero(np.diff(points) > 1) + 1) if len(points) else []
    tops = [run[np.argmax(np.abs(excess[run]))] for run in runs]
    return [(float(frequency[top]), float(abs(excess[top]))) for top in tops]

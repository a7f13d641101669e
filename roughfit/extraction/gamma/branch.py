"""Which turn of the phase each point is on, from the group delay between two lines."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from roughfit.extraction.gamma.noise import odd
from roughfit.extraction.gamma.steps import follow_phase, is_even, step_delay, unit
from roughfit.models.basics import LIGHT_SPEED, Complex, Mask, Real

# Below 1 by enough to let a line in air through; above any laminate by enough to let a ceramic through.
PLAUSIBLE_DK = (0.9, 30.0)
# Causality ties phase to loss: a line's phase meets 0 Hz at about this fraction of its loss in nepers.
INTERCEPT_PER_LOSS = 0.6
# Midway through the common laminates: where no Dk is stated, the alias nearest to it is taken.
TYPICAL_DK = 3.5
# A second alias is plausible within this log ratio of the expected delay: a factor of 1.35 in a stated Dk, and of
# 3.3 about the typical one.
NEAR_STATED_DK, NEAR_TYPICAL_DK = 0.15, 0.6
# Bounds the work for a length that is absurd for its sweep.
MOST_ALIASES = 1000
# The length of the mean of unit phasors, above which their phase is signal and not noise.
COHERENT = 0.85
# The phasors are averaged over 0.5 % of the sweep.
WINDOWS_PER_SWEEP = 200
# The least for a centred window, and for a straight line with a point to spare.
FEWEST_POINTS = 3
# The phase is extrapolated to 0 Hz from the lowest tenth of the points, and from at least this ratio of frequencies.
LOWEST_PART, LOWEST_RATIO = 10, 1.5


@dataclass(frozen=True)
class Seed:
    """A smooth estimate of γ·ΔL, and what it rests on.

    `other_delay` is a second delay that the frequency steps cannot rule out, if that is plausible
    too. `intercept` is the phase left over at 0 Hz, in turns: near ±0.5 the count of turns is unsure.
    `shown_delay` is the delay if the steps hide no turn. Above `unsure_from`, in Hz, growing steps may hide one.
    """

    exponent: Complex
    delay: float
    other_delay: float | None
    intercept: float
    shown_delay: float
    unsure_from: float | None


def delay_for(dk_eff: float, span: float) -> float:
    """The delay over `span` metres, in seconds."""
    return float(span * np.sqrt(dk_eff) / LIGHT_SPEED)


def seed_branch(frequency: Real, ratio: Complex, span: float, expected_dk: float | None) -> Seed:
    """Estimate γ·ΔL with its phase unwrapped from 0 Hz.

    `ratio` is the longer line's S21 over the shorter's: e^{−γΔL}, but for the ripple of the launches.
    """
    shown_delay, period = step_delay(frequency, ratio)
    delay, other_delay = _plausible_delays(shown_delay, period, span, expected_dk)
    window = odd(max(FEWEST_POINTS, len(frequency) // WINDOWS_PER_SWEEP))
    loss = median_filter(-np.log(np.abs(ratio) + 1e-30), 2 * window + 1, mode="nearest")
    if is_even(frequency):
        guide, unsure_from = 2 * np.pi * frequency * delay, None
    else:
        guide, unsure_from = follow_phase(frequency, ratio, delay)
    phase, coherent = _unwrapped_phase(frequency, ratio, guide, window)

    turns = _turns_at_dc(frequency[coherent], phase[coherent], loss[coherent])
    phase -= 2 * np.pi * np.round(turns)
    # Over the band and not over the points, which may crowd where resistance slows the line.
    evenly = np.linspace(frequency[coherent][0], frequency[coherent][-1], len(frequency))
    phase_delay = float(np.median(np.interp(evenly, frequency, phase / (2 * np.pi * frequency))))
    return Seed(loss + 1j * phase, phase_delay, other_delay, float(turns - np.round(turns)), shown_delay, unsure_from)


def _unwrapped_phase(frequency: Real, ratio: Complex, guide: Real, window: int) -> tuple[Real, Mask]:
    """The smoothed phase lag of `ratio` up to whole turns, and where it is coherent. It stays near the `guide`."""
    residual = uniform_filter1d(unit(ratio) * np.exp(1j * guide), window, mode="nearest")
    coherent = uniform_filter1d(np.abs(residual), FEWEST_POINTS, mode="nearest") > COHERENT
    if coherent.sum() < FEWEST_POINTS:
        coherent[:] = True
    # Outliers and stretches in the noise are bridged, so they cannot slip a turn into later points.
    residual_phase = np.interp(frequency, frequency[coherent], np.unwrap(np.angle(residual[coherent])))
    return guide - residual_phase, coherent


def _turns_at_dc(frequency: Real, phase: Real, loss: Real) -> float:
    """The phase extrapolated to 0 Hz, less what the loss explains, in turns."""
    count = max(FEWEST_POINTS, len(frequency) // LOWEST_PART, np.searchsorted(frequency, LOWEST_RATIO * frequency[0]))
    intercept, _ = np.polynomial.polynomial.polyfit(frequency[:count] / frequency[-1], phase[:count], 1)
    return float((intercept - INTERCEPT_PER_LOSS * np.median(loss[:count])) / (2 * np.pi))


def _plausible_delays(
    shown: float, period: float, span: float, expected_dk: float | None
) -> tuple[float, float | None]:
    """Of the aliases of the `shown` delay, the nearest to the expected one, and the next if that is plausible too."""
    shortest, longest = (delay_for(dk, span) for dk in PLAUSIBLE_DK)
    first = shown + period * np.ceil((shortest - shown) / period)
    if first > longest:
        return shown, None
    aliases = first + period * np.arange(min(MOST_ALIASES, int((longest - first) / period) + 1))
    distances = np.abs(np.log(aliases / delay_for(expected_dk or TYPICAL_DK, span)))
    nearest, *others = np.argsort(distances)
    tolerance = NEAR_STATED_DK if expected_dk else NEAR_TYPICAL_DK
    if others and distances[others[0]] < tolerance:
        return float(aliases[nearest]), float(aliases[others[0]])
    return float(aliases[nearest]), None

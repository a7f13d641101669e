"""Which turn of the phase each point is on, from the group delay between two lines."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from roughfit.models.basics import LIGHT_SPEED, Complex, Real

# Below 1 by enough to let a line in air through; above any laminate by enough to let a ceramic through.
PLAUSIBLE_DK = (0.9, 30.0)
# Causality ties phase to loss: a line's phase meets 0 Hz at about this fraction of its loss in nepers.
INTERCEPT_PER_LOSS = 0.6


@dataclass(frozen=True)
class Seed:
    """A smooth estimate of γ·ΔL, and what it rests on.

    `other_delay` is a second delay that the frequency steps cannot rule out, if that is plausible
    too. `intercept` is the phase left over at 0 Hz, in turns: near ±0.5 the count of turns is unsure.
    `shown_delay` is the delay if the steps hide no turn.
    """

    exponent: Complex
    delay: float
    other_delay: float | None
    intercept: float
    shown_delay: float


def step_delay(frequency: Real, transmission: Complex) -> tuple[float, float]:
    """The delay that the finest steps show, and the period after which they would show the same."""
    steps = np.diff(frequency)
    typical = np.median(steps) if np.median(steps) < 4 * np.quantile(steps, 0.2) else np.quantile(steps, 0.2)
    chosen = np.abs(steps / typical - 1) <= max(0.3, np.abs(steps / typical - 1).min())
    turns = (transmission[1:] * transmission[:-1].conj())[chosen]
    step = float(steps[chosen].mean())
    return float(-np.angle(_unit(turns).sum()) / (2 * np.pi * step)), 1 / step


def delay_for(dk_eff: float, span: float) -> float:
    return float(span * np.sqrt(dk_eff) / LIGHT_SPEED)


def seed_branch(frequency: Real, ratio: Complex, span: float, expected_dk: float | None) -> Seed:
    """`ratio` is the longer line's S21 over the shorter's: e^{−γΔL}, but for the ripple of the launches."""
    shown, period = step_delay(frequency, ratio)
    delay, other = _plausible_delay(shown, period, span, expected_dk)
    window = max(3, len(frequency) // 200) | 1
    left_over = uniform_filter1d(_unit(ratio) * np.exp(2j * np.pi * frequency * delay), window, mode="nearest")
    # Outliers and stretches in the noise are bridged, so they cannot slip a turn into later points.
    coherent = uniform_filter1d(np.abs(left_over), 3, mode="nearest") > 0.85
    if coherent.sum() < 3:
        coherent[:] = True
    f = frequency[coherent]
    phase = 2 * np.pi * frequency * delay - np.interp(frequency, f, np.unwrap(np.angle(left_over[coherent])))
    loss = median_filter(-np.log(np.abs(ratio) + 1e-30), 2 * window + 1, mode="nearest")

    lowest = np.flatnonzero(coherent)[: max(3, len(f) // 10, np.searchsorted(f, 1.5 * f[0]))]
    intercept = np.polynomial.polynomial.polyfit(frequency[lowest] / f[-1], phase[lowest], 1)[0]
    turns = (intercept - INTERCEPT_PER_LOSS * np.median(loss[lowest])) / (2 * np.pi)
    phase -= 2 * np.pi * np.round(turns)
    phase_delay = float(np.median(phase[coherent] / (2 * np.pi * f)))
    return Seed(loss + 1j * phase, phase_delay, other, float(turns - np.round(turns)), shown)


def _plausible_delay(shown: float, period: float, span: float, expected_dk: float | None) -> tuple[float, float | None]:
    shortest, longest = (delay_for(dk, span) for dk in PLAUSIBLE_DK)
    first = shown + period * np.ceil((shortest - shown) / period)
    if first > longest:
        return shown, None
    aliases = first + period * np.arange(min(1000, int((longest - first) / period) + 1))
    expected = delay_for(expected_dk or 3.5, span)
    aliases = aliases[np.argsort(np.abs(np.log(aliases / expected)))]
    rivals = [float(alias) for alias in aliases[1:] if abs(np.log(alias / expected)) < (0.15 if expected_dk else 0.6)]
    return float(aliases[0]), rivals[0] if rivals else None


def _unit(values: Complex) -> Complex:
    return values / (np.abs(values) + 1e-300)

"""The delay that a sweep's steps show, and the phase followed through steps that grow."""

import numpy as np

from roughfit.models.basics import Complex, Mask, Real

# Steps within this share of the median are of one size, and a sweep with this share of such steps is even.
SAME_STEP, EVEN_SHARE = 0.3, 0.98
# Uneven steps are taken in classes, each this much coarser than the last and of at least so many steps.
CLASS_RATIO, FEWEST_STEPS = 1.6, 3
# In radians: a turn of the phase that stands clear of noise and ripple, and is still far from wrapping.
CLEAR_TURN = 0.4
# Steps whose mean unit phasor is shorter than this show only noise.
SHOWS_DELAY = 0.5
# The phase is followed in blocks of this ratio of frequencies, with the delay of the last octave.
BLOCK_RATIO, BASELINE_RATIO = 1.1, 2
# In radians: a point further than this from where it was expected is passed over.
LARGEST_SURPRISE = np.pi / 2
# Relative: what the launches' ripple leaves of doubt in the delay of one octave.
DELAY_ERROR = 0.01
# As a size of the ratio: 40 dB down, a point may be noise, and says nothing of the steps.
WEAK = 0.01


def unit(values: Complex) -> Complex:
    """The phasors scaled to a size of 1. A zero stays zero."""
    return values / (np.abs(values) + 1e-300)


def is_even(frequency: Real) -> bool:
    """Whether a sweep is linear, but for a few points that are missing."""
    steps = np.diff(frequency)
    usual = _usual(steps)
    return bool(usual.mean() >= EVEN_SHARE and steps[usual].sum() >= (2 * EVEN_SHARE - 1) * steps.sum())


def sparse_points(frequency: Real) -> Mask:
    """The points of an uneven sweep whose neighbours are too far off to smooth them with."""
    if is_even(frequency):
        return np.zeros(len(frequency), dtype=bool)
    return np.gradient(np.log(frequency)) > np.log(BLOCK_RATIO)


def step_delay(frequency: Real, transmission: Complex) -> tuple[float, float]:
    """The delay that the finest telling steps show, and the period after which they would show the same."""
    steps, turns = np.diff(frequency), unit(transmission[1:] * transmission[:-1].conj())
    if not is_even(frequency) and (found := _delay_by_classes(steps, turns)):
        return found
    usual = _usual(steps)
    step = float(steps[usual].mean())
    return float(-np.angle(turns[usual].sum()) / (2 * np.pi * step)), 1 / step


def follow_phase(frequency: Real, ratio: Complex, delay: float) -> tuple[Real, float | None]:
    """The phase lag of `ratio`, followed upwards with the delay so far, and the frequency past which it is unsure.

    No one delay serves: a line's falls by several percent over a sweep, which is whole turns over a coarse step.
    """
    omega, size = 2 * np.pi * frequency, np.abs(ratio)
    phase = omega * delay
    start = slice(0, FEWEST_STEPS)
    phase -= np.angle((unit(ratio[start]) * np.exp(1j * phase[start])).sum())
    unsure_from, known, passed_over = None, np.zeros(len(frequency), dtype=bool), 0
    known[0] = True
    first = 1
    while first < len(frequency):
        block = slice(first, max(first + 1, int(np.searchsorted(frequency, BLOCK_RATIO * frequency[first]))))
        behind = np.flatnonzero(known)
        last, recent = behind[-1], behind[-FEWEST_STEPS:]
        delay = _recent_delay(omega[behind], phase[behind]) or delay
        expected = np.median(phase[recent] - delay * omega[recent]) + delay * omega[block]
        surprise = -np.angle(ratio[block] * np.exp(1j * expected))
        known[block] = np.abs(surprise) < LARGEST_SURPRISE
        phase[block] = np.where(known[block], expected + surprise, expected)

        passed_over = 0 if known[block].mean() > 0.5 else passed_over + 1
        loss_over_phase = min(1, abs(np.log(size[last] + 1e-30)) / max(abs(delay) * omega[last], 1e-30))
        # Causality lets the delay fall by about this share for each factor of e in frequency.
        delay_error = DELAY_ERROR + loss_over_phase * np.log(omega[first] / omega[last]) / 2
        doubt = delay_error * abs(delay) * (omega[first] - omega[last])
        is_lost = passed_over > 1 or (passed_over and block.stop == len(frequency))
        if unsure_from is None and size[first] > WEAK and (doubt > LARGEST_SURPRISE or is_lost):
            unsure_from = float(frequency[last])
        first = block.stop
    return phase, unsure_from


def _usual(steps: Real) -> Mask:
    departure = np.abs(steps / np.median(steps) - 1)
    return departure <= max(SAME_STEP, departure.min())


def _delay_by_classes(steps: Real, turns: Complex) -> tuple[float, float] | None:
    """The delay from ever coarser steps, until they turn the phase clearly. Finer ones count the turns of the next."""
    classes = np.floor(np.log(steps / steps.min()) / np.log(CLASS_RATIO))
    found, is_trusted = None, False
    for each in np.unique(classes):
        chosen = (classes == each) & (turns != 0)
        if chosen.sum() < FEWEST_STEPS:
            continue
        delay, period = found if found and is_trusted else (0.0, 1 / steps[chosen].mean())
        left = np.mean(turns[chosen] * np.exp(2j * np.pi * steps[chosen] * delay))
        if abs(left) < SHOWS_DELAY:
            continue
        delay -= np.angle(left) / (2 * np.pi * steps[chosen].mean())
        found = float(delay), float(period)
        turned = 2 * np.pi * abs(delay) * steps[chosen]
        if turned.mean() > CLEAR_TURN:
            break
        is_trusted = turned.sum() > CLEAR_TURN
    return found


def _recent_delay(omega: Real, phase: Real) -> float | None:
    """The slope of the phase over the last octave, or None if it turned too little there to tell."""
    start = min(int(np.searchsorted(omega, omega[-1] / BASELINE_RATIO)), len(omega) - FEWEST_STEPS)
    if start < 0:
        return None
    half = (len(omega) - start + 1) // 2
    lower, upper = slice(start, len(omega) - half), slice(start + half, None)
    rises = phase[upper] - phase[lower]
    return float(np.median(rises / (omega[upper] - omega[lower]))) if np.median(rises) > CLEAR_TURN else None

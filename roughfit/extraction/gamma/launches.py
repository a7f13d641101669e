"""The launches' loss and their differences, measured from the lines' own S-parameters."""

from dataclasses import replace

import numpy as np

from roughfit.extraction.differences import LAUNCH_FREQUENCY, MEASURED, LineDifferences, part_reflection
from roughfit.extraction.gamma.steps import step_delay
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Complex, Real

# A launch reflects most at the top of the band, and a trace's own impedance matters least there.
LOWEST_SHARE = 0.4
# In units of 1/bandwidth: a Hann window smears an echo by 2, so a trace of this delay parts its two launches.
SMEAR, SHORTEST_TRACE = 2, 3
# The points that a round trip of the longest line gets in each turn, when a fine sweep is thinned.
POINTS_PER_TURN = 4
FEWEST_POINTS = 20
# Parts that change together, and a feed's loss and delay, reflect nothing. This much is added for them.
UNSEEN_DIFFERENCE = 0.03
# In nepers at 40 GHz. Outside this range the data are uncorrected, and their reflections are not the launches'.
PLAUSIBLE_LOSS = (-0.03, 0.6)
# Even a probe's pads lose this much, whatever a line's errors leave of it.
LEAST_LOSS = 0.02


def measured_differences(frequency: Real, s: Complex, lengths: Real, measured: Propagation) -> LineDifferences:
    """The line differences, with the launches' from their reflections where these can be told from the traces'.

    `s` has the axes line, frequency, port, port, on the grid of `frequency`.
    """
    assumed = measured.differences
    top = min(frequency[-1], measured.resonance_onset)
    upper = (frequency >= LOWEST_SHARE * top) & (frequency <= top)
    if upper.sum() < FEWEST_POINTS:
        return assumed
    frequency, s = frequency[upper], s[:, upper]
    gamma = np.interp(frequency, measured.frequency, measured.gamma)
    shortest = int(np.argmin(lengths))
    loss = _launch_loss(frequency, s[shortest], gamma * lengths[shortest])
    if not PLAUSIBLE_LOSS[0] < loss < PLAUSIBLE_LOSS[1]:
        return assumed
    with_loss = replace(assumed, launch_loss=max(loss, LEAST_LOSS))

    trace_delays = lengths * np.median(gamma.imag / (2 * np.pi * frequency))
    spread = _reflection_spread(frequency, s, trace_delays)
    if spread is None:
        return with_loss
    relative = spread / part_reflection(frequency, top).mean()
    return replace(with_loss, launch=float(np.hypot(relative, UNSEEN_DIFFERENCE)), launch_source=MEASURED)


def _launch_loss(frequency: Real, s: Complex, trace: Complex) -> float:
    """The power that a line absorbs beyond its `trace`, whose γ·length is given, as nepers at 40 GHz."""
    with np.errstate(all="ignore"):
        absorbed = -np.log(np.abs(s[:, 1, 0]) ** 2 / (1 - np.abs(s[:, 0, 0]) ** 2)) / 2
    at_reference = (absorbed - trace.real) / np.sqrt(frequency / LAUNCH_FREQUENCY)
    return float(np.median(np.nan_to_num(at_reference, nan=np.inf)))


def _reflection_spread(frequency: Real, s: Complex, trace_delays: Real) -> float | None:
    """One standard deviation, from line to line, of the reflection that returns before the middle of any trace."""
    bandwidth = float(np.ptp(frequency))
    resolved = trace_delays > SHORTEST_TRACE / bandwidth
    if len(np.unique(trace_delays[resolved])) < 2:
        return None
    s, trace_delays = s[resolved], trace_delays[resolved]
    shortest = int(np.argmin(trace_delays))
    delay, period = step_delay(frequency, s[shortest, :, 1, 0])
    gate = delay % period
    round_trip = 2 * (gate + np.ptp(trace_delays))
    step = np.diff(frequency).max()
    if gate < trace_delays[shortest] / 2 or step * round_trip >= 1:
        return None  # The far launches' echoes would fold back into the gate.

    kept = slice(None, None, max(1, int(1 / (POINTS_PER_TURN * round_trip * step))))
    frequency, s = frequency[kept], s[:, kept]
    reflections = np.stack([s[..., 0, 0], s[..., 1, 1]], axis=1)
    window = np.sin(np.pi * (frequency - frequency[0]) / bandwidth) ** 2
    widths, time_step = np.gradient(frequency), 0.5 / bandwidth
    times = np.arange(-SMEAR / bandwidth, gate, time_step)
    transform = (window * widths)[:, None] * np.exp(2j * np.pi * np.outer(frequency, times))
    # By Parseval's theorem, the energy in the gate is the mean square of the gated reflection.
    energy = (reflections @ transform).var(axis=0, ddof=1).sum(axis=-1) * time_step
    return float(np.sqrt(energy.mean() / np.sum(window**2 * widths)))

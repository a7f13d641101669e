"""Time-domain reflectometry: each line's impedance, and whether the lines and their launches match."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import PASSED, SKIPPED, WARNING, CheckedLines, Finding
from roughfit.extraction.checks.step_response import MOST_HARMONICS, step_responses
from roughfit.models.basics import Real

# Relative. Two traces of one layer and panel differ by 1.5 % (one standard deviation) through their widths and
# their wander, so this is four of those.
LARGEST_IMPEDANCE_SPREAD = 0.06
# In reflection coefficient: 5 Ω in 50.
LARGEST_LAUNCH_DIFFERENCE = 0.05
# The record is this many one-way delays long if the steps allow, so that the reflections have died before it wraps.
RECORD, SHORTEST_RECORD = 24, 5
# The fewest harmonics that make a step response, and the fewest that a fine sweep is thinned to.
FEWEST_HARMONICS, FEWEST_AFTER_THINNING = 20, 200
# The sweep's missing low end can be rebuilt while it spans under this many turns of the round trip, and under this
# share of the sweep.
LARGEST_GAP, LARGEST_GAP_SHARE = 0.6, 0.1
# The responses are kept until a little after the far end's reflection: so many one-way delays and rise times.
SHOWN_DELAYS, SHOWN_RISES = 2.2, 4
# In rise times: the least one-way delay of a trace that has a level to read, and the least round trip of a launch.
SHORTEST_TRACE, SHORTEST_LAUNCH = 3, 1.5
# Of the trace's round trip: the middle part that is read, well away from both launches.
READ_SHARE = 0.4
# Of the shortest line's delay: what the launches are taken to have when the lengths are unknown.
ASSUMED_LAUNCH_SHARE = 0.4
# Keeps the impedance of an open or a short finite.
LARGEST_REFLECTION = 0.99


@dataclass(frozen=True)
class Tdr:
    """Step responses by line, end and round-trip time. The impedances are read in `window`."""

    time: Real
    reflection: Real
    reference: float
    rise: float
    launch_end: float
    window: tuple[float, float] | None
    impedances: Real

    @property
    def ohms(self) -> Real:
        """The step responses as impedances."""
        return _ohms(self.reflection, self.reference)

    @property
    def trace_start(self) -> float | None:
        """When the trace begins, after the near launch, or None if no trace could be read."""
        if self.window is None:
            return None
        start, end = self.window
        return (start + end) / 2 - (end - start) / (2 * READ_SHARE)


def reflectometry(checked: CheckedLines) -> Tdr | str:
    """The lines' step responses, or the reason that the data give none."""
    f, longest = checked.frequency, float(checked.delays.max())
    if not checked.is_corrected:
        return "the data are uncorrected"
    coarse = np.flatnonzero(np.diff(f) * SHORTEST_RECORD * longest > 1)
    if len(coarse):
        f = f[: coarse[0] + 1]
    if len(f) < FEWEST_HARMONICS or f[-1] < FEWEST_HARMONICS * np.diff(f).max() or longest <= 0:
        return "the frequency steps are too coarse"
    if f[0] * 2 * longest > LARGEST_GAP or f[0] > LARGEST_GAP_SHARE * f[-1]:
        return "the sweep starts too high"

    sweep_step = float(np.diff(f).max())
    wanted_step = min(1 / (RECORD * longest), f[-1] / FEWEST_AFTER_THINNING)
    step = sweep_step * max(1, int(wanted_step / sweep_step))
    s = checked.s[:, : len(f)]
    time, reflection = step_responses(f, np.stack([s[..., 0, 0], s[..., 1, 1]], axis=1), step, longest)
    rise = 1 / min(f[-1], MOST_HARMONICS * step)
    shown = time < SHOWN_DELAYS * longest + SHOWN_RISES * rise
    return _read_responses(checked, time[shown], reflection[..., shown], rise)


def _read_responses(checked: CheckedLines, time: Real, reflection: Real, rise: float) -> Tdr:
    """Read each trace's impedance from the step responses, and find where the launches end."""
    delays, traces = checked.delays, trace_delays(checked)
    reference = checked.lines.reference * (2 if checked.lines.ports else 1)
    readable = traces > SHORTEST_TRACE * rise
    impedances, window = np.full(len(traces), np.nan), None
    if readable.any():
        # A lossy line's reading climbs along it, so all are read over the middle of the shortest that is long enough.
        k = int(np.argmin(np.where(readable, traces, np.inf)))
        start, end = float(delays[k] - READ_SHARE * traces[k]), float(delays[k] + READ_SHARE * traces[k])
        inside = reflection[readable][..., (time >= start) & (time <= end)]
        impedances[readable] = _ohms(inside.mean(axis=(1, 2)), reference)
        window = (start, end)
    shortest = int(np.argmin(delays))
    # One rise time past the near launch's round trip, but two before the far launch shows.
    margin = min(rise, 2 * traces[shortest] - 2 * rise)
    launch_end = float(delays[shortest] - traces[shortest] + margin)
    return Tdr(time, reflection, reference, rise, launch_end, window, impedances)


def impedance(checked: CheckedLines, tdr: Tdr | str) -> Finding:
    """Check that the lines have one impedance. `tdr` is what `reflectometry` gave."""
    if isinstance(tdr, str):
        return Finding("TDR impedance", SKIPPED, tdr)
    if tdr.window is None:
        return Finding("TDR impedance", SKIPPED, "the lines are too short to resolve")
    low, high = int(np.nanargmin(tdr.impedances)), int(np.nanargmax(tdr.impedances))
    least, most = tdr.impedances[[low, high]]
    summary = f"{least:.1f} Ω" if f"{least:.1f}" == f"{most:.1f}" else f"{least:.1f} to {most:.1f} Ω"
    if checked.lines.ports:
        summary += ", differential"
    if most - least <= LARGEST_IMPEDANCE_SPREAD * least:
        return Finding("TDR impedance", PASSED, summary)
    message = (
        f"{checked.names[low]} has {least:.1f} Ω and {checked.names[high]} has {most:.1f} Ω, so they do not share one "
        "cross-section, and their difference is not the loss of either. Use lines from one layer and panel."
    )
    return Finding("TDR impedance", WARNING, summary, Notice("impedance-mismatch", message))


def launches(checked: CheckedLines, tdr: Tdr | str) -> Finding:
    """Check that the lines' launches reflect alike. `tdr` is what `reflectometry` gave."""
    if isinstance(tdr, str):
        return Finding("Launches", SKIPPED, tdr)
    if len(checked.s) < 2:
        return Finding("Launches", SKIPPED, "there is one line only")
    if tdr.launch_end < SHORTEST_LAUNCH * tdr.rise:
        return Finding("Launches", SKIPPED, "the lengths leave them too little delay to resolve")
    early = tdr.reflection[..., tdr.time <= tdr.launch_end]
    spread = np.ptp(early, axis=0)
    end, moment = np.unravel_index(np.argmax(spread), spread.shape)
    summary = f"alike within {2 * tdr.reference * spread.max():.1f} Ω"
    if spread.max() <= LARGEST_LAUNCH_DIFFERENCE:
        return Finding("Launches", PASSED, summary)
    at_worst = early[:, end, moment]
    first, second = sorted([int(at_worst.argmin()), int(at_worst.argmax())])
    side = "near" if end == 0 else "far"
    summary = f"differ by {2 * tdr.reference * spread.max():.1f} Ω"
    message = (
        f"The {side} launches of {checked.names[first]} and {checked.names[second]} {summary}, "
        f"{max(tdr.time[moment], 0) * 0.5e12:.0f} ps in, and what they do not share counts as the line's. Reseat and "
        "torque the connectors, and connect every line the same way round."
    )
    return Finding("Launches", WARNING, summary, Notice("launch-mismatch", message))


def trace_delays(checked: CheckedLines) -> Real:
    """Each line's delay without its launches."""
    if checked.measured is None:
        return checked.delays - ASSUMED_LAUNCH_SHARE * checked.delays.min()
    lengths = checked.lines.lengths
    return np.minimum(lengths * np.ptp(checked.delays) / np.ptp(lengths), checked.delays)


def _ohms(reflection: Real, reference: float) -> Real:
    bounded = np.clip(reflection, -LARGEST_REFLECTION, LARGEST_REFLECTION)
    return reference * (1 + bounded) / (1 - bounded)

"""Whether each line keeps one impedance along its length."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import PASSED, SKIPPED, WARNING, CheckedLines, Finding
from roughfit.extraction.checks.tdr import Tdr, trace_delays
from roughfit.models.basics import Real

TOPIC = "Uniformity"
# Relative: etching and weave move a trace's impedance by a few percent. Without lengths, it is unknown where the
# launches end, and part of one may be read as the trace.
LARGEST_CHANGE, LARGEST_CHANGE_WITHOUT_LENGTHS = 0.1, 0.16
# Each end reads the trace to a little past its middle. Beyond, the other end sees it better.
READ_SHARE = 0.65
# The reading starts so many rise times past the launch, and this share of its delay, since the two may differ.
SETTLING_RISES, LAUNCH_MARGIN = 2, 0.5
# In rise times: a running median that removes what is left of a pad's or a via's echo, and the least to read.
SMOOTHING_RISES, SHORTEST_READING = 3, 4
# The climb that loss causes is measured over this part of the reading at a time.
CLIMB_PARTS = 8


class Change(NamedTuple):
    """How much a line's impedance changes, as a share of it, and its lowest and highest reading in ohms."""

    share: float
    lowest: float
    highest: float
    line: int


def uniformity(checked: CheckedLines, tdr: Tdr | str) -> Finding:
    """Check that no line changes its impedance along its trace. `tdr` is what `reflectometry` gave."""
    if isinstance(tdr, str):
        return Finding(TOPIC, SKIPPED, tdr)
    changes = []
    for line, (ohms, delay, trace) in enumerate(zip(tdr.ohms, checked.delays, trace_delays(checked), strict=True)):
        # The way to the trace and back takes as long as both launches one way.
        launch = delay - trace
        start, end = (1 + LAUNCH_MARGIN) * launch + SETTLING_RISES * tdr.rise, launch + 2 * READ_SHARE * trace
        if end - start > SHORTEST_READING * tdr.rise:
            width = round(SMOOTHING_RISES * tdr.rise / (tdr.time[1] - tdr.time[0]))
            readings = median_filter(ohms[:, (tdr.time >= start) & (tdr.time <= end)], (1, width), mode="mirror")
            changes.append(Change(_change(readings), float(readings.min()), float(readings.max()), line))
    if not changes:
        return Finding(TOPIC, SKIPPED, "the lines are too short to resolve")
    worst = max(changes)
    if worst.share <= (LARGEST_CHANGE if checked.measured else LARGEST_CHANGE_WITHOUT_LENGTHS):
        return Finding(TOPIC, PASSED, f"each line is even within {worst.share * 100:.1f} %")
    summary = f"{checked.names[worst.line]} runs from {worst.lowest:.1f} to {worst.highest:.1f} Ω"
    message = (
        f"{summary} along its length, so it has no one cross-section, and no one loss or delay per length. Look for a "
        "change of width or layer, or a gap in a plane, and use lines that are uniform between their launches."
    )
    return Finding(TOPIC, WARNING, summary, Notice("non-uniform", message))


def _change(readings: Real) -> float:
    """The largest relative change in the readings from a line's two ends that its loss does not explain.

    Loss makes the reading climb steadily, and alike from both ends.
    """
    logs = np.log(readings)
    position = np.linspace(0, 1, logs.shape[1])
    lag = max(1, logs.shape[1] // CLIMB_PARTS)
    # A median, since a step would pass for a climb in a fitted line.
    climb = np.median(logs[:, lag:] - logs[:, :-lag]) / position[lag]
    return float(np.expm1(np.ptp(logs - max(climb, 0) * position)))

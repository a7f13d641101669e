"""Whether the files agree with their stated lengths, with their repeats, and with having been measured."""

from typing import NamedTuple

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import (
    NOTE,
    PASSED,
    SKIPPED,
    WARNING,
    CheckedLines,
    Finding,
    decibels,
    robust_means,
)
from roughfit.models.basics import LIGHT_SPEED

# From foam-like PTFE microstrip to ceramic-filled stripline.
USUAL_DK_EFF = (1.4, 12.0)
# A stated Dk is only a starting value, so it takes a factor like that of a mistyped length to object.
LARGEST_DK_FACTOR = 1.7
# A line with its launches cannot be faster than its trace alone, but for this share and these seconds of error.
LARGEST_DELAY_SHORTFALL, DELAY_ERROR = 0.05, 5e-12
# A thru calibration leaves the shortest line under this share of its delay, whatever its length.
CALIBRATED_AWAY = 0.02
# Remaking a connection changes a line's loss and its delay by up to a fixed amount plus a share of each.
LARGEST_REPEAT_DB, LARGEST_REPEAT_SHARE = 0.1, 0.02
LARGEST_REPEAT_DELAY, LARGEST_REPEAT_DELAY_SHARE = 1e-12, 0.002
# Few and wide, so that the ripple of two sets of launches averages out.
REPEAT_BLOCKS = 8
# In nepers over the span: γ with less noise than this was simulated.
NOISELESS = 1e-4
# The warnings of the solve for γ that cast doubt on the lengths.
LENGTH_WARNINGS = ("length-mismatch", "coarse-sweep", "phase-branch")
_CHECK_LENGTHS = "Check each length, its unit, and the files' frequency unit."


class RepeatDifference(NamedTuple):
    """How two measurements of one length differ. Their `severity` is 1 at the limit, and they sort by it."""

    severity: float
    loss_db: float
    delay: float
    first: int
    second: int


def lengths(checked: CheckedLines, expected_dk_eff: float | None) -> Finding:
    """Check that the stated lengths and the measured delays give a believable Dk_eff."""
    if checked.measured is None:
        return Finding("Lengths", SKIPPED, "it takes two lines with their lengths")
    stated, short = checked.lines.lengths, int(np.argmin(checked.lines.lengths))
    delay_per_metre = np.ptp(checked.delays) / np.ptp(stated)
    dk_eff = (delay_per_metre * LIGHT_SPEED) ** 2
    summary = f"the delays give Dk_eff = {dk_eff:.2f}"
    for notice in checked.measured.notices:
        if notice.code in LENGTH_WARNINGS:
            return Finding("Lengths", WARNING, f"{summary}, but not beyond doubt", notice)
    trace, whole = stated[short] * delay_per_metre, checked.delays[short]
    is_too_fast = CALIBRATED_AWAY * trace < whole < (1 - LARGEST_DELAY_SHORTFALL) * trace - DELAY_ERROR
    if expected_dk_eff and abs(np.log(dk_eff / expected_dk_eff)) > np.log(LARGEST_DK_FACTOR):
        cause = f"where the stated dk means about {expected_dk_eff:.2f}. {_CHECK_LENGTHS}"
    elif not expected_dk_eff and not USUAL_DK_EFF[0] <= dk_eff <= USUAL_DK_EFF[1]:
        cause = f"which few boards have. {_CHECK_LENGTHS} If it is right, state dk in [dielectric]."
    elif checked.is_corrected and is_too_fast:
        cause = (
            f"at which {checked.names[short]} would take {trace * 1e12:.0f} ps, but it takes {whole * 1e12:.0f} ps "
            f"with its launches. {_CHECK_LENGTHS} If a calibration or port extension took part of the trace, all is "
            "well."
        )
    else:
        return Finding("Lengths", PASSED, summary)
    message = f"The lengths and delays give Dk_eff = {dk_eff:.2f}, {cause}"
    return Finding("Lengths", WARNING, summary, Notice("delay-mismatch", message))


def repeats(checked: CheckedLines) -> list[Finding]:
    """Check that measurements of one length agree, if there are any."""
    if checked.measured is None:
        return []
    stated = list(checked.lines.lengths)
    differences = [
        _repeat_difference(checked, stated.index(length), k) for k, length in enumerate(stated) if length in stated[:k]
    ]
    if not differences:
        return []
    worst = max(differences)
    figures = f"{worst.loss_db:.2f} dB and {worst.delay * 1e12:.2f} ps"
    if worst.severity <= 1:
        return [Finding("Repeats", PASSED, f"agree within {figures}")]
    message = (
        f"{checked.names[worst.first]} and {checked.names[worst.second]} have the same length but differ by {figures}, "
        "and both were used. Reseat the connectors and measure again, or remove the odd one."
    )
    return [Finding("Repeats", WARNING, f"differ by {figures}", Notice("repeats-differ", message))]


def _repeat_difference(checked: CheckedLines, first: int, second: int) -> RepeatDifference:
    usable = checked.usable(first, second)
    one, other = checked.s[first, usable, 1, 0], checked.s[second, usable, 1, 0]
    one_db, other_db = decibels(np.abs(one)), decibels(np.abs(other))
    loss = float(np.abs(robust_means(one_db - other_db, REPEAT_BLOCKS)).max())
    phase = np.unwrap(np.angle(one * other.conj()))
    delay = abs(float(np.median(phase / (2 * np.pi * checked.frequency[usable]))))
    allowed_loss = LARGEST_REPEAT_DB + LARGEST_REPEAT_SHARE * np.ptp(robust_means(one_db))
    allowed_delay = LARGEST_REPEAT_DELAY + LARGEST_REPEAT_DELAY_SHARE * checked.delays[first]
    severity = float(max(loss / allowed_loss, delay / allowed_delay))
    return RepeatDifference(severity, loss, delay, first, second)


def terms(checked: CheckedLines) -> Finding:
    """Check that the reverse terms are not copies of the forward ones, as a one-path analyser may save them."""
    s = checked.s
    copied = ((s[..., 0, 0] == s[..., 1, 1]) & (s[..., 0, 1] == s[..., 1, 0])).all(axis=1)
    if not copied.any():
        return Finding("Terms", PASSED, "all were measured")
    summary = "S22 and S12 are copies of S11 and S21"
    if checked.measured is None or np.median(checked.measured.noise) * checked.measured.span < NOISELESS:
        return Finding("Terms", NOTE, f"{summary}, as in a simulation")
    message = (
        f"{checked.listing(copied)}: {summary}, so one direction was not measured, and any difference between the two "
        "launches counts as the line's. Measure both directions."
    )
    return Finding("Terms", WARNING, summary, Notice("unmeasured-terms", message))

"""Whether the files agree with their stated lengths, with their repeats, and with having been measured."""

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import NOTE, PASSED, SKIPPED, WARNING, Bench, Finding, decibels, steady
from roughfit.models.basics import LIGHT_SPEED

# From foam-like PTFE microstrip to ceramic-filled stripline.
USUAL_DK_EFF = (1.4, 12.0)
# A stated Dk is only a starting value, so it takes a factor like that of a mistyped length to object.
LARGEST_DK_FACTOR = 1.7
LARGEST_DELAY_SHORTFALL = 0.05
LARGEST_REPEAT_DB, LARGEST_REPEAT_SHARE, LARGEST_REPEAT_DELAY = 0.1, 0.02, 1e-12
_CHECK_LENGTHS = "Check each length, its unit, and the files' frequency unit."


def lengths(bench: Bench, expected_dk_eff: float | None) -> Finding:
    if bench.measured is None:
        return Finding("Lengths", SKIPPED, "it takes two lines with their lengths")
    stated, short = bench.lines.lengths, int(np.argmin(bench.lines.lengths))
    slowness = np.ptp(bench.delays) / np.ptp(stated)
    dk_eff = (slowness * LIGHT_SPEED) ** 2
    summary = f"the delays give Dk_eff = {dk_eff:.2f}"
    for notice in bench.measured.notices:
        if notice.code in ("length-mismatch", "coarse-sweep", "phase-branch"):
            return Finding("Lengths", WARNING, f"{summary}, but not beyond doubt", notice)
    trace, whole = stated[short] * slowness, bench.delays[short]
    if expected_dk_eff and abs(np.log(dk_eff / expected_dk_eff)) > np.log(LARGEST_DK_FACTOR):
        cause = f"where the stated dk means about {expected_dk_eff:.2f}. {_CHECK_LENGTHS}"
    elif not expected_dk_eff and not USUAL_DK_EFF[0] <= dk_eff <= USUAL_DK_EFF[1]:
        cause = f"which few boards have. {_CHECK_LENGTHS} If it is right, state dk in [dielectric]."
    # A thru calibration leaves the shortest line no delay at all, whatever its length.
    elif bench.is_corrected and 0.02 * trace < whole < (1 - LARGEST_DELAY_SHORTFALL) * trace - 5e-12:
        cause = (
            f"at which {bench.names[short]} would take {trace * 1e12:.0f} ps, but it takes {whole * 1e12:.0f} ps with "
            f"its launches. {_CHECK_LENGTHS} If a calibration or port extension took part of the trace, all is well."
        )
    else:
        return Finding("Lengths", PASSED, summary)
    message = f"The lengths and delays give Dk_eff = {dk_eff:.2f}, {cause}"
    return Finding("Lengths", WARNING, summary, Notice("delay-mismatch", message))


def repeats(bench: Bench) -> list[Finding]:
    """How well measurements of one length agree, if there are any."""
    stated = bench.lines.lengths
    pairs = [(int(np.argmax(stated == length)), k) for k, length in enumerate(stated) if length in stated[:k]]
    if bench.measured is None or not pairs:
        return []
    gaps = []
    for a, b in pairs:
        sound = bench.sound(a, b)
        first, second = bench.s[a, sound, 1, 0], bench.s[b, sound, 1, 0]
        loss = float(np.abs(steady(decibels(np.abs(first)) - decibels(np.abs(second)), 8)).max())
        delay = abs(float(np.median(np.unwrap(np.angle(first * second.conj())) / (2 * np.pi * bench.frequency[sound]))))
        allowed = LARGEST_REPEAT_DB + LARGEST_REPEAT_SHARE * np.ptp(steady(decibels(np.abs(first))))
        gaps.append((max(loss / allowed, delay / (LARGEST_REPEAT_DELAY + 0.002 * bench.delays[a])), loss, delay, a, b))
    excess, loss, delay, a, b = max(gaps)
    figures = f"{loss:.2f} dB and {delay * 1e12:.2f} ps"
    if excess <= 1:
        return [Finding("Repeats", PASSED, f"agree within {figures}")]
    message = (
        f"{bench.names[a]} and {bench.names[b]} have the same length but differ by {figures}, and both were used. "
        "Reseat the connectors and measure again, or remove the odd one."
    )
    return [Finding("Repeats", WARNING, f"differ by {figures}", Notice("repeats-differ", message))]


def terms(bench: Bench) -> Finding:
    """A one-path analyser may save the forward terms a second time as the reverse ones."""
    s = bench.s
    copied = ((s[..., 0, 0] == s[..., 1, 1]) & (s[..., 0, 1] == s[..., 1, 0])).all(axis=1)
    if not copied.any():
        return Finding("Terms", PASSED, "all were measured")
    summary = "S22 and S12 are copies of S11 and S21"
    if bench.measured is None or np.median(bench.measured.noise) * bench.measured.span < 1e-4:
        return Finding("Terms", NOTE, f"{summary}, as in a simulation")
    message = (
        f"{bench.listing(copied)}: {summary}, so one direction was not measured, and any difference between the two "
        "launches counts as the line's. Measure both directions."
    )
    return Finding("Terms", WARNING, summary, Notice("unmeasured-terms", message))

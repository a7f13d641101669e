"""Refusals and warnings for measurements that would give a confident wrong γ."""

from collections.abc import Sequence

import numpy as np
import skrf
from scipy.ndimage import median_filter

from roughfit.errors import InputError, Notice, hertz
from roughfit.extraction.gamma.alignment import FEWEST_POINTS
from roughfit.extraction.gamma.branch import PLAUSIBLE_DK, Seed
from roughfit.models.basics import LIGHT_SPEED, Complex, Mask, Real

# In metres: lengths closer than this are one length, rounded differently.
SMALLEST_SPAN = 1e-5
# Most boards lie in this range, so a guess at a unit must land in it.
COMMON_DK_EFF = (2.0, 5.0)
# A refractive index, or a loss in nepers, this far below zero is no noise: the longer line is the shorter.
SWAPPED_INDEX, SWAPPED_LOSS = -0.3, -0.1
# As log ratios of Dk_eff to the stated one. Within the first, the statement confirms turns that the steps hide, even
# if a mistaken unit would explain them too. Within the second, it does so where no unit would.
CONFIRMS_DESPITE_UNIT, CONFIRMS_TURNS = 0.06, 0.3
# In turns at 0 Hz: halfway to where the count of turns is a toss-up.
LARGEST_INTERCEPT = 0.25
# In nepers over the span: launches that differ can give this much gain, but no line can.
LARGEST_GAIN = 0.03
# In radians over the span: a slip is half a turn or more, and the ripple of launches far less than this.
LARGEST_PHASE_JUMP = 1.5
# A gain or a jump counts if it is this many times the noise, after a running median of so many points.
CLEAR_OF_NOISE, SMOOTHING_WINDOW = 5, 5
# What a length was written in, what it was meant in, and how many times too long that makes it.
UNIT_SLIPS = (
    ("in", "mm", 25.4),
    ("mm", "in", 1 / 25.4),
    ("cm", "mm", 10.0),
    ("mm", "cm", 0.1),
    ("in", "cm", 2.54),
    ("cm", "in", 1 / 2.54),
    ("mm", "mil", 1e3 / 25.4),
    ("mil", "mm", 25.4e-3),
)


def check_lines(networks: Sequence[skrf.Network], lengths: Sequence[float]) -> None:
    """Refuse lines that do not have at least two different lengths."""
    if len(networks) != len(lengths):
        raise InputError(f"there are {len(networks)} files but {len(lengths)} lengths. Give one length a file.")
    if len(networks) < 2:
        raise InputError("removing the launches takes two lines or more. Add another length of the same trace.")
    if not np.isfinite(lengths).all() or np.ptp(lengths) < SMALLEST_SPAN:
        raise InputError("all lines have the same length. Give each its own, with its unit.")


def check_networks(networks: Sequence[skrf.Network], names: Sequence[str]) -> None:
    """Refuse networks that are not all two-ports or all four-ports, or whose numbers are unusable."""
    for network, name in zip(networks, names, strict=True):
        if network.nports not in (2, 4) or network.nports != networks[0].nports:
            raise InputError(
                f"{name} is a {network.nports}-port file. Save every line as a two-port (.s2p), or every pair as "
                "a four-port (.s4p). If a file holds several lines, give each [[line]] its 'ports'."
            )
        if not (np.isfinite(network.s).all() and len(network.f) and (np.diff(network.f, prepend=-1) > 0).all()):
            raise InputError(f"{name} holds NaN or frequencies that do not rise. Read it with read_network.")


def check_seed(seed: Seed, span: float, short: str, long: str, expected_dk: float | None) -> list[Notice]:
    """Refuse, or warn of, a delay between the lines named `short` and `long` that does not fit their lengths."""
    _check_delay(seed, span, short, long)
    dk_eff = (seed.delay * LIGHT_SPEED / span) ** 2
    # Lengths that are too large by their unit look just like steps that hide whole turns of the phase.
    hides_turns = seed.shown_delay > 0 and seed.delay > 2 * seed.shown_delay
    dk_mismatch = abs(np.log(dk_eff / expected_dk)) if expected_dk else np.inf
    if hides_turns and dk_mismatch > CONFIRMS_DESPITE_UNIT and (slip := _unit_slip(seed.shown_delay, span)):
        raise InputError(
            f"{long} and {short} differ by {seed.shown_delay * 1e12:.4g} ps of delay, far too little for "
            f"{span * 1e3:.4g} mm of length.{slip} Correct the lengths, or if they are right, measure with finer steps."
        )
    notices = []
    if hides_turns and dk_mismatch > CONFIRMS_TURNS and not seed.other_delay:
        message = (
            f"The phase shows {seed.shown_delay * 1e12:.4g} ps between {short} and {long}, and their lengths fit only "
            "if the frequency steps hide whole turns, as was assumed. Check the lengths and their units, and measure "
            "with finer steps."
        )
        notices.append(Notice("coarse-sweep", message))
    if seed.other_delay:
        message = (
            f"The frequency steps are too coarse to count the turns of the phase: Dk_eff could be {dk_eff:.3g}, "
            f"as used here, or {(seed.other_delay * LIGHT_SPEED / span) ** 2:.3g}. Measure with finer steps, "
            "or state the rough dk in [dielectric]."
        )
        notices.append(Notice("coarse-sweep", message))
    if abs(seed.intercept) > LARGEST_INTERCEPT:
        message = (
            "The phase does not extrapolate to zero at 0 Hz, so its count of turns, and with it Dk, is unsure. "
            "Start the sweep lower, and check that no line has a reversed or different launch."
        )
        notices.append(Notice("phase-branch", message))
    return notices


def _check_delay(seed: Seed, span: float, short: str, long: str) -> None:
    """Refuse a delay that is negative, or that no board gives over this length."""
    index = seed.delay * LIGHT_SPEED / span
    if index < SWAPPED_INDEX or (index > 0 and np.median(seed.exponent.real) < SWAPPED_LOSS):
        raise InputError(
            f"{long} is listed as longer than {short}, but has less delay or loss. "
            "The lengths are swapped: check which length belongs to which file."
        )
    if index < 0 or not PLAUSIBLE_DK[0] <= index**2 <= PLAUSIBLE_DK[1]:
        raise InputError(
            f"{long} and {short} differ by {abs(seed.delay) * 1e12:.4g} ps of delay, which over {span * 1e3:.4g} mm of "
            f"length means Dk_eff = {index**2:.3g}. No board gives that. Check the lengths, their units, each file's "
            f"frequency unit, and that the files are of different lines.{_unit_slip(seed.delay, span)}"
        )


def _unit_slip(delay: float, span: float) -> str:
    """A sentence that names the mistaken unit, if one explains the delay."""
    for written, meant, factor in UNIT_SLIPS:
        dk_eff = (delay * LIGHT_SPEED * factor / span) ** 2
        if COMMON_DK_EFF[0] <= dk_eff <= COMMON_DK_EFF[1]:
            return f" If '{meant}' was meant where '{written}' is written, Dk_eff is {dk_eff:.3g}."
    return ""


def check_solved(solved: Mask, names: Sequence[str]) -> None:
    """Refuse lines that have a solution at too few points."""
    if solved.sum() < FEWEST_POINTS:
        raise InputError(f"{', '.join(names)} give no propagation constant. Check that each line transmits.")


def check_steps(seed: Seed, top: float) -> list[Notice]:
    """Warn of steps that grow too coarse below the `top` of the band."""
    if seed.unsure_from is None or seed.unsure_from >= top:
        return []
    message = (
        f"Above {hertz(seed.unsure_from)} the frequency steps grow too coarse to be sure of the turns of the "
        "phase. Measure with a linear sweep, or fit below there."
    )
    return [Notice("coarse-sweep", message)]


def check_gamma(frequency: Real, gamma: Complex, noise: Real, span: float, top: float = np.inf) -> list[Notice]:
    """Warn of what no line has, below the `top` of the band: a gain, or a jump in Dk_eff."""
    loss, phase_per_hertz, error = (
        median_filter(values * span, SMOOTHING_WINDOW, mode="nearest")
        for values in (gamma.real, gamma.imag / frequency, noise)
    )
    notices = []
    allowance = np.where(frequency <= top, CLEAR_OF_NOISE * error, np.inf)
    gains = frequency[loss < -(LARGEST_GAIN + allowance)]
    if len(gains):
        message = (
            f"The loss is negative between {hertz(gains[0])} and {hertz(gains[-1])}, which no line's is. The launches "
            "differ, the calibration drifted, or the steps are too coarse there. Measure again, or fit elsewhere."
        )
        notices.append(Notice("negative-loss", message))
    # At the lower frequency of each step: near 0 Hz resistance makes the delay long, though the phase is slight.
    jumps = np.abs(np.diff(phase_per_hertz)) * frequency[:-1]
    # Causality lets the delay fall over a step by about what the loss says.
    dispersion = np.abs(loss[1:]) * np.log(frequency[1:] / frequency[:-1])
    jumped = frequency[1:][jumps > LARGEST_PHASE_JUMP + dispersion + allowance[1:]]
    if len(jumped):
        message = (
            f"Dk_eff jumps at {hertz(jumped[0])}, so the count of the phase's turns is unsure from there on. "
            "Measure with finer steps, or fit below there."
        )
        notices.append(Notice("dk-jump", message))
    return notices

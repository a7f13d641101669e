"""Refusals and warnings for measurements that would give a confident wrong γ."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import skrf

from roughfit.extraction.alignment import FEWEST_POINTS
from roughfit.extraction.branch import PLAUSIBLE_DK, Seed
from roughfit.models.basics import LIGHT_SPEED, Complex, Mask, Real
from roughfit.problems import InputError, Notice

TERMS = {"S11": (0, 0), "S21": (1, 0), "S12": (0, 1), "S22": (1, 1)}
SMALLEST_SPAN = 1e-5


def check_lines(networks: Sequence[skrf.Network], lengths: Sequence[float], names: Sequence[str]) -> None:
    """There are networks of one kind, of at least two lengths."""
    if len(networks) != len(lengths):
        raise InputError(f"there are {len(networks)} files but {len(lengths)} lengths. Give one length a file.")
    if len(networks) < 2:
        raise InputError("removing the launches takes two lines or more. Add another length of the same trace.")
    if not np.isfinite(lengths).all() or np.ptp(lengths) < SMALLEST_SPAN:
        raise InputError("all lines have the same length. Give each its own, with its unit.")
    for network, name in zip(networks, names, strict=True):
        if network.nports not in (2, 4) or network.nports != networks[0].nports:
            raise InputError(
                f"{name} is a {network.nports}-port file. Save every line as a two-port (.s2p), or every pair as "
                "a four-port (.s4p)."
            )
        if not (np.isfinite(network.s).all() and len(network.f) and (np.diff(network.f, prepend=-1) > 0).all()):
            raise InputError(f"{name} holds NaN or frequencies that do not rise. Read it with read_network.")


def check_terms(s: Complex, lengths: Real, names: Sequence[str]) -> None:
    """Every term was measured, and no measurement stands for two lengths."""
    for matrix, name in zip(s, names, strict=True):
        # An ideal simulated line has no reflections at all, which is no fault.
        constant = [term for term, (i, j) in TERMS.items() if np.ptp(np.abs(matrix[:, i, j] - matrix[0, i, j])) == 0]
        absent = [term for term in ("S21", "S12") if np.mean(np.abs(matrix[(..., *TERMS[term])]) < 1e-9) > 0.9]
        is_ideal_thru = len(constant) == len(TERMS) and abs(matrix[0, 1, 0]) == abs(matrix[0, 0, 1]) == 1
        is_ideal = is_ideal_thru or (constant == ["S11", "S22"] and np.abs(s[..., (0, 1), (0, 1)]).max() < 1e-9)
        if absent or (constant and not is_ideal):
            raise InputError(
                f"{name}: {' and '.join(sorted({*constant, *absent}))} never change, so they were not measured. "
                "Measure all four terms with a full two-port calibration, not one path."
            )
    for a, b in combinations(range(len(s)), 2):
        if lengths[a] != lengths[b] and np.allclose(s[a, :, 1, 0], s[b, :, 1, 0], rtol=1e-5, atol=0):
            raise InputError(
                f"{names[a]} and {names[b]} hold the same data but have different lengths. "
                "One file was saved or listed twice: check which line each holds."
            )


def check_seed(seed: Seed, span: float, short: str, long: str) -> list[Notice]:
    """The delay between the longest and the shortest line fits their lengths."""
    index = seed.delay * LIGHT_SPEED / span
    delay = f"{abs(seed.delay) * 1e12:.4g} ps"
    if index < -0.3 or (index > 0 and np.median(seed.exponent.real) < -0.1):
        raise InputError(
            f"{long} is listed as longer than {short}, but has less delay or loss. "
            "The lengths are swapped: check which length belongs to which file."
        )
    if not PLAUSIBLE_DK[0] <= index * abs(index) <= PLAUSIBLE_DK[1]:
        raise InputError(
            f"{long} and {short} differ by {delay} of delay, which over {span * 1e3:.4g} mm of length means "
            f"Dk_eff = {index**2:.3g}. No board gives that. Check the lengths, their units, each file's "
            "frequency unit, and that the files are of different lines."
        )
    notices = []
    if seed.other_delay:
        message = (
            f"The frequency steps are too coarse to count the turns of the phase: Dk_eff could be {index**2:.3g}, "
            f"as used here, or {(seed.other_delay * LIGHT_SPEED / span) ** 2:.3g}. Measure with finer steps, "
            "or state the rough dk in [dielectric]."
        )
        notices.append(Notice("coarse-sweep", message))
    if abs(seed.intercept) > 0.25:
        message = (
            "The phase does not extrapolate to zero at 0 Hz, so its count of turns, and with it Dk, is unsure. "
            "Start the sweep lower, and check that no line has a reversed or different launch."
        )
        notices.append(Notice("phase-branch", message))
    return notices


def check_solved(solved: Mask, names: Sequence[str]) -> None:
    """Enough points have a solution."""
    if solved.sum() < FEWEST_POINTS:
        raise InputError(f"{', '.join(names)} give no propagation constant. Check that each line transmits.")


def check_lengths(
    gamma: Complex, noise: Real, misses: Complex, lengths: Real, deviations: Real, names: Sequence[str]
) -> list[Notice]:
    """With three lines or more, each line's delay agrees with its length."""
    weights = (gamma.imag / noise) ** 2
    clear = weights >= np.median(weights)
    errors = np.median(misses.imag[:, clear] / gamma.imag[clear], axis=1)
    worst = int(np.argmax(np.abs(errors)))
    listing = ", ".join(f"{name} by {error * 1e3:+.2f} mm" for name, error in zip(names, errors, strict=True))
    # Misses wrap around once they pass half a turn, and then only their scatter shows them.
    if abs(errors[worst]) > max(0.02 * np.ptp(lengths), 6 * deviations.max()) or (
        np.median(np.abs(misses.imag[:, clear]).max(axis=0)) > 0.5
    ):
        raise InputError(
            f"the delays of {', '.join(names)} do not grow in step with their lengths. "
            "Check which length belongs to which file, and each length's unit."
        )
    if abs(errors[worst]) > max(0.002 * np.ptp(lengths), 3 * deviations.max()):
        message = (
            f"The lines' delays miss their stated lengths: {listing}. Measure the lengths and reseat the launches."
        )
        return [Notice("length-mismatch", message)]
    return []

"""Lines whose delays are not quite in step with their stated lengths. It takes three lengths to show one."""

from collections.abc import Sequence

import numpy as np

from roughfit.errors import InputError, Notice
from roughfit.extraction.gamma.steps import unit
from roughfit.models.basics import Complex, Real

# Relative: lines of one panel differ by 0.2 % in Dk, and so by half of that in delay.
DELAY_SCATTER = 0.001
# A length is wrong, or doubtful, if its delay misses by both this share of the span and this many of its deviations.
WRONG_SHARE, WRONG_DEVIATIONS = 0.05, 6
DOUBTFUL_SHARE, DOUBTFUL_DEVIATIONS = 0.002, 3
# However small the span, a laminate can put a line's delay off by this share of the longest one's.
POSSIBLE_SHARE = 0.02
# In radians. Residuals wrap around once they pass half a turn, and then only their size shows a wrong length.
LARGEST_PHASE_RESIDUAL = 0.5
# In radians at the top of the sweep: the solve for γ takes a miss below this in its stride.
HARMLESS_MISS = 0.25
# Misses are searched up to this many times a wrong one, in steps of this many radians, at no more than so many points.
SEARCH_REACH, SEARCH_STEP, SEARCH_POINTS = 3, 0.1, 200
# Bounds the work for a length that is absurd for its sweep.
MOST_TRIALS = 2001
# Of the lines' misses: the odd one is plain if the others then agree this much better than without any other.
CLEARLY_ODD = 0.5


def electrical_lengths(through: Complex, beta: Real, lengths: Real) -> Real:
    """The lengths that the lines' delays show, on the scale of the stated ones, or these if they are near enough.

    `through` is each line's S21, and `beta` a rough phase constant. A miss of 1 % can be half a turn of phase, at which
    the solve for γ would take one wave for the other.
    """
    distinct, trace = np.unique(lengths, return_inverse=True)
    if len(distinct) < 3:
        return lengths
    points = slice(None, None, len(beta) // SEARCH_POINTS + 1)
    through, beta, shortest = through[:, points], beta[points], np.argmin(lengths)
    reach, top = SEARCH_REACH * _wrong_miss(lengths), np.abs(beta).max()
    trials = np.linspace(-reach, reach, min(MOST_TRIALS, 2 * int(reach * top / SEARCH_STEP) + 3))
    left = unit(through * through[shortest].conj()) * np.exp(1j * np.outer(lengths - lengths[shortest], beta))
    misses = trials[(left @ np.exp(1j * np.outer(beta, trials))).real.argmax(axis=1)]
    shown = lengths + (np.bincount(trace, misses) / np.bincount(trace))[trace]
    _, scale = np.polynomial.polynomial.polyfit(lengths, shown, 1)
    misses = _off_the_line(lengths) @ shown / scale
    return lengths + misses if np.abs(misses).max() * top > HARMLESS_MISS else lengths


def length_misses(gamma: Complex, noise: Real, residuals: Complex, names: Sequence[str]) -> Real:
    """By how many metres each line's delay passes that of the length which it was solved with."""
    weights = (gamma.imag / noise) ** 2
    clear = weights >= np.median(weights)
    phase_residuals = residuals.imag[:, clear]
    if np.median(np.abs(phase_residuals).max(axis=0)) > LARGEST_PHASE_RESIDUAL:
        raise _out_of_step(names)
    return np.median(phase_residuals / gamma.imag[clear], axis=1)


def check_lengths(misses: Real, lengths: Real, deviations: Real, names: Sequence[str]) -> tuple[Real, list[Notice]]:
    """Refuse, or warn of, delays that miss the lengths by more than their tolerances allow.

    Returns the deviations of the lengths, widened to take in such a miss.
    """
    projector, span = _off_the_line(lengths), np.ptp(lengths)
    allowed = np.hypot(deviations, DELAY_SCATTER * lengths)
    expected = np.sqrt(projector**2 @ allowed**2)
    if (np.abs(misses) <= np.maximum(DOUBTFUL_SHARE * span, DOUBTFUL_DEVIATIONS * expected)).all():
        return deviations, []
    # What each line would be off by if all the others were right, and what that would leave unexplained.
    freedom = projector.diagonal()
    alone = np.divide(misses, freedom, out=np.zeros_like(misses), where=freedom > 1e-9)
    unexplained = np.linalg.norm(misses[:, None] - projector * alone, axis=0)
    best, second = np.argsort(unexplained)[:2]
    is_plain = len(lengths) > 3 and unexplained[best] < CLEARLY_ODD * unexplained[second]
    if (np.abs(misses) > np.maximum(_wrong_miss(lengths), WRONG_DEVIATIONS * expected)).any():
        raise _out_of_step(names, f", first of all that of {names[best]}" if is_plain else "")

    widened = deviations.copy()
    if is_plain:
        widened[best] = max(deviations[best], abs(alone[best]))
        fault = f"{names[best]} is the odd line: its delay is that of {alone[best] * 1e3:+.2f} mm more length"
    elif len(lengths) == 3:
        widened = np.maximum(deviations, np.abs(alone) / np.sqrt(3))
        suspects = [k for k in np.argsort(np.abs(alone) / allowed) if alone[k]]
        first, *others = (f"{names[k]} by {alone[k] * 1e3:+.2f} mm" for k in suspects)
        fault = f"most likely {first}, or else {' or '.join(others)}. A fourth line would tell which"
    else:
        widened = np.maximum(deviations, np.abs(alone))
        fault = ", ".join(f"{name} by {miss * 1e3:+.2f} mm" for name, miss in zip(names, misses, strict=True))
    message = (
        f"The lines' delays miss their stated lengths: {fault}. The uncertainty of Dk takes this in. "
        "Measure the lengths and reseat the launches."
    )
    return widened, [Notice("length-mismatch", message)]


def _wrong_miss(lengths: Real) -> float:
    return float(max(WRONG_SHARE * np.ptp(lengths), POSSIBLE_SHARE * lengths.max()))


def _off_the_line(lengths: Real) -> Real:
    """The matrix that leaves of each line's error what no launch delay and no γ can explain."""
    offsets = lengths - lengths.mean()
    return np.eye(len(lengths)) - 1 / len(lengths) - np.outer(offsets, offsets) / (offsets @ offsets)


def _out_of_step(names: Sequence[str], hint: str = "") -> InputError:
    return InputError(
        f"the delays of {', '.join(names)} do not grow in step with their lengths. "
        f"Check which length belongs to which file, and each length's unit{hint}."
    )

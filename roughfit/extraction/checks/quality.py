"""Passivity, reciprocity and causality, with the frequency-domain scores of IEEE 370."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import (
    NOTE,
    PASSED,
    SKIPPED,
    WARNING,
    CheckedLines,
    Finding,
    block_means,
    decibels,
    robust_means,
)
from roughfit.models.basics import Complex, Mask, Real

# The standard's scores count noise as a fault, so the warnings rest on block means. Both are about 0.1 dB or more.
LARGEST_GAIN = 0.01
LARGEST_ASYMMETRY = 0.02
# Past this, in nepers and radians, S12 and S21 went through different cables and receivers.
UNCORRECTED_ASYMMETRY = 0.5
# Switch terms leave about the product of two reflections, and each is seldom under −25 dB.
LARGEST_SWITCH_SCATTER = 0.003
# That scatter is read at each line's strongest points, above this quantile, where noise adds least.
STRONG_QUANTILE = 0.7
# IEEE 370 forgives a point this much gain and this much asymmetry, and scores it zero at 0.1 more.
FORGIVEN_GAIN, FORGIVEN_ASYMMETRY, ZERO_SCORE = 1e-5, 1e-6, 0.1
# An asymmetry past this many times the median, plus a margin in nepers, is a glitch and is left out.
GLITCH_RATIO, GLITCH_MARGIN = 10, 0.1
# The asymmetry is averaged in blocks of enough points to beat the noise, and read where the worst quarter starts.
ASYMMETRY_BLOCKS, FEWEST_IN_BLOCK, WORST_QUARTER = 20, 16, 0.75


@dataclass(frozen=True)
class Scores:
    """In per cent. Causality mostly compares the noise with the step size, so it is shown but never warned of."""

    passivity: float
    reciprocity: float
    causality: float


def gain(s: Complex) -> Real:
    """How far the largest singular value exceeds 1, or 0."""
    power = _two_port_power_gain(s) if s.shape[-1] == 2 else _power_gain_above_one(s)
    return np.maximum(np.sqrt(power) - 1, 0)


def _two_port_power_gain(s: Complex) -> Real:
    """The square of the largest singular value, in closed form."""
    total = (np.abs(s) ** 2).sum(axis=(1, 2))
    determinant = np.abs(s[:, 0, 0] * s[:, 1, 1] - s[:, 0, 1] * s[:, 1, 0])
    return (total + np.sqrt(np.maximum(total**2 - 4 * determinant**2, 0))) / 2


def _power_gain_above_one(s: Complex) -> Real:
    """The square of the largest singular value where it exceeds 1, and elsewhere a bound that does not."""
    # Two norms, the second tighter, spare most points their eigenvalues.
    power = np.abs(s).sum(axis=1).max(axis=1) * np.abs(s).sum(axis=2).max(axis=1)
    doubtful = np.flatnonzero(power > 1)
    gram = s[doubtful].conj().transpose(0, 2, 1) @ s[doubtful]
    power[doubtful] = np.abs(gram).sum(axis=1).max(axis=1)
    still_doubtful = power[doubtful] > 1
    power[doubtful[still_doubtful]] = np.linalg.eigvalsh(gram[still_doubtful])[:, -1]
    return power


def scores(s: Complex, excess: Real) -> Scores:
    """One line's IEEE 370 scores. `excess` is its `gain`."""
    rows, columns = np.triu_indices(s.shape[-1], 1)
    asymmetry = np.abs(s[:, rows, columns] - s[:, columns, rows]).mean(axis=1)
    return Scores(_score(excess, FORGIVEN_GAIN), _score(asymmetry, FORGIVEN_ASYMMETRY), _causality_score(s))


def _score(fault: Real, forgiven: float) -> float:
    return 100 * max(0.0, 1 - float(np.maximum(fault - forgiven, 0).mean()) / ZERO_SCORE)


def _causality_score(s: Complex) -> float:
    """The share of its turning in the complex plane that the worst term does clockwise, in per cent."""
    steps = np.diff(s.reshape(len(s), -1), axis=0)
    turns = (steps[:-1] * steps[1:].conj()).imag
    total = np.abs(turns).sum(axis=0)
    clockwise = np.maximum(turns, 0).sum(axis=0)[total > 0] / total[total > 0]
    return 100 * float(clockwise.min(initial=1))


def looks_corrected(s: Complex, clear: Mask) -> bool:
    """Whether the lines, whose axes are line, frequency, port, port, were measured with a calibration."""
    ratios = np.abs(np.log(_one_way_ratio(s)[clear]))
    return not ratios.size or bool(np.median(ratios) < UNCORRECTED_ASYMMETRY)


def passivity(checked: CheckedLines, gains: list[Real], all_scores: list[Scores]) -> Finding:
    """Check that no line gives out more than it takes in."""
    if not checked.is_corrected:
        return Finding("Passivity", SKIPPED, "the data are uncorrected")
    # Noise alone lifts the largest singular value of a nearly lossless line.
    worst = np.array([robust_means(each[checked.in_band]).max() for each in gains])
    active = worst > LARGEST_GAIN + 2 * checked.noise_floor
    summary = f"IEEE 370 score {min(each.passivity for each in all_scores):.2f} %"
    if not active.any():
        return Finding("Passivity", PASSED, summary)
    message = (
        f"{checked.listing(active)}: up to {decibels(1 + worst).max():.2f} dB more comes out than goes in, so the "
        "calibration has drifted or a fixture was removed too strongly. Calibrate again, and measure all lines in "
        "one sitting with de-embedding off."
    )
    return Finding("Passivity", WARNING, summary, Notice("not-passive", message))


def reciprocity(checked: CheckedLines, all_scores: list[Scores]) -> Finding:
    """Check that S12 equals S21, or in uncorrected data that the switch terms are out."""
    if not checked.is_corrected:
        return _switch_terms(checked)
    ratios = _one_way_ratio(checked.s)
    asymmetry = np.array([_asymmetry(ratio[checked.usable(k)]) for k, ratio in enumerate(ratios)])
    summary = f"S12 and S21 differ by {100 * asymmetry.max():.1f} % beyond their noise; "
    summary += f"IEEE 370 score {min(each.reciprocity for each in all_scores):.2f} %"
    if asymmetry.max() <= LARGEST_ASYMMETRY:
        return Finding("Reciprocity", PASSED, summary)
    message = (
        f"{checked.listing(asymmetry > LARGEST_ASYMMETRY)}: S12 and S21 differ by up to {100 * asymmetry.max():.0f} %, "
        "and a board passes both ways alike. Calibrate again and keep the cables still, or give the switch terms of "
        "raw data."
    )
    return Finding("Reciprocity", WARNING, summary, Notice("not-reciprocal", message))


def _switch_terms(checked: CheckedLines) -> Finding:
    """Check that every line has the same S12/S21, as it does once the switch terms are out."""
    if len(checked.s) < 2:
        return Finding("Reciprocity", NOTE, "the data are uncorrected")
    first, *others = np.argsort(checked.delays)
    # Drift turns the ratio's phase, so only its size counts.
    sizes = np.log(np.abs(_one_way_ratio(checked.s[:, checked.in_band])))
    strength = np.abs(checked.s[:, checked.in_band, 1, 0])
    strong = strength >= np.quantile(strength, STRONG_QUANTILE, axis=1, keepdims=True)
    scatter = np.median([np.median(np.abs(sizes[k] - sizes[first])[strong[k]]) for k in others])
    summary = f"uncorrected data, whose |S12/S21| differs by {100 * scatter:.2f} % between the lines"
    if scatter <= LARGEST_SWITCH_SCATTER:
        return Finding("Reciprocity", NOTE, summary)
    remedy = (
        "Check that switch_forward is a2/b2 and switch_reverse a1/b1, and that both are of this sweep."
        if checked.lines.has_switch_terms
        else "Give switch_forward and switch_reverse in [measurement], or calibrate the analyser."
    )
    message = f"These are {summary}, as when the analyser's switch terms are still in. {remedy}"
    return Finding("Reciprocity", WARNING, summary, Notice("switch-terms", message))


def _one_way_ratio(s: Complex) -> Complex:
    """S12/S21, kept finite and off zero so that it has a logarithm."""
    return (s[..., 0, 1] + 1e-15) / (s[..., 1, 0] + 1e-15) + 1e-15


def _asymmetry(ratio: Complex) -> float:
    """How far a ratio is from 1 over the worst quarter of the band, less what its scatter explains."""
    departure = np.log(ratio)
    limit = GLITCH_RATIO * np.median(np.abs(departure)) + GLITCH_MARGIN
    departure = np.where(np.abs(departure) < limit, departure, 0)
    # Noise is independent from point to point, so it drops out of the products of neighbours.
    products = (departure[1:] * departure[:-1].conj()).real
    mean_squares = block_means(products, min(ASYMMETRY_BLOCKS, max(1, len(ratio) // FEWEST_IN_BLOCK)))
    noise_power = np.median(np.abs(np.diff(departure))) ** 2 / 2
    return float(np.sqrt(max(np.quantile(mean_squares, WORST_QUARTER) - noise_power, 0)))

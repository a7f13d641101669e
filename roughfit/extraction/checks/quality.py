"""Passivity, reciprocity and causality, with the frequency-domain scores of IEEE 370."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import NOTE, PASSED, SKIPPED, WARNING, Bench, Finding, blocks, decibels, steady
from roughfit.models.basics import Complex, Mask, Real

# The standard's scores count noise as a fault, so the warnings rest on block means. Both are about 0.1 dB or more.
LARGEST_GAIN = 0.01
LARGEST_ASYMMETRY = 0.02
# Past this, in nepers and radians, S12 and S21 went through different cables and receivers.
UNCORRECTED_ASYMMETRY = 0.5
# Switch terms leave about the product of two reflections, and each is seldom under −25 dB.
LARGEST_SWITCH_SCATTER = 0.003


@dataclass(frozen=True)
class Scores:
    """In per cent. Causality mostly compares the noise with the step size, so it is shown and never judged."""

    passivity: float
    reciprocity: float
    causality: float


def gain(s: Complex) -> Real:
    """How far the largest singular value exceeds 1, or 0."""
    if s.shape[-1] == 2:
        total = (np.abs(s) ** 2).sum(axis=(1, 2))
        determinant = np.abs(s[:, 0, 0] * s[:, 1, 1] - s[:, 0, 1] * s[:, 1, 0])
        power = (total + np.sqrt(np.maximum(total**2 - 4 * determinant**2, 0))) / 2
    else:
        # Norms bound the singular value, which spares most points their eigenvalues.
        power = np.abs(s).sum(axis=1).max(axis=1) * np.abs(s).sum(axis=2).max(axis=1)
        doubtful = np.flatnonzero(power > 1)
        gram = s[doubtful].conj().transpose(0, 2, 1) @ s[doubtful]
        power[doubtful] = np.abs(gram).sum(axis=1).max(axis=1)
        power[doubtful[power[doubtful] > 1]] = np.linalg.eigvalsh(gram[power[doubtful] > 1])[:, -1]
    return np.maximum(np.sqrt(power) - 1, 0)


def scores(s: Complex, excess: Real) -> Scores:
    """`excess` is the line's `gain`."""
    rows, columns = np.triu_indices(s.shape[-1], 1)
    asymmetry = np.abs(s[:, rows, columns] - s[:, columns, rows]).mean(axis=1)
    passivity, reciprocity = (
        100 * max(0.0, 1 - float(np.maximum(fault - allowed, 0).mean()) / 0.1)
        for fault, allowed in ((excess, 1e-5), (asymmetry, 1e-6))
    )
    steps = np.diff(s.reshape(len(s), -1), axis=0)
    turns = (steps[:-1] * steps[1:].conj()).imag
    total = np.abs(turns).sum(axis=0)
    clockwise = np.maximum(turns, 0).sum(axis=0)[total > 0] / total[total > 0]
    return Scores(passivity, reciprocity, 100 * float(clockwise.min(initial=1)))


def looks_corrected(s: Complex, clear: Mask) -> bool:
    """Whether the lines, whose axes are line, frequency, port, port, were measured with a calibration."""
    ratios = np.abs(np.log(_one_way_ratio(s)[clear]))
    return not ratios.size or bool(np.median(ratios) < UNCORRECTED_ASYMMETRY)


def passivity(bench: Bench, gains: list[Real], all_scores: list[Scores]) -> Finding:
    if not bench.is_corrected:
        return Finding("Passivity", SKIPPED, "the data are uncorrected")
    # Noise alone lifts the largest singular value of a nearly lossless line.
    worst = np.array([steady(each[bench.judged]).max() for each in gains])
    active = worst > LARGEST_GAIN + 2 * bench.floor
    summary = f"IEEE 370 score {min(each.passivity for each in all_scores):.2f} %"
    if not active.any():
        return Finding("Passivity", PASSED, summary)
    message = (
        f"{bench.listing(active)}: up to {decibels(1 + worst).max():.2f} dB more comes out than goes in, so the "
        "calibration has drifted or a fixture was removed too strongly. Calibrate again, and measure all lines in "
        "one sitting with de-embedding off."
    )
    return Finding("Passivity", WARNING, summary, Notice("not-passive", message))


def reciprocity(bench: Bench, all_scores: list[Scores]) -> Finding:
    if not bench.is_corrected:
        return _switch_terms(bench)
    own = np.array([_departure(ratio[bench.sound(k)]) for k, ratio in enumerate(_one_way_ratio(bench.s))])
    summary = f"S12 and S21 differ by {100 * own.max():.1f} % beyond their noise; "
    summary += f"IEEE 370 score {min(each.reciprocity for each in all_scores):.2f} %"
    if own.max() <= LARGEST_ASYMMETRY:
        return Finding("Reciprocity", PASSED, summary)
    message = (
        f"{bench.listing(own > LARGEST_ASYMMETRY)}: S12 and S21 differ by up to {100 * own.max():.0f} %, and a board "
        "passes both ways alike. Calibrate again and keep the cables still, or give the switch terms of raw data."
    )
    return Finding("Reciprocity", WARNING, summary, Notice("not-reciprocal", message))


def _switch_terms(bench: Bench) -> Finding:
    """Without switch terms, every line has the same S12/S21. Drift turns its phase, so only its size counts."""
    if len(bench.s) < 2:
        return Finding("Reciprocity", NOTE, "the data are uncorrected")
    first, *others = np.argsort(bench.delays)
    sizes = np.log(np.abs(_one_way_ratio(bench.s[:, bench.judged])))
    strength = np.abs(bench.s[:, bench.judged, 1, 0])
    strong = strength >= np.quantile(strength, 0.7, axis=1, keepdims=True)
    scatter = np.median([np.median(np.abs(sizes[k] - sizes[first])[strong[k]]) for k in others])
    summary = f"uncorrected data, whose |S12/S21| differs by {100 * scatter:.2f} % between the lines"
    if scatter <= LARGEST_SWITCH_SCATTER:
        return Finding("Reciprocity", NOTE, summary)
    remedy = (
        "Check that switch_forward is a2/b2 and switch_reverse a1/b1, and that both are of this sweep."
        if bench.lines.has_switch_terms
        else "Give switch_forward and switch_reverse in [measurement], or calibrate the analyser."
    )
    message = f"These are {summary}, as when the analyser's switch terms are still in. {remedy}"
    return Finding("Reciprocity", WARNING, summary, Notice("switch-terms", message))


def _one_way_ratio(s: Complex) -> Complex:
    return (s[..., 0, 1] + 1e-15) / (s[..., 1, 0] + 1e-15) + 1e-15


def _departure(ratio: Complex) -> float:
    """How far a ratio is from 1 over the worst quarter of the band, less what its scatter explains."""
    departure = np.log(ratio)
    limit = 10 * np.median(np.abs(departure)) + 0.1
    departure = np.where(np.abs(departure) < limit, departure, 0)
    # Noise is independent from point to point, so it drops out of the products of neighbours.
    excess = blocks((departure[1:] * departure[:-1].conj()).real, min(20, max(1, len(ratio) // 16)))
    doubt = np.median(np.abs(np.diff(departure))) ** 2
    return float(np.sqrt(max(np.quantile(excess, 0.75) - doubt / 2, 0)))

"""Every check of a coupon's lines, in the order that a report shows them."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks import consistency, legs, quality, tdr, transmission
from roughfit.extraction.checks.finding import Bench, Finding, decibels
from roughfit.extraction.gamma.branch import step_delay
from roughfit.extraction.gamma.gms import Lines
from roughfit.extraction.gamma.pair import differential
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Complex, Real


@dataclass(frozen=True)
class LineFigures:
    """One file's figures in SI units, with its IEEE 370 scores. Any that the data do not give is None."""

    name: str
    delay: float
    noise_floor_db: float
    scores: quality.Scores
    impedance: float | None
    skew: float | None


@dataclass(frozen=True)
class Diagnosis:
    findings: tuple[Finding, ...]
    figures: tuple[LineFigures, ...]
    reflectometry: tdr.Tdr | None

    @property
    def notices(self) -> list[Notice]:
        return [finding.notice for finding in self.findings if finding.notice]


def diagnose(
    lines: Lines,
    measured: Propagation | None = None,
    band: tuple[float, float] | None = None,
    expected_dk_eff: float | None = None,
) -> Diagnosis:
    """`measured` is the first mode, if the lengths are known. Faults outside a given `band` are not warned of."""
    bench = _bench(lines, measured, band)
    gains = [quality.gain(s) for s in lines.s]
    scores = [quality.scores(s, gain) for s, gain in zip(lines.s, gains, strict=True)]
    echoes = tdr.reflectometry(bench)
    findings = [
        consistency.terms(bench),
        quality.passivity(bench, gains, scores),
        quality.reciprocity(bench, scores),
        transmission.noise(bench),
        tdr.impedance(bench, echoes),
        tdr.launches(bench, echoes),
        transmission.resonances(bench),
        *transmission.wild_points(bench),
    ]
    skews = np.full(len(lines.s), np.nan)
    if lines.ports:
        pairs = legs.by_leg(bench)
        skews = np.array([legs.skew(lines.frequency[bench.sound(k)], s[bench.sound(k)]) for k, s in enumerate(pairs)])
        findings += [legs.balance(bench, pairs), legs.skews(bench, skews)]
    findings += [consistency.lengths(bench, expected_dk_eff), *consistency.repeats(bench)]

    steps = None if isinstance(echoes, str) else echoes
    ohms = steps.impedances if steps else np.full(len(lines.s), np.nan)
    figures = (
        LineFigures(
            name, float(bench.delays[k]), float(decibels(bench.floor)[k]), scores[k], *_known(ohms[k], skews[k])
        )
        for k, name in enumerate(lines.names)
    )
    return Diagnosis(tuple(findings), tuple(figures), steps)


def first_mode(lines: Lines) -> Complex:
    """The lines as two-ports: a pair's differential mode."""
    return np.array(list(map(differential, lines.s, lines.ports))) if lines.ports else lines.s


def line_delays(frequency: Real, s: Complex) -> Real:
    """Each line's delay with its launches, from the stronger half of its points. Steps leave whole turns open."""
    delays = []
    for through in s[..., 1, 0]:
        strong = np.abs(through) >= np.median(np.abs(through))
        delay, period = step_delay(frequency, through * strong)
        delays.append((delay + 0.05 * period) % period - 0.05 * period)
    return np.array(delays)


def _bench(lines: Lines, measured: Propagation | None, band: tuple[float, float] | None) -> Bench:
    f, s = lines.frequency, first_mode(lines)
    delays = line_delays(f, s)
    floor = np.array([transmission.noise_floor(f, each, delay) for each, delay in zip(s, delays, strict=True)])
    is_corrected = not lines.has_switch_terms and quality.looks_corrected(s, transmission.clear_of_noise(s, floor))
    if measured and not is_corrected:
        floor = np.minimum(floor, transmission.floor_behind(measured, f, s[np.argmax(lines.lengths)]))
    if measured:
        # Above where resistance slows the line, and below where it may sink into the noise.
        upper = np.flatnonzero(measured.frequency >= measured.frequency[-1] / 20)
        lower = upper[: len(upper) // 2 + 1]
        slowness = np.median(measured.gamma.imag[lower] / (2 * np.pi * measured.frequency[lower]))
        shortest = int(np.argmin(lines.lengths))
        period = step_delay(f, s[shortest, :, 1, 0])[1]
        turns = max(0, np.ceil((lines.lengths[shortest] * slowness - delays[shortest]) / period - 0.5))
        delays = delays[shortest] + turns * period + slowness * (lines.lengths - lines.lengths[shortest])
    judged = (f >= band[0] * (1 - 1e-9)) & (f <= band[1] * (1 + 1e-9)) if band else np.ones(len(f), dtype=bool)
    return Bench(lines, s, measured, judged, delays, floor, transmission.clear_of_noise(s, floor), is_corrected)


def _known(*values: float) -> list[float | None]:
    return [float(value) if np.isfinite(value) else None for value in values]

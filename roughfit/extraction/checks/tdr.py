"""Time-domain reflectometry: each line's impedance, and whether the lines and their launches match."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import PASSED, SKIPPED, WARNING, Bench, Finding
from roughfit.models.basics import Complex, Real

LARGEST_IMPEDANCE_SPREAD = 0.04
# In reflection coefficient: 5 Ω in 50.
LARGEST_LAUNCH_DIFFERENCE = 0.05
# The record is this many one-way delays long if the steps allow, so that the echoes have died before it wraps.
RECORD, SHORTEST_RECORD = 24, 5
MOST_HARMONICS = 2048
# The sweep's missing low end can be rebuilt while it spans under this many turns of the round trip.
LARGEST_GAP = 0.6
OVERSAMPLING = 3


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
        return _ohms(self.reflection, self.reference)


def reflectometry(bench: Bench) -> Tdr | str:
    """The lines' step responses, or the reason that the data give none."""
    f, longest = bench.frequency, float(bench.delays.max())
    if not bench.is_corrected:
        return "the data are uncorrected"
    coarse = np.flatnonzero(np.diff(f) * SHORTEST_RECORD * longest > 1)
    f = f[: coarse[0] + 1] if len(coarse) else f
    if len(f) < 20 or f[-1] < 20 * np.diff(f).max() or longest <= 0:
        return "the frequency steps are too coarse"
    if f[0] * 2 * longest > LARGEST_GAP or f[0] > f[-1] / 10:
        return "the sweep starts too high"
    finest = float(np.diff(f).max())
    step = finest * max(1, int(min(1 / (RECORD * longest), f[-1] / 200) / finest))
    time, reflection = _steps(f, np.moveaxis(bench.s[:, : len(f), (0, 1), (0, 1)], 1, -1), step, longest)
    rise = 1 / min(f[-1], MOST_HARMONICS * step)
    shown = time < 2.2 * longest + 4 * rise
    time, reflection = time[shown], reflection[..., shown]

    # A lossy line's reading climbs along it, so all are read over the middle of the shortest that is long enough.
    traces = _trace_delays(bench)
    readable = traces > 3 * rise
    reference = bench.lines.reference * (2 if bench.lines.ports else 1)
    impedances, window = np.full(len(traces), np.nan), None
    if readable.any():
        k = int(np.argmin(np.where(readable, traces, np.inf)))
        window = (float(bench.delays[k] - 0.4 * traces[k]), float(bench.delays[k] + 0.4 * traces[k]))
        inside = reflection[readable][..., (time >= window[0]) & (time <= window[1])]
        impedances[readable] = _ohms(inside.mean(axis=(1, 2)), reference)
    first = int(np.argmin(bench.delays))
    launch_end = float(bench.delays[first] - traces[first] + min(rise, 2 * traces[first] - 2 * rise))
    return Tdr(time, reflection, reference, rise, launch_end, window, impedances)


def impedance(bench: Bench, tdr: Tdr | str) -> Finding:
    if isinstance(tdr, str) or tdr.window is None:
        return Finding("TDR impedance", SKIPPED, tdr if isinstance(tdr, str) else "the lines are too short to resolve")
    low, high = int(np.nanargmin(tdr.impedances)), int(np.nanargmax(tdr.impedances))
    least, most = tdr.impedances[[low, high]]
    summary = " to ".join(dict.fromkeys(f"{ohms:.1f}" for ohms in (least, most))) + " Ω"
    summary += ", differential" * bool(bench.lines.ports)
    if most - least <= LARGEST_IMPEDANCE_SPREAD * least:
        return Finding("TDR impedance", PASSED, summary)
    message = (
        f"{bench.names[low]} has {least:.1f} Ω and {bench.names[high]} has {most:.1f} Ω, so they do not share one "
        "cross-section, and their difference is not the loss of either. Use lines from one layer and panel."
    )
    return Finding("TDR impedance", WARNING, summary, Notice("impedance-mismatch", message))


def launches(bench: Bench, tdr: Tdr | str) -> Finding:
    if isinstance(tdr, str) or len(bench.s) < 2:
        return Finding("Launches", SKIPPED, tdr if isinstance(tdr, str) else "there is one line only")
    if tdr.launch_end < 1.5 * tdr.rise:
        return Finding("Launches", SKIPPED, "the lengths leave them too little delay to resolve")
    early = tdr.reflection[..., tdr.time <= tdr.launch_end]
    spread = np.ptp(early, axis=0)
    end, moment = np.unravel_index(np.argmax(spread), spread.shape)
    summary = f"alike within {2 * tdr.reference * spread.max():.1f} Ω"
    if spread.max() <= LARGEST_LAUNCH_DIFFERENCE:
        return Finding("Launches", PASSED, summary)
    pair = sorted(int(pick(early[:, end, moment])) for pick in (np.argmin, np.argmax))
    summary = f"differ by {2 * tdr.reference * spread.max():.1f} Ω"
    message = (
        f"The {('near', 'far')[end]} launches of {bench.names[pair[0]]} and {bench.names[pair[1]]} {summary}, "
        f"{max(tdr.time[moment], 0) * 0.5e12:.0f} ps in, and what they do not share counts as the line's. Reseat and "
        "torque the connectors, and connect every line the same way round."
    )
    return Finding("Launches", WARNING, summary, Notice("launch-mismatch", message))


def _trace_delays(bench: Bench) -> Real:
    """Each line's delay without its launches. With no lengths, these are taken as 40 % of the shortest line."""
    if bench.measured is None:
        return bench.delays - 0.4 * bench.delays.min()
    lengths = bench.lines.lengths
    return np.minimum(lengths * np.ptp(bench.delays) / np.ptp(lengths), bench.delays)


def _steps(frequency: Real, echoes: Complex, step: float, delay: float) -> tuple[Real, Real]:
    """Hann-windowed step responses. The harmonics below the sweep are those that leave the record quiet before 0."""
    grid = step * np.arange(min(int(frequency[-1] / step + 1e-6), MOST_HARMONICS) + 1)
    missing = int(np.searchsorted(grid, frequency[0] * (1 - 1e-6)))
    above = np.searchsorted(frequency, grid[missing:])
    knots = np.unique(np.clip(above[:, None] + np.arange(-2, 2), 0, len(frequency) - 1))
    centred = echoes[..., knots] * np.exp(2j * np.pi * frequency[knots] * delay)
    spectra = np.zeros((*echoes.shape[:-1], len(grid)), dtype=complex)
    spectra[..., missing:] = CubicSpline(frequency[knots], centred, axis=-1)(grid[missing:])
    spectra *= np.exp(-2j * np.pi * grid * delay)

    size = 2 * OVERSAMPLING * len(grid)
    window, lead = np.cos(np.pi / 2 * grid / grid[-1]) ** 2, 8 * OVERSAMPLING
    time = (np.arange(size) - lead) / (size * step)
    unknowns = np.concatenate([np.eye(missing, len(grid)), 1j * np.eye(missing, len(grid))[1:]])
    known, free = (np.roll(np.fft.irfft(each * window, size), lead, axis=-1) for each in (spectra, unknowns))
    # Summed first: a step response must be flat there, which weighs the slow errors that matter.
    quiet = time > min(4.5 * delay + lead / (size * step), 0.7 / step)
    drift, basis = np.cumsum(known[..., quiet], axis=-1), np.cumsum(free[:, quiet], axis=-1)
    basis = np.vstack([basis, np.ones(quiet.sum())])
    fitted = np.linalg.lstsq(basis.T, -drift.reshape(-1, quiet.sum()).T, rcond=1e-6)[0][:-1]
    return time, np.cumsum(known + (fitted.T @ free).reshape(known.shape), axis=-1)


def _ohms(reflection: Real, reference: float) -> Real:
    bounded = np.clip(reflection, -0.99, 0.99)
    return reference * (1 + bounded) / (1 - bounded)

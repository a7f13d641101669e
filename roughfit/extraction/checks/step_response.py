"""Step responses from a sweep that need not be harmonic, nor reach down to DC."""

import numpy as np
from scipy.interpolate import CubicSpline

from roughfit.models.basics import Complex, Real

# Enough to resolve a launch, and a bound on the work for a long sweep.
MOST_HARMONICS = 2048
# Time samples for each that the top frequency needs, so that the curves are smooth.
OVERSAMPLING = 3
# Samples before t = 0, which hold the first half of the step's edge.
LEAD = 8 * OVERSAMPLING
# The reflections have died after two round trips and a little, in one-way delays, or else by this share of the record.
QUIET_DELAYS, QUIET_SHARE = 4.5, 0.7
# Combinations of the missing harmonics that barely show in the quiet part are left at zero.
SINGULAR_CUTOFF = 1e-6
# Relative: files round their frequencies.
ROUNDING = 1e-6


def step_responses(frequency: Real, reflections: Complex, step: float, delay: float) -> tuple[Real, Real]:
    """The times, and the Hann-windowed step responses of `reflections`, whose last axis is frequency.

    They are built from the harmonics of `step`. Those below the sweep are chosen to leave the end of the record flat.
    `delay` is the longest one-way delay.
    """
    harmonics = step * np.arange(min(int(frequency[-1] / step + ROUNDING), MOST_HARMONICS) + 1)
    missing = int(np.searchsorted(harmonics, frequency[0] * (1 - ROUNDING)))
    spectra = np.zeros((*reflections.shape[:-1], len(harmonics)), dtype=complex)
    spectra[..., missing:] = _interpolate(frequency, reflections, harmonics[missing:], delay)

    size = 2 * OVERSAMPLING * len(harmonics)
    time = (np.arange(size) - LEAD) / (size * step)
    window = np.cos(np.pi / 2 * harmonics / harmonics[-1]) ** 2

    def impulse_responses(spectrum: Complex) -> Real:
        return np.roll(np.fft.irfft(spectrum * window, size), LEAD, axis=-1)

    # A real and an imaginary part for each missing harmonic, but DC is real.
    real_parts = np.eye(missing, len(harmonics))
    unknowns = np.concatenate([real_parts, 1j * real_parts[1:]])
    quiet = time > min(QUIET_DELAYS * delay + LEAD / (size * step), QUIET_SHARE / step)
    known, free = impulse_responses(spectra), impulse_responses(unknowns)
    amounts = _flattening_amounts(known[..., quiet], free[:, quiet])
    return time, np.cumsum(known + (amounts @ free).reshape(known.shape), axis=-1)


def _interpolate(frequency: Real, reflections: Complex, wanted: Real, delay: float) -> Complex:
    """The reflections at the `wanted` frequencies, by a spline with the delay taken out."""
    # Only the two points on either side of each are used, which keeps the spline of a long sweep small.
    above = np.searchsorted(frequency, wanted)
    knots = np.unique(np.clip(above[:, None] + np.arange(-2, 2), 0, len(frequency) - 1))
    centred = reflections[..., knots] * np.exp(2j * np.pi * frequency[knots] * delay)
    return CubicSpline(frequency[knots], centred, axis=-1)(wanted) * np.exp(-2j * np.pi * wanted * delay)


def _flattening_amounts(known: Real, free: Real) -> Real:
    """How much of each `free` impulse response makes the step of each `known` one flattest, a row for each known."""
    samples = known.shape[-1]
    # Fitted as steps and not as impulses, which weighs the slow errors that matter. The level is free.
    drift = np.cumsum(known, axis=-1).reshape(-1, samples)
    basis = np.vstack([np.cumsum(free, axis=-1), np.ones(samples)])
    with_level = np.linalg.lstsq(basis.T, -drift.T, rcond=SINGULAR_CUTOFF)[0]
    return with_level[:-1].T

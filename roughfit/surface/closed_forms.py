"""Loss factors in closed form."""

import numpy as np
from scipy.special import kv

from roughfit.models.basics import Real, skin_depth
from roughfit.surface.correlation import Correlation
from roughfit.surface.spectrum import Spectrum
from roughfit.surface.spheroid import Spheroid

LOG_STEP = 0.05
FARTHEST_SKIN_DEPTHS = 40


def spm2_of_spectrum(frequency: Real, spectrum: Spectrum, conductivity: float) -> Real:
    """1 + 2Rq²/δ² − (2/δ)·Σ W·Re √(2j/δ² − k²), in 2D or 3D (Tsang, Gu and Braunisch, 2006).

    Over the harmonics of a periodic profile this is Sundström's (2004) sum.
    """
    depth = skin_depth(frequency, conductivity)
    kappa, square = (1 + 1j) / depth[:, None], spectrum.wavenumber**2
    return 1 - 2 / depth * ((square / (np.sqrt(square + kappa**2) + kappa)).imag @ spectrum.variance)


def spm2_of_correlation(frequency: Real, correlation: Correlation, conductivity: float, dimensions: int = 3) -> Real:
    """The same integral taken over distance, where it needs no transform of C and does not oscillate."""
    factors = []
    for depth in skin_depth(frequency, conductivity):
        shortest = 1e-7 * min(depth, correlation.length)
        distance = np.exp(np.arange(np.log(shortest), np.log(FARTHEST_SKIN_DEPTHS * depth), LOG_STEP))
        x = (1 + 1j) * distance / depth
        kernel = (1 + x) * np.exp(-x) if dimensions == 3 else 2 / np.pi * x * kv(1, x)
        integral = LOG_STEP * np.sum(correlation.fall(distance) * kernel.imag / distance)
        factors.append(1 - 2 * correlation.rq**2 / depth * integral)
    return np.array(factors)


def hemispherical_boss(frequency: Real, spheroid: Spheroid, conductivity: float) -> Real:
    """A hemisphere of the same volume, less the plane that it covers (Hall and others, 2007).

    This is the limit of a wavelength far above the radius. It falls below 1 once δ nears the radius.
    """
    radius = spheroid.boss_radius
    ratio = skin_depth(frequency, conductivity) / radius
    return 1 + np.pi * radius**2 / spheroid.period**2 * (3 / (1 + ratio + ratio**2 / 2) - 1)


def hammerstad(frequency: Real, rq: float, conductivity: float) -> Real:
    """1 + (2/π)·atan(1.4·(Rq/δ)²), the rule of thumb that knows only Rq."""
    return 1 + 2 / np.pi * np.arctan(1.4 * (rq / skin_depth(frequency, conductivity)) ** 2)

"""How a surface's height variance is shared among wavenumbers."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from roughfit.models.basics import Real

BANDS_PER_DECADE = 100


@dataclass(frozen=True)
class Spectrum:
    """The variance in m² at each wavenumber in rad/m."""

    wavenumber: Real
    variance: Real

    @property
    def rms_slope(self) -> float:
        return float(np.sqrt(self.variance @ self.wavenumber**2))

    def banded(self, per_decade: float = BANDS_PER_DECADE) -> "Spectrum":
        """Gathered into narrow bands that keep the variance of both height and slope. The mean is dropped."""
        used = (self.wavenumber > 0) & (self.variance > 0)
        wavenumber, variance = self.wavenumber[used], self.variance[used]
        band = np.floor(per_decade * np.log10(wavenumber)).astype(int)
        band -= band.min(initial=0)
        total, slope = np.bincount(band, variance), np.bincount(band, variance * wavenumber**2)
        return Spectrum(np.sqrt(slope[total > 0] / total[total > 0]), total[total > 0].astype(float))


def scan_spectrum(heights: Real, pitch: tuple[float, ...]) -> Spectrum:
    """Over the last axes of `heights`, one for each pitch; any other axis is averaged.

    The cosine transform mirrors the scan at its edges, so no window is needed and the variances sum to Rq².
    """
    axes = range(-len(pitch), 0)
    variance = fft.dctn(heights, axes=axes, norm="ortho") ** 2 / heights.size
    orders = [np.pi * np.arange(heights.shape[axis]) / (heights.shape[axis] * pitch[axis]) for axis in axes]
    wavenumber = _magnitude(orders)
    return Spectrum(wavenumber, variance.reshape(-1, len(wavenumber)).sum(axis=0)).banded()


def periodic_spectrum(heights: Real, period: float) -> Spectrum:
    """The Fourier lines of one period."""
    orders = [2 * np.pi * fft.fftfreq(count, period / count) for count in heights.shape]
    return Spectrum(_magnitude(orders), np.abs(fft.fftn(heights, norm="forward")).ravel() ** 2).banded()


def _magnitude(components: list[Real]) -> Real:
    return np.linalg.norm(np.meshgrid(*components, indexing="ij"), axis=0).ravel()

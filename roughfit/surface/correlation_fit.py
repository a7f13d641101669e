"""The correlation function that describes a scan."""

from dataclasses import dataclass

import lmfit
import numpy as np
from scipy import fft

from roughfit.inputs.scans.reader import Scan
from roughfit.models.basics import Real
from roughfit.surface.correlation import EXPONENTS, MOST_LENGTH_RATIO, Correlation

# Past this fall, a finite scan's correlation is mostly chance.
LAST_FALL = 0.8
FEWEST_LAGS = 3
# The second length has to earn its place: the simpler fit must miss by this much, and by twice as much.
PLAIN_MISS = 0.03


@dataclass(frozen=True)
class CorrelationFit:
    """The measured 1 − C/Rq² at each distance, and the function fitted to it.

    `miss` is the rms relative error of the fit. `axis_lengths` are the 1/e lengths along each axis.
    """

    distance: Real
    fall: Real
    correlation: Correlation
    miss: float
    axis_lengths: tuple[float, ...]


def fit_correlation(scan: Scan, shape: str | None = None) -> CorrelationFit:
    """The loss comes from short distances, so errors are weighed against the fall there."""
    lags = [np.arange(count // 2) * pitch for count, pitch in zip(scan.heights.shape, scan.pitch, strict=True)]
    falls = _fall(scan.heights)
    radius = np.linalg.norm(np.meshgrid(*lags, indexing="ij"), axis=0).ravel()
    ring = np.rint(radius / min(scan.pitch)).astype(int)
    count = np.bincount(ring)
    distance, fall = (np.bincount(ring, each)[count > 0] / count[count > 0] for each in (radius, falls.ravel()))

    fitted = slice(1, max(FEWEST_LAGS, int(np.sum(np.maximum.accumulate(fall) < LAST_FALL))) + 1)
    start = Correlation(float(scan.heights.std()), _decay_length(distance, fall))
    fits = [_fit(distance[fitted], fall[fitted], start, name) for name in ([shape] if shape else EXPONENTS)]
    correlation, miss = min(fits, key=lambda fit: max(2 * fit[1], PLAIN_MISS) if fit[0].inner_length else fit[1])
    along_axes = [falls] if falls.ndim == 1 else [falls[:, 0], falls[0]]
    return CorrelationFit(distance, fall, correlation, miss, tuple(map(_decay_length, lags, along_axes)))


def _fall(heights: Real) -> Real:
    """Half the mean square difference at each lag, over Rq². Unlike the covariance, edges do not bias it."""
    size = [fft.next_fast_len(count + count // 2, real=True) for count in heights.shape]
    scaled = heights / heights.std()
    value, square, one = (fft.rfftn(each, size) for each in (scaled, scaled**2, np.ones_like(scaled)))
    sums, counts = (fft.irfftn(each, size) for each in ((square * one.conj()).real - abs(value) ** 2, abs(one) ** 2))
    lags = tuple(slice(count // 2) for count in heights.shape)
    if heights.ndim == 2:
        # Both diagonals.
        sums = (sums + np.roll(sums[::-1], 1, axis=0)) / 2
    return np.maximum(sums[lags] / counts[lags], 0)


def _decay_length(distance: Real, fall: Real) -> float:
    return float(np.interp(1 - 1 / np.e, np.maximum.accumulate(fall), distance))


def _fit(distance: Real, fall: Real, start: Correlation, shape: str) -> tuple[Correlation, float]:
    def build(trial: lmfit.Parameters) -> Correlation:
        length = start.length * float(np.exp(trial["length"].value))
        inner = length * float(np.exp(trial["inner"].value)) if "inner" in trial else None
        return Correlation(start.rq, length, shape, inner)

    widest = 0.99 * np.log(MOST_LENGTH_RATIO)
    parameters = lmfit.Parameters()
    for name in ("length", "inner") if shape == "two-scale" else ("length",):
        parameters.add(name, -0.1, min=-widest, max=widest)
    weight = np.sqrt(1 / distance / np.sum(1 / distance)) / (fall + 0.05)
    result = lmfit.minimize(lambda trial: weight * (build(trial).fall(distance) - fall), parameters, "least_squares")
    return build(result.params), float(np.linalg.norm(result.residual))

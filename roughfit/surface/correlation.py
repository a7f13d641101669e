"""The statistics of an isotropic Gaussian random surface."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from roughfit.errors import InputError, suggestion
from roughfit.models.basics import Real

# −ln(C/Rq²), from the distance in correlation lengths and the inner length in the same unit.
EXPONENTS = {
    "gaussian": lambda d, _: d**2,
    "exponential": lambda d, _: d,
    "two-scale": lambda d, inner: -d * np.expm1(-d / inner),
}
MOST_LENGTH_RATIO = 100


@dataclass(frozen=True)
class Correlation:
    """C(d) = Rq²·exp(−d²/η²), Rq²·exp(−d/η), or for "two-scale" Rq²·exp(−(d/η)·(1 − exp(−d/η₂))).

    η is `length` and η₂ is `inner_length`, in metres.
    """

    rq: float
    length: float
    shape: str = "gaussian"
    inner_length: float | None = None

    def __post_init__(self) -> None:
        if self.shape not in EXPONENTS:
            raise InputError(f"'{self.shape}' is not a correlation function. {suggestion(self.shape, EXPONENTS)}")
        if (self.shape == "two-scale") != (self.inner_length is not None):
            raise InputError("the two-scale correlation function needs an inner length, and no other takes one.")
        if not (0 <= self.rq < np.inf and 0 < self.length < np.inf):
            raise InputError("Rq must be 0 or more, and the correlation length above 0.")
        if not 1 / MOST_LENGTH_RATIO <= self._inner <= MOST_LENGTH_RATIO:
            raise InputError(f"the inner length must be within {MOST_LENGTH_RATIO} times the correlation length.")

    def fall(self, distance: Real) -> Real:
        """1 − C/Rq², which keeps its digits at short distances."""
        return -np.expm1(-EXPONENTS[self.shape](distance / self.length, self._inner))

    @property
    def decay_length(self) -> float:
        """Where C has fallen to 1/e."""
        if self.inner_length is None:
            return self.length
        exponent = EXPONENTS[self.shape]
        return self.length * float(brentq(lambda distance: exponent(distance, self._inner) - 1, 1, MOST_LENGTH_RATIO))

    def rms_slope(self, dimensions: int) -> float:
        """The exponential function has no finite slope."""
        if self.shape == "exponential":
            return np.inf if self.rq else 0.0
        return float(self.rq / self.length * np.sqrt(2 * (dimensions - 1) / self._inner))

    @property
    def _inner(self) -> float:
        return 1.0 if self.inner_length is None else self.inner_length / self.length

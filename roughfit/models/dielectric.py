"""Causal permittivity of a laminate."""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Complex, Real, Value

REFERENCE_FREQUENCY = 1e9
DEBYE_CORNERS = (1e3, 1e12)


@dataclass(frozen=True)
class Dielectric:
    """A wideband Debye dielectric (Djordjevic and others, 2001) with `dk` and `df` at `at` hertz."""

    dk: Value
    df: Value
    at: float = REFERENCE_FREQUENCY
    corners: tuple[float, float] = DEBYE_CORNERS

    def permittivity(self, frequency: Real) -> Complex:
        """Relative permittivity ε = ε∞ + m·ln((f₂ + jf)/(f₁ + jf)), whose imaginary part is negative."""
        reference = self._relaxation(np.asarray(self.at))
        slope = -self.dk * self.df / reference.imag
        return self.dk + slope * (self._relaxation(frequency) - reference.real)

    def _relaxation(self, frequency: Real) -> Complex:
        low, high = self.corners
        return np.log((high + 1j * frequency) / (low + 1j * frequency))

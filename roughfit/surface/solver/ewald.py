"""Ewald's split of the periodic Green's function of ∇² − κ², with lengths in periods.

One part dies within `reach`, so only the nearest image counts. The rest is smooth: a few plane waves.
"""

from dataclasses import dataclass
from math import factorial

import numpy as np
from scipy.special import erfc, erfcx, expn, kv

from roughfit.models.basics import Complex, Real
from roughfit.surface.solver.mesh import Mesh

# Each part is cut where it has fallen to about 1e-5.
GAUSSIAN_WIDTHS = 3.2
SKIN_DEPTHS = 11.0
SERIES_TERMS = 60


@dataclass(frozen=True)
class Split:
    """The wavenumber κ, and the distance at which the short part ends."""

    kappa: complex
    reach: float

    @property
    def rate(self) -> float:
        """Ewald's parameter E."""
        return GAUSSIAN_WIDTHS / self.reach

    @property
    def is_local(self) -> bool:
        """Whether the whole kernel dies within reach, which leaves no smooth part."""
        return self.kappa.real * self.reach >= SKIN_DEPTHS * (1 - 1e-9)

    def wave_profile(self, wavenumber: Real, height: Real) -> Complex:
        """The amplitude of a plane wave of the smooth part, `height` above or below the source."""
        decay = np.sqrt(wavenumber**2 + self.kappa**2)
        rising, falling = self._terms(decay, np.abs(height))
        return (rising + falling) / (4 * decay)

    def point_kernel(self, distance: Real) -> tuple[Complex, Complex, Complex]:
        """For the short part g(R) in 3D: ∫R·g dR, R·g and R²·g′."""
        plain = np.exp(-self.kappa * distance) / (4 * np.pi)
        if self.is_local:
            return -plain / self.kappa, plain, -(1 + self.kappa * distance) * plain
        rising, falling = (term / (8 * np.pi) for term in self._terms(self.kappa, distance))
        integral, value = (rising + falling - plain) / self.kappa, rising - falling + plain
        slope = self.kappa**2 * integral - self.rate * self._gaussian(self.kappa, distance) / (2 * np.pi**1.5)
        return integral, value, distance * slope - value

    def line_kernel(self, distance: Real) -> tuple[Complex, Complex]:
        """For the short part g(R) in 2D: g and R·g′."""
        if self.is_local:
            x = self.kappa * distance
            return kv(0, x) / (2 * np.pi), -x * kv(1, x) / (2 * np.pi)
        x = (self.rate * distance) ** 2
        series = np.array([(-((self.kappa / (2 * self.rate)) ** 2)) ** n / factorial(n) for n in range(SERIES_TERMS)])
        integrals = expn(np.arange(SERIES_TERMS + 1), x[:, None]) / (4 * np.pi)
        return integrals[:, 1:] @ series, -2 * x * (integrals[:, :-1] @ series)

    def _gaussian(self, decay: complex | Complex, distance: Real) -> Complex:
        return np.exp(-((decay / (2 * self.rate)) ** 2) - (self.rate * distance) ** 2)

    def _terms(self, decay: complex | Complex, distance: Real) -> tuple[Complex, Complex]:
        """exp(±γd)·erfc(γ/2E ± Ed), the first in a form that cannot overflow."""
        centre, shift = decay / (2 * self.rate), self.rate * distance
        return erfcx(centre + shift) * self._gaussian(decay, distance), np.exp(-decay * distance) * erfc(centre - shift)


def choose_reach(mesh: Mesh, slowest_decay: float) -> float:
    """Balance the cost of the two parts, keep the smooth one smooth on an element, and stop where the kernel dies."""
    cells = len(mesh.areas) ** (1 / (mesh.dimensions - 1))
    balanced = max(1.7 / np.sqrt(cells), 3 * mesh.longest_edges.max())
    # Rounded up, so that like surfaces share their tables.
    rounded = float(2 ** (np.ceil(4 * np.log2(balanced)) / 4))
    return min(0.5, rounded, SKIN_DEPTHS / slowest_decay if slowest_decay else 0.5)

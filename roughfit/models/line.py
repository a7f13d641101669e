"""A transmission line from what its cross-section and its materials each contribute."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import LIGHT_SPEED, Complex, Real, Value
from roughfit.models.dielectric import Dielectric
from roughfit.models.roughness import SMOOTH, Roughness

LAYERS = ("below", "above")
SURFACES = ("trace_top", "trace_bottom", "upper_plane", "lower_plane")


@dataclass(frozen=True)
class Materials:
    """The dielectric of each layer and the roughness of each surface; a surface left out is smooth."""

    dielectrics: Mapping[str, Dielectric]
    roughness: Mapping[str, Roughness]

    @classmethod
    def uniform(cls, dielectric: Dielectric, roughness: Roughness = SMOOTH) -> "Materials":
        """One dielectric and one roughness everywhere."""
        return cls(dict.fromkeys(LAYERS, dielectric), dict.fromkeys(SURFACES, roughness))


@dataclass(frozen=True)
class PerUnitLength:
    """Series impedance (Ω/m) and shunt admittance (S/m) over frequency."""

    frequency: Real
    impedance: Complex
    admittance: Complex

    @property
    def gamma(self) -> Complex:
        """Propagation constant α + jβ, in 1/m."""
        # −ZY lies near the positive real axis, far from the square root's cut.
        return 1j * np.sqrt(-self.impedance * self.admittance)

    @property
    def characteristic_impedance(self) -> Complex:
        """Z_c, in Ω."""
        return np.sqrt(self.impedance / self.admittance)

    @property
    def resistance(self) -> Real:
        """R, in Ω/m."""
        return self.impedance.real

    @property
    def inductance(self) -> Real:
        """L, in H/m."""
        return self.impedance.imag / (2 * np.pi * self.frequency)

    @property
    def conductance(self) -> Real:
        """G, in S/m."""
        return self.admittance.real

    @property
    def capacitance(self) -> Real:
        """C, in F/m."""
        return self.admittance.imag / (2 * np.pi * self.frequency)


@dataclass(frozen=True)
class LineTerms:
    """What a solved cross-section contributes at each frequency, whatever the materials.

    The effective permittivity is `background` + Σ `filling`[layer]·ε[layer].
    `skin_resistance` is each surface's R_s, in Ω/m/√Hz.
    """

    frequency: Real
    conductivity: Value
    external_inductance: Value
    internal_impedance: Complex
    skin_resistance: Mapping[str, Value]
    filling: Mapping[str, Real]
    background: Real

    @property
    def skin_limit(self) -> Real:
        """R_s·√f of all surfaces together, in Ω/m."""
        return sum(self.skin_resistance.values()) * np.sqrt(self.frequency)

    def roughness_factor(self, materials: Materials) -> Complex:
        """The line's K: each surface's factor, weighted by its share of the skin resistance."""
        roughness = {name: materials.roughness.get(name, SMOOTH) for name in self.skin_resistance}
        distinct = {id(each): each for each in roughness.values()}
        factors = {key: each.factor(self.frequency, self.conductivity) for key, each in distinct.items()}
        weighted = [share * factors[id(roughness[name])] for name, share in self.skin_resistance.items()]
        return np.asarray(sum(weighted) / sum(self.skin_resistance.values()))

    def line(self, materials: Materials) -> PerUnitLength:
        """The line that these materials make."""
        s = 2j * np.pi * self.frequency
        excess = (self.roughness_factor(materials) - 1) * (1 + 1j) * self.skin_limit
        permittivity = self.background + sum(
            share * materials.dielectrics[layer].permittivity(self.frequency) for layer, share in self.filling.items()
        )
        impedance = s * self.external_inductance + self.internal_impedance + excess
        admittance = s * permittivity / (LIGHT_SPEED**2 * self.external_inductance)
        return PerUnitLength(self.frequency, impedance, admittance)

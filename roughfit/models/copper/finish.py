"""Plated finishes, as a layered surface impedance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import MU0, Complex, Real, Value
from roughfit.models.parameter import GIGAHERTZ, MEGASIEMENS, MICRON, Parameter

# From the outside in, with the pure metal's conductivity.
METALS = {"gold": 41e6, "palladium": 9.5e6, "silver": 63e6, "tin": 9e6, "nickel": 14.5e6}
# Typical thicknesses.
FINISHES = {
    "enig": {"gold": 0.05e-6, "nickel": 4.5e-6},
    "enepig": {"gold": 0.05e-6, "palladium": 0.1e-6, "nickel": 4.5e-6},
    "immersion-silver": {"silver": 0.25e-6},
    "immersion-tin": {"tin": 1e-6},
}
PLATING_PARAMETERS = (
    Parameter("thickness", "Thickness", 0, 50e-6, MICRON),
    Parameter("conductivity", "Conductivity", 0.1e6, 70e6, MEGASIEMENS, is_scanned=True),
    Parameter("permeability", "Permeability", 1, 300, is_scanned=True),
    Parameter("resonance", "Resonance", 0.5e9, 500e9, GIGAHERTZ, is_scanned=True),
    Parameter("damping", "Damping", 0.01, 5),
    Parameter("final_permeability", "Final permeability", 1, 20),
)


@dataclass(frozen=True)
class Plating:
    """One metal layer, in SI units.

    With a `resonance`, the relative permeability falls to `final_permeability` by the Landau-Lifshitz
    form that Shlepnev and McMorrow (2011) used for nickel; `damping` is relative to the resonance.
    """

    thickness: Value
    conductivity: Value
    permeability: Value = 1.0
    resonance: Value | None = None
    damping: Value = 0.2
    final_permeability: Value = 1.0

    def permeability_at(self, frequency: Real) -> Complex:
        if self.resonance is None:
            return self.permeability * np.ones_like(frequency)
        s = 1j * frequency / self.resonance
        share = (1 + self.damping * s) / (1 + 2 * self.damping * s + s**2)
        return self.final_permeability + (self.permeability - self.final_permeability) * share


def finish_factor(frequency: Real, layers: Sequence[Plating], conductivity: Value) -> Complex:
    """The plated surface's impedance over bare copper's. `layers` run from the outside in."""
    s_mu = 2j * np.pi * frequency * MU0
    impedance = bare = np.sqrt(s_mu / conductivity)
    for layer in reversed(layers):
        wave = np.sqrt(s_mu * layer.permeability_at(frequency) / layer.conductivity)
        tanh = np.tanh(wave * layer.conductivity * layer.thickness)
        impedance = wave * (impedance + wave * tanh) / (wave + impedance * tanh)
    return impedance / bare

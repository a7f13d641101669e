"""Per-unit-length impedance, and its resistance split into smooth copper and roughness."""

from dataclasses import dataclass

import numpy as np

from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Complex, Real
from roughfit.models.line import LineTerms, PerUnitLength


def extract_pul(propagation: Propagation, admittance: Complex) -> PerUnitLength:
    """Z = γ²/Y. Two lines do not give Z_c, so Y comes from a model and R depends on that model's Df."""
    return PerUnitLength(propagation.frequency, propagation.gamma**2 / admittance, admittance)


@dataclass(frozen=True)
class Separation:
    """Resistances in Ω/m. `smooth` tends to `skin_limit`, which is R_s·√f."""

    frequency: Real
    resistance: Real
    smooth: Real
    skin_limit: Real
    noise: Real

    @property
    def excess(self) -> Real:
        """The resistance that roughness adds."""
        return self.resistance - self.smooth

    @property
    def loss_factor(self) -> Real:
        """The measured k(f) = 1 + excess/(R_s·√f)."""
        return 1 + self.excess / self.skin_limit

    @property
    def loss_factor_noise(self) -> Real:
        return self.noise / self.skin_limit


def separate_resistance(propagation: Propagation, admittance: Complex, terms: LineTerms) -> Separation:
    """Split the measured resistance, with `admittance` and the section's `terms` at the same frequencies."""
    return Separation(
        frequency=propagation.frequency,
        resistance=extract_pul(propagation, admittance).resistance,
        smooth=terms.internal_impedance.real,
        skin_limit=terms.skin_limit,
        noise=2 * np.abs(propagation.gamma / admittance) * propagation.noise,
    )

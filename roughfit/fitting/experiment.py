"""One measured coupon, made ready to fit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from roughfit.extraction.band import choose_band
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.variables import Variable
from roughfit.inputs.settings import MaterialSettings
from roughfit.inputs.tolerances import section_deviations
from roughfit.section.geometry import Section
from roughfit.section.solver import DISPERSION, SOLVER, SolvedSection, solve_section, static_filling

BINS = 60
LENGTH = "length"
# A real trace is no ideal trapezoid, and a woven laminate's in-plane Dk is not its Dk through the
# thickness, which changes the dispersion. No material parameter may absorb either.
MODEL_DEVIATIONS = {SOLVER: 0.005, DISPERSION: 0.2}
# The tolerance of every dimension, where the data show that the stated section is wrong.
LOOSE_DEVIATION = 0.2
# No dimension may move by more standard deviations than this.
FURTHEST_MOVE = 5.0


@dataclass(frozen=True)
class Experiment:
    """`measured` is the whole sweep, and `binned` the part of it that is fitted."""

    measured: Propagation
    binned: Propagation
    band: tuple[float, float]
    solved: SolvedSection
    deviations: Mapping[str, float]
    settings: MaterialSettings
    dk_guess: float
    is_loosened: bool = False

    @property
    def section(self) -> Section:
        return self.solved.section

    @property
    def tolerances(self) -> list[Variable]:
        """The log of each floating dimension, and of the length, over its stated value."""
        sizes = self.section.dimensions
        relative = {
            name: MODEL_DEVIATIONS.get(name) or self.deviations[name] / sizes[name] for name in self.solved.variants
        }
        if self.is_loosened:
            relative = {name: max(each, LOOSE_DEVIATION) for name, each in relative.items()}
        relative[LENGTH] = self.measured.scale_deviation
        return [
            Variable(name, name, 0.0, -FURTHEST_MOVE * each, FURTHEST_MOVE * each, each, unit=each or 1.0)
            for name, each in relative.items()
        ]


def prepare(
    measured: Propagation,
    section: Section,
    settings: MaterialSettings,
    stated_deviations: Mapping[str, float],
    band: tuple[float, float] | None,
) -> Experiment:
    """Choose the band, bin the points, and solve the section near the Dk that the data show."""
    band = choose_band(measured, band)
    binned = measured.within(band).binned(BINS)
    air = static_filling(section)["air"]
    dk_guess = max(1.0, float(np.median(binned.dk_eff) - air) / (1 - air))
    deviations = section_deviations(section, stated_deviations)
    floating = [name for name, deviation in deviations.items() if deviation > 0]
    # Rounded, so that the coupons of one lot share a solve.
    solved = solve_section(section, _layer_dk(section, settings, round(dk_guess, 1)), floating)
    return Experiment(measured, binned, band, solved, deviations, settings, dk_guess)


def _layer_dk(section: Section, settings: MaterialSettings, guess: float) -> dict[str, float]:
    given = {layer: settings.parameters.get(f"{layer}.dk") for layer in section.layers}
    known = {layer: s.value for layer, s in given.items() if s and s.value and s.deviation is not None}
    filling = static_filling(section)
    rest = sum(filling[layer] for layer in section.layers if layer not in known)
    if known and rest:
        guess = max(1.0, round(guess + sum(filling[layer] * (guess - dk) for layer, dk in known.items()) / rest, 1))
    return {layer: max(1.0, known.get(layer, guess)) for layer in section.layers}

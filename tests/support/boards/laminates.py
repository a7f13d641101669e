"""Causal laminates whose Df rises with frequency: one relaxation on a nearly flat background."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

REFERENCE = 10e9
# The exponent n of Df ∝ f^n holds between these two frequencies. In between and beyond, each family bends its own way.
SLOPE_BAND = np.array([1e9, 28e9])
# Small enough for a flat loss, and large enough to leave the lossiest laminate an ε∞ above 1.
BACKGROUND_EXPONENT = -0.02
FAMILIES = ("jonscher", "cole-cole", "havriliak-negami")


@dataclass(frozen=True)
class Laminate:
    family: str
    relaxation: Callable
    constant: float
    background_strength: float
    relaxation_strength: float

    def permittivity(self, f):
        return self.constant + self.background_strength * background(f) + self.relaxation_strength * self.relaxation(f)

    def dk(self, f):
        return self.permittivity(f).real

    def df(self, f):
        return -self.permittivity(f).imag / self.dk(f)

    @property
    def df_exponent(self):
        low, high = self.df(SLOPE_BAND)
        return np.log(high / low) / np.log(SLOPE_BAND[1] / SLOPE_BAND[0])


def constant_phase(exponent):
    """Jonscher's term, with a loss ∝ f^exponent. The sign keeps it passive."""
    return lambda f: -np.sign(exponent) * (1j * f / REFERENCE) ** exponent


def havriliak_negami(corner, breadth, skew=1.0):
    """With no skew, this is Cole-Cole."""
    return lambda f: (1 + (1j * f / corner) ** breadth) ** -skew


background = constant_phase(BACKGROUND_EXPONENT)


def draw_laminate(random, family):
    dk, df, exponent = random.uniform(3.0, 4.2), random.uniform(0.002, 0.012), random.uniform(0.0, 0.33)
    relaxation = _draw_relaxation(random, family, exponent)

    # Two strengths set the loss at the reference, and its ratio between the ends of the band.
    frequency = np.array([REFERENCE, *SLOPE_BAND])
    at_reference, low, high = -np.column_stack([background(frequency), relaxation(frequency)]).imag
    rise = (SLOPE_BAND[1] / SLOPE_BAND[0]) ** exponent
    strengths = np.linalg.solve([at_reference, high - rise * low], [dk * df, 0.0])
    constant = dk - (strengths @ [background(REFERENCE), relaxation(REFERENCE)]).real
    return Laminate(family, relaxation, constant, *strengths)


def _draw_relaxation(random, family, exponent):
    """A term that alone rises faster than f^exponent, so that neither strength comes out negative."""
    if family == "jonscher":
        return constant_phase(exponent + random.uniform(0.02, 0.2))
    if family == "cole-cole":
        return havriliak_negami(random.uniform(60e9, 400e9), random.uniform(0.55, 0.75))
    return havriliak_negami(random.uniform(20e9, 80e9), random.uniform(0.65, 0.8), random.uniform(0.3, 0.7))

"""Df by differential extrapolation (Koledintseva and others, 2011), a cross-check with no roughness model.

Each foil's loss is fitted as K₁√f + K₂f + K₃f². Taken to a roughness of zero, the last two terms are
the dielectric's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.result import FittedLine
from roughfit.models.roughness import loss_factor

# Foils whose roughness differs by less than this share give no slope to extrapolate along.
LEAST_ROUGHNESS_SPREAD = 0.1
# Enough points for three coefficients to average the noise.
FEWEST_POINTS = 10
# A parabola through three foils would pass through their errors too.
FEWEST_FOILS_FOR_PARABOLA = 4


@dataclass(frozen=True)
class Derm:
    """Df at `frequency`, by extrapolation and from the joint fit."""

    frequency: float
    df: float
    fitted_df: float
    is_independent: bool


def extrapolate_df(lines: Sequence[FittedLine], roughness: Sequence[float | None]) -> Derm | None:
    """Extrapolate Df from one line of each foil, or return None if the foils are too much alike.

    Without a stated `roughness` for each, the fitted loss factors stand in.
    """
    band = max(line.curve.band[0] for line in lines), min(line.curve.band[1] for line in lines)
    middle = np.array([band[1] / 2])
    is_independent = None not in roughness
    excess = [loss_factor(line.terms(middle).roughness_factor(line.materials))[0] - 1 for line in lines]
    measure = np.array(roughness if is_independent else excess, dtype=float)
    curves = [line.curve.measured.within(band) for line in lines]
    are_alike = np.ptp(measure) <= LEAST_ROUGHNESS_SPREAD * measure.max()
    if are_alike or min(len(each.frequency) for each in curves) < FEWEST_POINTS:
        return None
    found = []
    for line, curve in zip(lines, curves, strict=True):
        x = curve.frequency / middle
        _, linear, square = np.linalg.lstsq(np.column_stack([np.sqrt(x), x, x**2]), curve.gamma.real)[0]
        # The loss that a unit of Df gives on this line.
        terms, bare = line.terms(middle), replace(line.materials, roughness={}, finish={})
        epsilon = bare.dielectrics["below"].permittivity(middle)[0]
        laminate = sum(share for layer, share in terms.filling.items() if layer != "mask")
        per_df = terms.line(bare).gamma.imag / 2 * laminate * epsilon.real / terms.permittivity(bare).real
        found.append((linear + square) / per_df[0])
    degree = 1 if len(np.unique(measure)) < FEWEST_FOILS_FOR_PARABOLA else 2
    df = np.polynomial.polynomial.polyfit(measure / measure.max(), found, degree)[0]
    return Derm(float(middle[0]), float(df), float(-epsilon.imag / epsilon.real), is_independent)

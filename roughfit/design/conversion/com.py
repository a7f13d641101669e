"""The line model of IEEE 802.3's channel operating margin, Annex 93A."""

from collections.abc import Mapping

import lmfit
import numpy as np

from roughfit.design.conversion.approximation_error import relative_errors
from roughfit.models.basics import Complex, Real

KEYS = ("gamma0", "a1", "a2", "tau")
# Typical of a board, in 1/mm, √ns/mm and ns/mm.
SCALES = (1e-4, 1e-3, 1e-4, 6e-3)


def com_gamma(frequency: Real, values: Mapping[str, float]) -> Complex:
    """γ₀ + a₁(1 + j)√f + f·[a₂(1 − j(2/π)·ln f) + j2πτ], with f in GHz and lengths in mm. Returned in 1/m."""
    f = frequency / 1e9
    dielectric = values["a2"] * (1 - 2j / np.pi * np.log(f)) + 2j * np.pi * values["tau"]
    return 1e3 * (values["gamma0"] + values["a1"] * (1 + 1j) * np.sqrt(f) + f * dielectric)


def fit_com(frequency: Real, gamma: Complex) -> dict[str, float]:
    """The four coefficients, none negative, rounded as they are typed."""
    parameters = lmfit.Parameters()
    for key in KEYS:
        parameters.add(key, value=1.0, min=0.0)

    def values(trial: lmfit.Parameters) -> dict[str, float]:
        return {key: trial[key].value * scale for key, scale in zip(KEYS, SCALES, strict=True)}

    fitted = lmfit.minimize(
        lambda trial: relative_errors(gamma, com_gamma(frequency, values(trial))), parameters, "least_squares"
    )
    return {key: float(f"{round(value, 9):.5g}") for key, value in values(fitted.params).items()}

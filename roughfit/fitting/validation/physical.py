"""Numerical checks that a model is passive and causal."""

from collections.abc import Callable, Sequence

import numpy as np

from roughfit.fitting.result import Check, FittedLine
from roughfit.models.basics import Complex, Real

EVERYWHERE = np.geomspace(1e3, 1e12, 91)
# The two frequencies that the Kramers-Kronig integral links, and its steps per decade.
LOW, HIGH, STEPS = 1e8, 1e10, 60
CAUSAL_WITHIN = 0.01


def passivity_check(lines: Sequence[FittedLine]) -> Check:
    models = [line.model(EVERYWHERE) for line in lines]
    passed = all(min(each.resistance.min(), each.conductance.min(), each.capacitance.min()) >= 0 for each in models)
    detail = f"R, G and C {'stay' if passed else 'do not stay'} positive from 1 kHz to 1 THz."
    return Check("passive", "Passivity", passed, detail, {})


def causality_check(lines: Sequence[FittedLine]) -> Check:
    """Of the materials. The smooth copper is a circuit of resistors and inductors, so causal by construction."""
    gaps = [0.0]
    for line in lines:
        conductivity = line.dimensions["conductivity"]
        gaps += [kramers_kronig_gap(each.permittivity) for each in line.materials.dielectrics.values()]
        for roughness in {id(each): each for each in line.materials.roughness.values()}.values():
            gaps.append(kramers_kronig_gap(lambda f: roughness.factor(f, conductivity) * (1 - 1j) / np.sqrt(f)))  # noqa: B023
    detail = (
        f"Permittivity and internal inductance change from 0.1 to 10 GHz as the Kramers-Kronig integral of their "
        f"loss says, within {max(gaps):.2%}."
    )
    return Check("causal", "Causality", max(gaps) < CAUSAL_WITHIN, detail, {"gap": max(gaps)})


def kramers_kronig_gap(response: Callable[[Real], Complex]) -> float:
    """How far the real part's fall from `LOW` to `HIGH` is from what the imaginary part implies, as a share."""
    # Midpoints lie evenly about both poles, which gives the principal value.
    f = LOW * 10 ** ((np.arange(-10 * STEPS, 8 * STEPS) + 0.5) / STEPS)
    kernel = f**2 / (f**2 - LOW**2) - f**2 / (f**2 - HIGH**2)
    implied = -2 / np.pi * np.sum(response(f).imag * kernel) * np.log(10) / STEPS
    low, high = response(np.array([LOW, HIGH])).real
    return float(abs(low - high - implied) / (abs(implied) + 1e-9 * abs(low)))

"""Numerical checks that a model is passive and causal."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from roughfit.fitting.result import Check, FittedLine
from roughfit.models.basics import Complex, Real
from roughfit.models.roughness import Roughness

# Ten points a decade, over every frequency that a simulator may ask for.
EVERYWHERE = np.geomspace(1e3, 1e12, 91)
# The two frequencies that the Kramers-Kronig integral links, and its steps per decade.
LOW, HIGH, STEPS = 1e8, 1e10, 60
# The integral runs this many decades below and above LOW, which leaves under 0.1 % in its tails.
DECADES_BELOW, DECADES_ABOVE = 10, 8
# A causal model meets the integral to 0.1 %, and the forms that are not miss it by over 5 %.
CAUSAL_WITHIN = 0.01


def passivity_check(lines: Sequence[FittedLine]) -> Check:
    """Check that no line can give out more power than it takes in."""
    models = [line.model(EVERYWHERE) for line in lines]
    passed = all(min(each.resistance.min(), each.conductance.min(), each.capacitance.min()) >= 0 for each in models)
    detail = f"R, G and C {'stay' if passed else 'do not stay'} positive from 1 kHz to 1 THz."
    return Check("passive", "Passivity", passed, detail, {}, "none negative", is_independent=False)


def causality_check(lines: Sequence[FittedLine]) -> Check:
    """Check that the materials are causal. The smooth copper, a circuit of resistors and inductors, always is."""
    gaps = [0.0]
    for line in lines:
        conductivity = line.dimensions["conductivity"]
        gaps += [kramers_kronig_gap(each.permittivity) for each in line.materials.dielectrics.values()]
        for roughness in {id(each): each for each in line.materials.roughness.values()}.values():
            gaps.append(kramers_kronig_gap(partial(_internal_inductance, roughness, conductivity)))
    detail = (
        f"Permittivity and internal inductance change from 0.1 to 10 GHz as the Kramers-Kronig integral of their "
        f"loss says, within {max(gaps):.2%}."
    )
    passed, limit = max(gaps) < CAUSAL_WITHIN, f"{CAUSAL_WITHIN:.0%}"
    return Check("causal", "Causality", passed, detail, {"gap": max(gaps)}, limit, is_independent=False)


def _internal_inductance(roughness: Roughness, conductivity: float, frequency: Real) -> Complex:
    """A rough surface's impedance over jω, up to a constant."""
    return roughness.factor(frequency, conductivity) * (1 - 1j) / np.sqrt(frequency)


def kramers_kronig_gap(response: Callable[[Real], Complex]) -> float:
    """How far the real part's fall from `LOW` to `HIGH` is from what the imaginary part implies, as a share."""
    # Midpoints lie evenly about both poles, which gives the principal value.
    f = LOW * 10 ** ((np.arange(-DECADES_BELOW * STEPS, DECADES_ABOVE * STEPS) + 0.5) / STEPS)
    kernel = f**2 / (f**2 - LOW**2) - f**2 / (f**2 - HIGH**2)
    implied = -2 / np.pi * np.sum(response(f).imag * kernel) * np.log(10) / STEPS
    low, high = response(np.array([LOW, HIGH])).real
    return float(abs(low - high - implied) / (abs(implied) + 1e-9 * abs(low)))

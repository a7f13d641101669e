"""Causal rough copper.

A surface is a function of frequency that gives its excess impedance over the smooth skin resistance. So its loss
factor is 1 plus the real part, and the imaginary part is added inductance.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.constants import mu_0
from scipy.optimize import brentq
from scipy.special import ndtr

CONDUCTIVITY = 58e6
REFERENCE = np.array([28e9])
FAMILIES = ("spheres", "tanh", "groiss", "graded")
# The treated side's size in m: a sphere's median radius, or Rq. A graded layer's follows from its loss.
SIZES = {"spheres": (0.6e-6, 2e-6), "tanh": (0.3e-6, 1.5e-6), "groiss": (0.3e-6, 1.2e-6)}
# Peaks stand this many Rq above the mean (Rz ≈ 5·Rq). The electric field ends on them, so heights run from there.
PEAK_HEIGHT = 2.5
GRADED_LAYERS = 100


@dataclass(frozen=True)
class Foil:
    family: str
    loss_factor: float
    surfaces: Mapping[str, Callable]


def skin_depth(f):
    return 1 / np.sqrt(np.pi * f * mu_0 * CONDUCTIVITY)


def spheres(median_radius, spread):
    """Eddy currents in spheres of log-normal radius, by the exact polarizability coth z − 1/z."""
    scores = np.linspace(-3, 3, 25)
    radii, weights = median_radius * np.exp(spread * scores), np.exp(-(scores**2) / 2)

    def excess(f):
        z = (1 + 1j) * radii / skin_depth(f)[:, None]
        return (1 + 1j) * np.average(1 / np.tanh(z) - 1 / z, axis=1, weights=weights)

    return excess


def made_causal(loss_form):
    """The surface with this excess loss, and the reactance X(f) = (1/π)∫ [R(f·e^u) − R(f)]/sinh u du."""
    step = 0.125
    u = np.arange(-30, 30, step) + step / 2

    def excess(f):
        loss = loss_form(f)
        change = loss_form(f[:, None] * np.exp(u)) * np.exp(u / 2) - loss[:, None]
        return loss + 1j * (change / np.sinh(u)).sum(axis=1) * step / np.pi

    return excess


def graded(rq):
    """Conductivity that grows with depth as the share of copper under Gaussian heights, solved as a stack."""
    edges = np.linspace(-4.0, PEAK_HEIGHT, GRADED_LAYERS + 1)
    copper_shares, thickness = ndtr(-(edges[1:] + edges[:-1]) / 2), rq * (edges[1] - edges[0])

    def excess(f):
        smooth = impedance = 1 + 1j
        for share in copper_shares:
            own = smooth / np.sqrt(share)
            tanh = np.tanh((1 + 1j) * np.sqrt(share) * thickness / skin_depth(f))
            impedance = own * (impedance + own * tanh) / (own + impedance * tanh)
        return impedance - smooth

    return excess


def draw_foil(random, family, skin_resistance):
    """A foil whose loss factor at 28 GHz is 1.2 to 2.8, on a section with this skin resistance on each surface."""
    loss_factor = random.uniform(1.2, 2.8)
    # The treated side faces the core, below the trace. The upper plane may show either side.
    smoother_side = random.uniform(0.25, 0.8)
    roughness = {
        "trace_bottom": 1.0,
        "trace_top": smoother_side,
        "lower_plane": random.uniform(0.8, 1.2),
        "upper_plane": random.choice([1.0, smoother_side]) * random.uniform(0.8, 1.2),
    }
    mean = np.average(list(roughness.values()), weights=[skin_resistance[name] for name in roughness])
    losses = {name: (loss_factor - 1) * each / mean for name, each in roughness.items()}
    if family == "graded":
        return Foil(family, loss_factor, {name: _graded_with_loss(loss) for name, loss in losses.items()})

    size, spread = random.uniform(*SIZES[family]), random.uniform(0.3, 0.8)
    # A smoother side has both smaller and fewer features.
    shapes = {name: _shape(family, size * np.sqrt(each), spread) for name, each in roughness.items()}
    return Foil(family, loss_factor, {name: _scaled_to_loss(shapes[name], losses[name]) for name in shapes})


def _shape(family, size, spread):
    if family == "spheres":
        return spheres(size, spread)
    if family == "tanh":
        return made_causal(lambda f: np.tanh(size / (1.8 * skin_depth(f))))
    return made_causal(lambda f: np.exp(-((skin_depth(f) / (2 * size)) ** 1.6)))


def _scaled_to_loss(shape, loss):
    strength = loss / shape(REFERENCE).real.item()
    return lambda f: strength * shape(f)


def _graded_with_loss(loss):
    return graded(brentq(lambda rq: graded(rq)(REFERENCE).real.item() - loss, 1e-8, 1e-5, xtol=1e-11))

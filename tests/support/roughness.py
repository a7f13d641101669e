"""Roughness models as their sources write them, and the Kramers-Kronig integral."""

import numpy as np

from roughfit.models.roughness import loss_factor


def huray_form(a, ratio, depth):
    return 1.5 * ratio / (1 + depth / a + depth**2 / (2 * a**2))


# Each model's loss factor less 1, from its size and strength and the skin depth, with its parameters' keys.
FORMS = {
    "hammerstad": (lambda q, _, d: 2 / np.pi * np.arctan(1.4 * (q / d) ** 2), "rq"),
    "modified-hammerstad": (lambda q, rf, d: (rf - 1) * 2 / np.pi * np.arctan(1.4 * (q / d) ** 2), "rq rf"),
    "huray": (huray_form, "radius surface_ratio"),
    "cannonball": (lambda rz, _, d: huray_form(0.06 * rz, 14 * np.pi / 9, d), "rz"),
    "groiss": (lambda q, rf, d: (rf - 1) * np.exp(-((d / 2 / q) ** 1.6)), "rq rf"),
    "bushminsky": (lambda q, rf, d: (rf - 1) * np.tanh(q / 1.8 / d), "rq rf"),
    "hemispherical": (lambda r, rf, d: (rf - 1) * np.maximum(0, huray_form(r, 1, d) - 0.5), "radius rf"),
    "lukic-filipovic": (
        lambda q, rf, d: (rf - 1) * 2 / np.pi * np.arctan((q / d) ** 2 * (0.094 * (q / d) ** 2 - 0.74 * q / d + 1.87)),
        "rq rf",
    ),
}


def kramers_kronig_inductance(factor, at):
    """Re L(ω) = (2/π)·P∫ −ω′·Im L(ω′)/(ω′² − ω²) dω′, by midpoints that straddle the pole evenly."""
    ratio = np.exp(np.arange(-30, 40, 0.002) + 0.001)
    loss = loss_factor(factor(at * ratio)) - 1
    return 1 + 2 / np.pi * np.sum(loss * ratio**1.5 / (ratio**2 - 1)) * 0.002


X = np.array([0.01, 0.1, 1, 10, 100])
# Each loss form with its inductance factor at X, from the Kramers-Kronig integral.
TABLE = {
    "huray": (lambda x: 1 / (1 + np.sqrt(2 / x) + 1 / x), [0.131508, 0.353677, 0.707107, 0.935368, 0.991315]),
    "hammerstad": (lambda x: 2 / np.pi * np.arctan(x), [0.173694, 0.504826, 1.061100, 1.044552, 1.005766]),
    "groiss": (lambda x: np.exp(-(x**-0.8)), [0.114173, 0.368042, 0.958448, 1.044355, 1.011136]),
    "bushminsky": (lambda x: np.tanh(np.sqrt(x)), [0.393828, 0.782692, 1.098475, 1.019753, 1.000575]),
}

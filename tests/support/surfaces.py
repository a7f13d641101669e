"""Rough surfaces with reference solutions that share nothing with the solver."""

import numpy as np

from roughfit.models.basics import skin_depth
from roughfit.surface.correlation import Correlation
from roughfit.surface.solver import scalar_wave
from roughfit.surface.solver.mesh import grid_mesh
from roughfit.surface.stochastic.modes import periodic_modes

UM = 1e-6
CONDUCTIVITY = 1 / 1.67e-8
F = np.array([1e9, 5e9, 10e9])
# Rq and η in µm, and the loss factor at F, from a separate quadrature over wavenumber.
SPM2_TABLE = {
    (1, 1): (1.3050, 1.8960, 2.2366),
    (1, 2): (1.1978, 1.3858, 1.4400),
    (1, 3): (1.1317, 1.1985, 1.2107),
    (0.3, 3): (1.0119, 1.0179, 1.0190),
}
PERIOD = 10 * UM


def solve(mesh, f=F, **options):
    return scalar_wave.roughness_factor(mesh, np.array(f), CONDUCTIVITY, **options)


def typical_surface(rq, length, cells, dimensions=3):
    """Every wave has its mean power, so SPM2 gives this one surface the ensemble's mean."""
    modes = periodic_modes(Correlation(rq * UM, length * UM), 5 * length * UM, cells, dimensions).reduced(0.9999)
    order = np.lexsort(modes.orders.T)
    phase = np.random.default_rng(0).uniform(0, 2 * np.pi, len(order))[np.argsort(order)]
    return grid_mesh(modes.heights(np.sqrt(2) * np.column_stack([np.cos(phase), np.sin(phase)]).ravel()), modes.period)


def egg_crate(cells, amplitude=1.5 * UM):
    wave = np.cos(2 * np.pi * np.arange(cells) / cells)
    return amplitude * (wave + wave[:, None]) / 2


def by_rayleigh_expansion(height, f, waves=9):
    """K from ψ = Σ a·exp(jkx + γz) set to 1 on the surface, which shares nothing with the solver."""
    x = np.stack(np.meshgrid(*[np.arange(32) / 32] * height.ndim), axis=-1).reshape(-1, height.ndim)
    orders = np.indices((2 * waves + 1,) * height.ndim).reshape(height.ndim, -1).T - waves
    orders = orders[(orders >= 0).all(axis=1)]
    factors = []
    for kappa in (1 + 1j) / skin_depth(np.array(f), CONDUCTIVITY):
        decay = np.sqrt(np.sum((2 * np.pi * orders / PERIOD) ** 2, axis=1) + kappa**2)
        across = np.prod(np.cos(2 * np.pi * x[:, None] * orders), axis=2)
        terms = across * np.exp(decay * height.reshape(-1, 1))
        amplitudes = np.linalg.lstsq(terms, np.ones(len(x)))[0]
        # The flux through the surface is κ² times the integral of ψ over the metal.
        factors.append(kappa * np.mean(terms / decay @ amplitudes))
    return np.array(factors)

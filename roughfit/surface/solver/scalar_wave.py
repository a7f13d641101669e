"""The scalar-wave model of a periodic rough surface (Chen, Choi and Wong, 2009), by point matching.

ψ stands for the tangential magnetic field. With u = ∂ψ/∂n in the metal, and S and D the single- and
double-layer operators of each medium:

    dielectric   (½ − D₁)ψ + γ·S₁u = ψ_incident,   γ = jωε/σ
    metal        (½ + D₂)ψ − S₂u = 0

The wavelength dwarfs the period and γ is about 1e-8, so the first equation leaves ψ uniform, and only
the second has to be solved.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from roughfit.models.basics import LIGHT_SPEED, MU0, Complex, Real, skin_depth
from roughfit.surface.solver.ewald import Split, choose_reach
from roughfit.surface.solver.mesh import Mesh
from roughfit.surface.solver.segments import SegmentIntegrals
from roughfit.surface.solver.triangles import TriangleIntegrals
from roughfit.surface.solver.waves import PlaneWaves

TOLERANCE = 1e-6
# Each pass between the media gains the ratio of their impedances, under 1e-3.
PASSES = 2
# A wavenumber that is static for any mesh, yet keeps its 1/κ clear of rounding.
STATIC = 1e-6


def roughness_factor(mesh: Mesh, frequency: Real, conductivity: float, dk: float | None = None) -> Complex:
    """K at each frequency. Given `dk`, the dielectric is solved too, instead of taken as quasi-static."""
    kappas = (1 + 1j) * mesh.period / skin_depth(frequency, conductivity)
    reach = choose_reach(mesh, 0 if dk else kappas.real.min())
    short = (TriangleIntegrals if mesh.dimensions == 3 else SegmentIntegrals)(mesh, reach)
    waves = PlaneWaves(mesh, reach)
    factors = []
    for f, kappa in zip(frequency, kappas, strict=True):
        metal = _Medium(short, waves, Split(kappa, reach))
        if dk is None:
            power = complex(np.sum(metal.flux(None) * mesh.areas))
        else:
            wavenumber = 2 * np.pi * f * np.sqrt(dk) / LIGHT_SPEED
            contrast = 1j * wavenumber**2 / (2 * np.pi * f * MU0 * conductivity)
            power = _power_in_two_media(metal, wavenumber * mesh.period, contrast)
        factors.append(power / kappa)
    return np.array(factors)


class _Medium:
    """The two operators at one wavenumber. A density of None is 1 everywhere."""

    def __init__(self, short: TriangleIntegrals | SegmentIntegrals, waves: PlaneWaves, split: Split) -> None:
        self.short, self.waves, self.split = short, waves, split
        self.single, self.double = short.matrices(split)

    def single_layer(self, density: Complex) -> Complex:
        return self.single @ density + (0 if self.split.is_local else self.waves.single_layer(self.split, density))

    def double_layer(self, density: Complex | None) -> Complex:
        near = self.double.sum(axis=1) if density is None else self.double @ density
        return near + (0 if self.split.is_local else self.waves.double_layer(self.split, density))

    def flux(self, field: Complex | None) -> Complex:
        """u from ψ, for the medium below the surface."""
        diagonal = self.single.diagonal()
        drive = (1 if field is None else field) / 2 + self.double_layer(field)
        return _solve(lambda x: self.single_layer(x / diagonal), drive) / diagonal


def _power_in_two_media(metal: _Medium, wavenumber: float, contrast: complex) -> complex:
    """∫ψ*·u dS, under an incident wave scaled to give ψ = 1 on a flat surface."""
    mesh, kappa = metal.waves.mesh, 1j * wavenumber
    dielectric, static = (
        _Medium(metal.short, metal.waves, Split(each, metal.split.reach)) for each in (kappa, STATIC * 1j)
    )
    # The static double layer of a uniform density is zero, so what is left of it is quadrature error.
    defect = static.double_layer(None)
    incident = (1 + contrast * metal.split.kappa / kappa) / 2 * np.exp(kappa * mesh.centres[:, -1])
    flux = metal.flux(None)
    for _ in range(PASSES):
        drive = incident - contrast * dielectric.single_layer(flux)
        field = _solve(lambda x: (0.5 + defect) * x - dielectric.double_layer(x), drive)
        flux = metal.flux(field)
    return np.sum(field.conj() * flux * mesh.areas)


def _solve(apply: Callable[[Complex], Complex], target: Complex) -> Complex:
    operator = LinearOperator((len(target),) * 2, apply, dtype=complex)
    solution, failed = gmres(operator, target, rtol=TOLERANCE, restart=150, maxiter=4)
    if failed:
        raise ArithmeticError("the scalar-wave equations did not converge.")
    return solution

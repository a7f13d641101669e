"""The smooth part of the Green's function: plane waves along the surface, Chebyshev polynomials in height.

Both factors separate source from observer, so this part is applied without ever forming its matrix.
"""

from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from roughfit.models.basics import Complex, Real
from roughfit.surface.solver.ewald import GAUSSIAN_WIDTHS, Split
from roughfit.surface.solver.mesh import Mesh


class PlaneWaves:
    """What does not depend on frequency: each wave and each polynomial at each element."""

    def __init__(self, mesh: Mesh, reach: float) -> None:
        self.mesh, self.reach = mesh, reach
        heights = mesh.gauss_points[..., -1]
        self.middle = (heights.max() + heights.min()) / 2
        self.half_span = reach / 4 * (1 + np.ptp(heights) // (reach / 2))
        self.degree = 6 + int(5 * GAUSSIAN_WIDTHS * self.half_span / reach)

    def single_layer(self, split: Split, density: Complex) -> Complex:
        """∫G·density dS at each centre."""
        waves, polynomials = self._at_centres
        return self._field(split, _product(waves.T, (self.mesh.areas * density)[:, None] * polynomials))

    def double_layer(self, split: Split, density: Complex | None) -> Complex:
        """∫∂G/∂n′·density dS at each centre, where None is a density of 1."""
        return self._field(split, self._uniform_moments if density is None else self._dipole_moments(density))

    @cached_property
    def vectors(self) -> Real:
        return _wave_vectors(self.reach, self.mesh.dimensions - 1)

    @cached_property
    def _at_centres(self) -> tuple[Real, Real]:
        return self._factors(self.mesh.centres)

    @cached_property
    def _uniform_moments(self) -> Complex:
        return self._dipole_moments(np.ones(len(self.mesh.areas)))

    def _factors(self, points: Real) -> tuple[Real, Real]:
        phase = (points[:, :-1] @ self.vectors.T).astype(np.float32)
        polynomials = chebyshev.chebvander((points[:, -1] - self.middle) / self.half_span, self.degree)
        return np.hstack([np.cos(phase), np.sin(phase)], dtype=float), polynomials

    def _dipole_moments(self, density: Complex) -> Complex:
        """By Gauss points, since an error here would show at low frequency, where the true excess is tiny."""
        mesh = self.mesh
        strength = (mesh.areas * density)[:, None] / mesh.dimensions
        along = mesh.normals[:, :-1] @ self.vectors.T
        derivative = chebyshev.chebder(np.eye(self.degree + 1)) / self.half_span
        moments = np.zeros((2 * len(self.vectors), self.degree + 1), dtype=complex)
        for points in mesh.gauss_points:
            waves, polynomials = self._factors(points)
            cosines, sines = np.hsplit(waves, 2)
            moments += _product(np.hstack([-along * sines, along * cosines]).T, strength * polynomials)
            moments += _product(waves.T, strength * mesh.normals[:, -1:] * (polynomials[:, :-1] @ derivative))
        return moments

    def _field(self, split: Split, moments: Complex) -> Complex:
        coupling = _coupling(split, self.mesh.dimensions - 1, self.half_span, self.degree)
        amplitudes = coupling @ moments.reshape(2, len(coupling), -1, 1)
        waves, polynomials = self._at_centres
        return np.einsum("ij,ij->i", _product(waves, amplitudes.reshape(moments.shape)), polynomials)


def _product(real: Real, other: Complex) -> Complex:
    """A real matrix times a complex one, at half the cost of promoting it."""
    return (real @ np.ascontiguousarray(other, dtype=complex).view(float)).view(complex)


def _wave_vectors(reach: float, axes: int) -> Real:
    """Zero, then one of each pair ±k."""
    highest = GAUSSIAN_WIDTHS**2 / (np.pi * reach)
    orders = np.indices((2 * int(highest) + 1,) * axes).reshape(axes, -1).T - int(highest)
    orders = orders[len(orders) // 2 :]
    return 2 * np.pi * orders[np.linalg.norm(orders, axis=1) <= highest]


@lru_cache(maxsize=2)
def _coupling(split: Split, axes: int, half_span: float, degree: int) -> Complex:
    """For each wave, its profile as a double Chebyshev series in the heights of observer and source."""
    wavenumbers, which = np.unique(np.linalg.norm(_wave_vectors(split.reach, axes), axis=1), return_inverse=True)
    nodes = chebyshev.chebpts1(degree + 1)
    gaps, where = np.unique(np.abs(nodes[:, None] - nodes).round(14), return_inverse=True)
    profiles = split.wave_profile(wavenumbers[:, None], half_span * gaps)[:, where]
    to_series = np.linalg.inv(chebyshev.chebvander(nodes, degree))
    both_signs = np.where(wavenumbers > 0, 2, 1)[:, None, None]
    return (both_signs * (to_series @ profiles @ to_series.T))[which]

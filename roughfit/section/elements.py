"""Second-order finite elements on one meshed layout.

scikit-fem supplies the shape functions and the numbering. The cell matrices are one matrix product,
which lets a slightly moved layout reuse everything else.
"""

from collections.abc import Mapping
from copy import copy
from functools import cached_property

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import SuperLU, splu
from skfem import ElementQuad1, ElementQuad2
from skfem.assembly import Dofs
from skfem.quadrature import get_quadrature

from roughfit.models.basics import Mask, Real
from roughfit.models.line import DIFFERENTIAL
from roughfit.section.layout import Layout
from roughfit.section.mesh import COPPER, Grid

_POINTS, _WEIGHTS = get_quadrature(ElementQuad2.refdom, 5)
# Axes: shape function, (direction,) quadrature point.
_VALUES, _SLOPES = (np.array(each) for each in zip(*(ElementQuad2().lbasis(_POINTS, k) for k in range(9)), strict=True))
_CORNER_SLOPES = np.array([ElementQuad1().lbasis(_POINTS, k)[1] for k in range(4)])
_STIFFNESS = np.einsum("iaq,jbq->abqij", _SLOPES, _SLOPES).reshape(-1, 81)
_MASS = np.einsum("iq,jq->qij", _VALUES, _VALUES).reshape(-1, 81)


def factorize(matrix: csc_matrix) -> SuperLU:
    """LU factors of a symmetric positive definite matrix."""
    options = {"SymmetricMode": True}
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, panel_size=4, relax=4, options=options)


class Elements:
    """Cell matrices, kept so that each choice of materials costs only a weighted sum."""

    def __init__(self, layout: Layout, grid: Grid) -> None:
        self.grid, self.fill, self.mesh = grid, grid.fill(layout), grid.mesh(layout)
        self.numbering = Dofs(self.mesh, ElementQuad2())
        self.size, self._dofs = int(self.numbering.N), self.numbering.element_dofs.T.astype(np.int64)
        pairs = (self._dofs[:, :, None] * self.size + self._dofs[:, None, :]).ravel()
        entries, self._slots = np.unique(pairs, return_inverse=True)
        self._pattern = (
            (entries % self.size).astype(np.int32),
            np.searchsorted(entries, self.size * np.arange(self.size + 1)),
        )
        self._place(self.mesh.p)

    def moved(self, layout: Layout) -> "Elements":
        """The same elements on a slightly different layout."""
        other = copy(self)
        other._place(self.grid.nodes(layout))
        return other

    def _place(self, nodes: Real) -> None:
        corners = nodes[:, self.mesh.t].transpose(0, 2, 1)
        (xu, xv), (yu, yv) = (
            (corners @ _CORNER_SLOPES.reshape(4, -1)).reshape(2, -1, 2, len(_WEIGHTS)).transpose(0, 2, 1, 3)
        )
        determinant = xu * yv - xv * yu
        # Axes: direction in the reference cell, direction in space, cell, quadrature point.
        self._inverse = np.array([[yv, -xv], [-yu, xu]]) / determinant
        self.areas = np.abs(determinant) * _WEIGHTS
        metric = (self._inverse[:, None] * self._inverse[None]).sum(axis=2) * self.areas
        self._cell_stiffness = metric.transpose(2, 0, 1, 3).reshape(len(self.fill), -1) @ _STIFFNESS
        self.air_stiffness = self._assemble(self._cell_stiffness)

    @cached_property
    def _is_copper(self) -> Mask:
        return np.isin(self.fill, COPPER)

    def wall(self, mode: str) -> Mask:
        """The unknowns held at 0 by symmetry: between the traces of a pair driven differentially."""
        held = np.zeros(self.size, dtype=bool)
        if mode == DIFFERENTIAL:
            on_axis = self.mesh.p[0] == 0
            held[self.numbering.nodal_dofs[0, on_axis]] = True
            held[self.numbering.facet_dofs[0, on_axis[self.mesh.facets].all(axis=0)]] = True
        return held

    def dofs_in(self, *materials: str) -> Mask:
        """Which unknowns lie in or on these materials."""
        inside = np.zeros(self.size, dtype=bool)
        inside[self._dofs[np.isin(self.fill, materials)]] = True
        return inside

    def stiffness(self, permittivity: Mapping[str, float]) -> csc_matrix:
        """The matrix of ∫ε∇u·∇v, with ε = 1 for materials not named."""
        if not permittivity:
            return self.air_stiffness
        values = np.select([self.fill == material for material in permittivity], list(permittivity.values()), 1.0)
        return self._assemble(self._cell_stiffness * values[:, None])

    def copper_mass(self) -> csc_matrix:
        """The matrix of ∫uv over the copper."""
        return self._assemble(self.areas * self._is_copper[:, None] @ _MASS)

    def cell_energy(self, field: Real) -> Real:
        """∫|∇u|² over each cell."""
        return np.sum(self._gradient(field) ** 2 * self.areas, axis=(0, 2))

    def node_forces(self, field: Real) -> Real:
        """The derivative of ∫|∇u|² by each node's coordinates, from the stress tensor."""
        x, y = self._gradient(field)
        stress = np.array([[y**2 - x**2, -2 * x * y], [-2 * x * y, x**2 - y**2]]) * self.areas
        pulled = (stress[:, None] * self._inverse[None]).sum(axis=2).transpose(0, 2, 1, 3)
        forces = pulled.reshape(2, len(self.fill), -1) @ _CORNER_SLOPES.reshape(4, -1).T
        return np.stack([np.bincount(self.mesh.t.T.ravel(), force.ravel()) for force in forces])

    def _gradient(self, field: Real) -> Real:
        local = (field[self._dofs] @ _SLOPES.reshape(9, -1)).reshape(len(self.fill), 2, -1)
        return local[:, 0] * self._inverse[0] + local[:, 1] * self._inverse[1]

    def _assemble(self, cells: Real) -> csc_matrix:
        return csc_matrix((np.bincount(self._slots, cells.ravel()), *self._pattern), shape=(self.size, self.size))

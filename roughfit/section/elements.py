"""Second-order finite elements on one meshed layout."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy.sparse import coo_matrix, csc_matrix
from scipy.sparse.linalg import SuperLU, splu
from skfem import Basis, ElementQuad1, ElementQuad2

from roughfit.models.basics import Mask, Real
from roughfit.models.line import DIFFERENTIAL
from roughfit.section.layout import Layout
from roughfit.section.mesh import COPPER, Grid


def factorize(matrix: csc_matrix) -> SuperLU:
    """LU factors of a symmetric positive definite matrix."""
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


class Elements:
    """Cell matrices, kept so that each choice of materials costs only a weighted sum."""

    def __init__(self, layout: Layout, grid: Grid) -> None:
        self.fill = grid.fill(layout)
        self.basis = Basis(grid.mesh(layout), ElementQuad2(), intorder=5)
        # Axes: cell, shape function, (direction,) quadrature point.
        self._values = np.stack([np.asarray(shape[0]) for shape in self.basis.basis], axis=1)
        self._gradients = _gradients(self.basis)
        self._dofs = self.basis.element_dofs.T

    @cached_property
    def _cell_stiffness(self) -> Real:
        flat = (self._gradients * np.sqrt(self.basis.dx)[:, None, None]).reshape(*self._dofs.shape, -1)
        return flat @ flat.transpose(0, 2, 1)

    def cell_values(self, by_material: Mapping[str, float], otherwise: float) -> Real:
        values = np.full(len(self.fill), otherwise, dtype=float)
        for material, value in by_material.items():
            values[self.fill == material] = value
        return values

    def wall(self, mode: str) -> Mask:
        """The unknowns held at 0 by symmetry: between the traces of a pair driven differentially."""
        return (self.basis.doflocs[0] == 0) & (mode == DIFFERENTIAL)

    def dofs_in(self, *materials: str) -> Mask:
        """Which unknowns lie in or on these materials."""
        inside = np.zeros(self.basis.N, dtype=bool)
        inside[self._dofs[np.isin(self.fill, materials)]] = True
        return inside

    def stiffness(self, permittivity: Mapping[str, float]) -> csc_matrix:
        """The matrix of ∫ε∇u·∇v, with ε = 1 for materials not named."""
        return self._assemble(self._cell_stiffness * self.cell_values(permittivity, 1)[:, None, None])

    def copper_mass(self) -> csc_matrix:
        """The matrix of ∫uv over the copper."""
        weights = self.basis.dx * np.isin(self.fill, COPPER)[:, None]
        return self._assemble((self._values * weights[:, None]) @ self._values.transpose(0, 2, 1))

    def cell_energy(self, field: Real) -> Real:
        """∫|∇u|² over each cell."""
        return np.einsum("cdq,cq->c", self._gradient(field) ** 2, self.basis.dx)

    def node_forces(self, field: Real) -> Real:
        """The derivative of ∫|∇u|² by each node's coordinates, from the stress tensor."""
        gradient = self._gradient(field)
        stress = -2 * np.einsum("caq,cbq->cabq", gradient, gradient)
        stress += np.einsum("ab,cq->cabq", np.eye(2), (gradient**2).sum(axis=1))
        corners = self.basis.with_element(ElementQuad1())
        forces = np.einsum("cabq,cibq->aic", stress * self.basis.dx[:, None, None], _gradients(corners))
        return np.stack([np.bincount(corners.element_dofs.ravel(), force.ravel()) for force in forces])

    def _gradient(self, field: Real) -> Real:
        return np.einsum("ci,cidq->cdq", field[self._dofs], self._gradients)

    def _assemble(self, cells: Real) -> csc_matrix:
        rows = np.broadcast_to(self._dofs[:, :, None], cells.shape).ravel()
        columns = np.broadcast_to(self._dofs[:, None, :], cells.shape).ravel()
        return coo_matrix((cells.ravel(), (rows, columns))).tocsc()


def _gradients(basis: Basis) -> Real:
    return np.stack([shape[0].grad.transpose(1, 0, 2) for shape in basis.basis], axis=1)

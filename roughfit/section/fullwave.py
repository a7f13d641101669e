"""The full-wave mode of a section with perfect conductors (Lee, Sun and Cendes, 1991).

The elements are quadrilaterals because long thin triangles give edge elements spurious modes.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import bmat, csc_matrix
from scipy.sparse.linalg import LinearOperator, eigs, splu
from skfem import Basis, BilinearForm, ElementQuad1, ElementQuadN1, condense, solve
from skfem.helpers import curl, dot, grad, inner

from roughfit.models.basics import Real
from roughfit.models.line import DIFFERENTIAL
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import COPPER, Grading, grade

# The share of its transverse field that a mode must keep from one frequency to the next.
SAME_MODE = 0.9


@dataclass(frozen=True)
class Mode:
    """ε_eff, its derivative by each material's ε, the copper's loss over that at DC, and the field."""

    effective: float
    slopes: Mapping[str, float]
    copper_loss: float
    field: Real


class WaveProblem:
    """A·x = ε_eff·B·x for x = (E_t, E_z), with lengths in substrate heights."""

    def __init__(self, section: Section, dk: Mapping[str, float], mode: str) -> None:
        layout = lay_out(section)
        grid = grade(
            layout, Grading(min(section.width, section.below, section.gap or 1, section.spacing or 1) / 100, 1.45)
        )
        fill = grid.fill(layout)
        edges = Basis(grid.mesh(layout).scaled([1 / section.below] * 2), ElementQuadN1(), intorder=3)
        nodes = edges.with_element(ElementQuad1())
        centres = edges.mesh.p[0, edges.mesh.t].mean(axis=0) * section.below
        fill = np.where((centres > layout.fence) & (fill == "below"), "ground", fill)
        self.dk = {"air": 1.0, **dk}

        def by_material(form: BilinearForm, basis: Basis) -> dict[str, csc_matrix]:
            cells = form.elemental(basis)
            local = cells.tolocal()
            return {m: cells.fromlocal(local * (fill == m)[:, None, None]).tocsr() for m in self.dk}

        def dofs_in(basis: Basis, *materials: str) -> np.ndarray:
            return np.unique(basis.element_dofs[:, np.isin(fill, materials)])

        def held(basis: Basis) -> np.ndarray:
            wall = basis.get_dofs(lambda x: x[0] == 0).all() if mode == DIFFERENTIAL else []
            return np.union1d(dofs_in(basis, *COPPER), wall).astype(int)

        mass = BilinearForm(lambda u, v, _: inner(u, v))
        laplace = by_material(BilinearForm(lambda u, v, _: dot(grad(u), grad(v))), nodes)
        rotation = BilinearForm(lambda u, v, _: curl(u) * curl(v)).assemble(edges)
        gradient = BilinearForm(lambda u, v, _: dot(grad(u), v)).assemble(nodes, edges)
        edge_mass, node_mass = by_material(mass, edges), by_material(mass, nodes)

        lift = nodes.zeros()
        lift[dofs_in(nodes, "trace")] = 1
        in_air, loaded = (
            solve(*condense(matrix, x=lift, D=held(nodes)))
            for matrix in (sum(laplace.values()), self._weighted(laplace))
        )
        air_energy = in_air @ sum(laplace.values()) @ in_air
        self.static = {m: loaded @ matrix @ loaded / air_energy for m, matrix in laplace.items()}

        fixed = np.concatenate([held(edges), edges.N + held(nodes)])
        free = np.setdiff1d(np.arange(edges.N + nodes.N), fixed)

        def blocks(tt: csc_matrix, zz: csc_matrix, tz: csc_matrix) -> csc_matrix:
            return bmat([[tt.tocsc(), tz.tocsc()], [tz.T.tocsc(), zz.tocsc()]], format="csc")[free][:, free]

        no_tt, no_zz, no_tz = (csc_matrix(each.shape) for each in (rotation, node_mass["air"], gradient))
        self.rotation = blocks(rotation, no_zz, no_tz)
        self.power = blocks(sum(edge_mass.values()), sum(laplace.values()), gradient)
        self.transverse = {m: blocks(matrix, no_zz, no_tz) for m, matrix in edge_mass.items()}
        self.axial = {m: blocks(no_tt, matrix, no_tz) for m, matrix in node_mass.items()}
        self._loaded_transverse, self._loaded_axial = self._weighted(self.transverse), self._weighted(self.axial)

        # The cells that touch copper stand in for its surface; their error cancels in the ratio to DC.
        on_copper = _copper_contact(edges, fill)[:, None]
        tt, zz, curls = (
            BilinearForm(lambda u, v, w: w.c * dot(u, v)).assemble(edges, c=on_copper),
            BilinearForm(lambda u, v, w: w.c * dot(grad(u), grad(v))).assemble(nodes, c=on_copper),
            BilinearForm(lambda u, v, w: w.c * curl(u) * curl(v)).assemble(edges, c=on_copper),
        )
        tz = BilinearForm(lambda u, v, w: w.c * dot(grad(u), v)).assemble(nodes, edges, c=on_copper)
        self.axial_current, self.cross_current = blocks(tt, zz, tz), blocks(curls, no_zz, no_tz)
        self.static_loss = in_air @ zz @ in_air / air_energy
        static_field = solve(mass.assemble(edges), gradient @ loaded)
        self.static_field = np.concatenate([static_field, nodes.zeros()])[free]

    def _weighted(self, matrices: Mapping[str, csc_matrix]) -> csc_matrix:
        return sum(self.dk[material] * matrix for material, matrix in matrices.items())

    def follow(self, k0: float, guess: float, field: Real) -> Mode | None:
        """The mode near ε_eff = `guess` that still looks like `field`, unless it has mixed with another."""
        mass = self._loaded_transverse
        a, b = mass - self.rotation / k0**2, self.power - k0**2 * self._loaded_axial
        factors = splu(
            (a - guess * b).tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-4, panel_size=4, relax=4
        )
        operator = LinearOperator(a.shape, lambda x: factors.solve(b @ x), dtype=float)
        for count in (1, 8):
            values, shapes = eigs(operator, k=count, v0=factors.solve(mass @ field), ncv=2 * count + 4, tol=1e-7)
            shapes = shapes.real
            likeness = (field @ mass @ shapes) ** 2 / (field @ mass @ field) / np.sum(shapes * (mass @ shapes), axis=0)
            if likeness.max() > SAME_MODE:
                break
        else:
            return None
        x, effective = shapes[:, likeness.argmax()], guess + 1 / values[likeness.argmax()].real
        power = x @ b @ x
        slopes = {m: x @ (self.transverse[m] + effective * k0**2 * self.axial[m]) @ x / power for m in self.dk}
        loss = x @ (self.axial_current + self.cross_current / (effective * k0**2)) @ x
        return Mode(effective, slopes, loss / power / self.static_loss, x)


def _copper_contact(basis: Basis, fill: np.ndarray) -> Real:
    """The length of copper surface that each cell touches, over the cell's area."""
    mesh, is_copper = basis.mesh, np.isin(fill, COPPER)
    one, other = mesh.f2t
    surface = (other >= 0) & (is_copper[one] != is_copper[other])
    length = np.linalg.norm(np.diff(mesh.p[:, mesh.facets[:, surface]], axis=1)[:, 0], axis=0)
    outside = np.where(is_copper[one], other, one)[surface]
    return np.bincount(outside, length, len(fill)) / basis.dx.sum(axis=1)

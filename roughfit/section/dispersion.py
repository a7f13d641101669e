"""Dispersion of an open line, from the full-wave mode of the section (Lee, Sun and Cendes, 1991).

Only the rise over the static value on the same mesh is kept, so low-order elements are enough. They
are quadrilaterals because long thin triangles give edge elements spurious modes.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.sparse import bmat, csc_matrix
from scipy.sparse.linalg import LinearOperator, eigs, splu
from skfem import Basis, BilinearForm, ElementQuad1, ElementQuadN1, condense, solve
from skfem.helpers import curl, dot, grad, inner

from roughfit.models.basics import LIGHT_SPEED, Real
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import COPPER, Grading, grade

# Samples of k₀·h·√(ε − 1). At π/2 the substrate starts to guide a wave of its own.
ELECTRICAL_HEIGHTS = np.geomspace(0.02, 1.5, 9)


@dataclass(frozen=True)
class Dispersion:
    """The rise of each layer's filling factor, and under "air" that of the background term.

    Under "copper" is the relative rise of the copper's loss, as the current crowds under the trace.
    """

    frequency: Real
    rise: Mapping[str, Real]

    def at(self, frequency: Real) -> dict[str, Real]:
        """The rises, falling as f² below the samples and held above them."""
        inside = np.clip(frequency, self.frequency[0], self.frequency[-1])
        fade = np.minimum(frequency / self.frequency[0], 1) ** 2
        return {
            name: fade * inside * CubicSpline(np.log(self.frequency), rise / self.frequency)(np.log(inside))
            for name, rise in self.rise.items()
        }


class _WaveProblem:
    """A·x = ε_eff·B·x for x = (E_t, E_z), with lengths in substrate heights."""

    def __init__(self, section: Section, dk: Mapping[str, float]) -> None:
        layout = lay_out(section)
        grid = grade(layout, Grading(min(section.width, section.below) / 100, 1.45))
        fill = grid.fill(layout)
        edges = Basis(grid.mesh(layout).scaled([1 / section.below] * 2), ElementQuadN1(), intorder=3)
        nodes = edges.with_element(ElementQuad1())
        self.dk = {"air": 1.0, **dk}

        def by_material(form: BilinearForm, basis: Basis) -> dict[str, csc_matrix]:
            cells = form.elemental(basis)
            local = cells.tolocal()
            return {m: cells.fromlocal(local * (fill == m)[:, None, None]).tocsr() for m in self.dk}

        def dofs_in(basis: Basis, *materials: str) -> np.ndarray:
            return np.unique(basis.element_dofs[:, np.isin(fill, materials)])

        mass = BilinearForm(lambda u, v, _: inner(u, v))
        laplace = by_material(BilinearForm(lambda u, v, _: dot(grad(u), grad(v))), nodes)
        rotation = BilinearForm(lambda u, v, _: curl(u) * curl(v)).assemble(edges)
        gradient = BilinearForm(lambda u, v, _: dot(grad(u), v)).assemble(nodes, edges)
        edge_mass, node_mass = by_material(mass, edges), by_material(mass, nodes)

        lift = nodes.zeros()
        lift[dofs_in(nodes, "trace")] = 1
        in_air, loaded = (
            solve(*condense(matrix, x=lift, D=dofs_in(nodes, *COPPER)))
            for matrix in (sum(laplace.values()), self._weighted(laplace))
        )
        air_energy = in_air @ sum(laplace.values()) @ in_air
        self.static = {m: loaded @ matrix @ loaded / air_energy for m, matrix in laplace.items()}

        fixed = np.concatenate([dofs_in(edges, *COPPER), edges.N + dofs_in(nodes, *COPPER)])
        free = np.setdiff1d(np.arange(edges.N + nodes.N), fixed)

        def blocks(tt: csc_matrix, zz: csc_matrix, tz: csc_matrix) -> csc_matrix:
            return bmat([[tt, tz], [tz.T, zz]], format="csc")[free][:, free]

        no_tt, no_zz, no_tz = 0 * rotation, 0 * node_mass["air"], 0 * gradient
        self.rotation = blocks(rotation, no_zz, no_tz)
        self.power = blocks(sum(edge_mass.values()), sum(laplace.values()), gradient)
        self.transverse = {m: blocks(matrix, no_zz, no_tz) for m, matrix in edge_mass.items()}
        self.axial = {m: blocks(no_tt, matrix, no_tz) for m, matrix in node_mass.items()}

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
        self.static_field = np.concatenate([gradient @ loaded, nodes.zeros()])[free]

    def _weighted(self, matrices: Mapping[str, csc_matrix]) -> csc_matrix:
        return sum(self.dk[material] * matrix for material, matrix in matrices.items())

    def mode(self, k0: float, guess: float) -> tuple[float, dict[str, float], float]:
        """ε_eff of the mode nearest to `guess`, its derivative by each ε, and its copper loss over DC's."""
        a = self._weighted(self.transverse) - self.rotation / k0**2
        b = self.power - k0**2 * self._weighted(self.axial)
        factors = splu((a - guess * b).tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-4)
        operator = LinearOperator(a.shape, lambda x: factors.solve(b @ x), dtype=float)
        values, shapes = eigs(operator, k=1, v0=factors.solve(self.static_field), ncv=10, tol=1e-9)
        x, effective = shapes[:, 0].real, guess + 1 / values[0].real
        slopes = {m: x @ (self.transverse[m] + effective * k0**2 * self.axial[m]) @ x for m in self.dk}
        loss = x @ (self.axial_current + self.cross_current / (effective * k0**2)) @ x
        power = x @ b @ x
        return effective, {m: slope / power for m, slope in slopes.items()}, loss / power / self.static_loss


def _copper_contact(basis: Basis, fill: np.ndarray) -> Real:
    """The length of copper surface that each cell touches, over the cell's area."""
    mesh, is_copper = basis.mesh, np.isin(fill, COPPER)
    one, other = mesh.f2t
    surface = (other >= 0) & (is_copper[one] != is_copper[other])
    length = np.linalg.norm(np.diff(mesh.p[:, mesh.facets[:, surface]], axis=1)[:, 0], axis=0)
    outside = np.where(is_copper[one], other, one)[surface]
    return np.bincount(outside, length, len(fill)) / basis.dx.sum(axis=1)


def solve_dispersion(section: Section, dk: Mapping[str, float]) -> Dispersion:
    """Follow the quasi-TEM mode upwards in frequency, with the layers at `dk`."""
    problem = _WaveProblem(section, dk)
    wavenumbers = ELECTRICAL_HEIGHTS / np.sqrt(max(*dk.values(), 1.5) - 1)
    static = sum(problem.dk[m] * share for m, share in problem.static.items())
    rise: dict[str, list[float]] = {m: [] for m in (*problem.dk, "copper")}
    effective = static
    for k0 in wavenumbers:
        guess = min(static * 1.001 + 2 * (effective - static), (effective + max(dk.values())) / 2)
        effective, slopes, loss = problem.mode(k0, guess)
        rise["copper"].append(loss - 1)
        for layer in dk:
            rise[layer].append(slopes[layer] - problem.static[layer])
        rise["air"].append(effective - static - sum(dk[layer] * rise[layer][-1] for layer in dk))
    frequency = wavenumbers * LIGHT_SPEED / (2 * np.pi * section.below)
    return Dispersion(frequency, {m: np.array(values) for m, values in rise.items()})

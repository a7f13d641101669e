"""The short part of the Green's function, integrated over triangles.

Distances are found once and serve every frequency, as places in a table of the kernel.
"""

from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.sparse import csr_array

from roughfit.models.basics import Complex, Real
from roughfit.surface.solver.ewald import Split
from roughfit.surface.solver.mesh import Mesh
from roughfit.surface.solver.neighbours import Pairs, Pattern, find_pairs

TABLE_STEPS = 2**15
# Closer than this many of its longest edges, three points do not integrate a triangle well.
NEAR = 1.3
EDGE_NODES, EDGE_WEIGHTS = np.polynomial.legendre.leggauss(6)


class TriangleIntegrals:
    """Single- and double-layer matrices for a density that is constant on each triangle."""

    def __init__(self, mesh: Mesh, reach: float) -> None:
        arms = np.ascontiguousarray((mesh.corners - mesh.centres[:, None]).transpose(1, 2, 0))
        within = np.maximum(reach, NEAR * mesh.longest_edges)
        self.blocks = [_Block(mesh, arms, pairs, reach) for pairs in find_pairs(mesh, within)]
        self.pattern = Pattern([block.counts for block in self.blocks], [block.sources for block in self.blocks])

    def matrices(self, split: Split) -> tuple[csr_array, csr_array]:
        single, double = zip(*(block.entries(*_tables(split)) for block in self.blocks), strict=True)
        return self.pattern.matrix(single), self.pattern.matrix(double)


class _Block:
    def __init__(self, mesh: Mesh, arms: Real, pairs: Pairs, reach: float) -> None:
        self.counts, self.sources, self.areas = pairs.counts, pairs.sources, mesh.areas
        offsets, scale = pairs.offsets, TABLE_STEPS / reach
        self.depth = np.einsum("ki,ik->i", offsets, mesh.normals.take(self.sources, axis=0))
        points = offsets + arms.take(self.sources, axis=2) / 2
        distances = np.sqrt(np.einsum("pki,pki->pi", points, points))
        self.places = np.minimum(distances * scale + 0.5, TABLE_STEPS).astype(np.uint16)

        limit = NEAR * mesh.longest_edges.take(self.sources)
        self.near = np.flatnonzero(np.einsum("ki,ki->i", offsets, offsets) < limit**2)
        sources, depth = self.sources[self.near], self.depth[self.near]
        rim, self.angles = _rim(offsets[:, self.near] + arms[:, :, sources], mesh.normals[sources].T, depth)
        self.rim_places = np.minimum(np.vstack([np.abs(depth), rim]) * scale, TABLE_STEPS)

    def entries(self, value: Complex, slope: Complex, near_table: Complex) -> tuple[Complex, Complex]:
        weight = self.areas.take(self.sources) / 3
        single = weight * value.take(self.places).sum(axis=0)
        double = weight * self.depth * slope.take(self.places).sum(axis=0)

        # In polar coordinates about the observer's foot the radial integral is exact, at any skin depth.
        whole = self.rim_places.astype(np.intp)
        rows, part = near_table.take(whole, axis=0), self.rim_places - whole
        integral = rows[..., 0] + part * rows[..., 1]
        scaled = (rows[..., 2] + part * rows[..., 3]) * ((self.rim_places[0] + 1e-6) / (self.rim_places + 1e-6))
        depth = self.depth[self.near]
        side = np.where(np.abs(depth) > 1e-12, np.sign(depth), 0)
        single[self.near] = np.einsum("qi,qi->i", self.angles, integral[1:] - integral[0])
        double[self.near] = np.einsum("qi,qi->i", self.angles, scaled[1:] - scaled[0]) * side
        return single, double


def _rim(corners: Real, normals: Real, depth: Real) -> tuple[Real, Real]:
    """Distances from the observer to points along the edges, and the angle that each stands for."""
    edges = np.roll(corners, -1, axis=0) - corners
    length = np.sqrt(np.einsum("eki,eki->ei", edges, edges))
    start = np.einsum("eki,eki->ei", corners, edges) / length
    aside = np.einsum("eki,ki->ei", np.cross(corners, edges, axis=1), normals) / length
    closest = np.maximum(np.hypot(aside, depth), 1e-12)
    first, last = np.arcsinh(start / closest), np.arcsinh((start + length) / closest)
    half = (last - first) / 2
    along = closest * np.sinh(first + half * (1 + EDGE_NODES[:, None, None]))
    distance = np.sqrt(closest**2 + along**2)
    angles = EDGE_WEIGHTS[:, None, None] * (half * aside) * distance / (aside**2 + along**2 + 1e-30)
    return distance.reshape(3 * len(EDGE_NODES), -1), angles.reshape(3 * len(EDGE_NODES), -1)


@lru_cache(maxsize=32)
def _tables(split: Split) -> tuple[Complex, Complex, Complex]:
    """g and g′/R; then ∫R·g dR and R·g, each with its step to the next row. All end in zero."""
    coarse = split.reach * np.linspace(0, 1, 400) ** 2
    distance = np.linspace(0, split.reach, TABLE_STEPS + 1)
    columns = CubicSpline(coarse, np.array(split.point_kernel(coarse)), axis=1)(distance)
    columns[:, -1] = 0
    integral, value, slope = columns
    distance[0] = distance[1]
    near = np.column_stack([integral, np.diff(integral, append=0), value, np.diff(value, append=0)])
    return value / distance, slope / distance**3, near

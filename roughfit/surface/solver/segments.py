"""The short part of the Green's function, integrated over the segments of a profile."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from roughfit.models.basics import Complex, Real
from roughfit.surface.solver.ewald import Split
from roughfit.surface.solver.mesh import Mesh
from roughfit.surface.solver.neighbours import Pairs, Pattern, find_pairs

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
LOG_DISTANCES = np.linspace(np.log(1e-8), 0, 3000)
# On a segment's own line, points crowd towards the logarithm down to this share of its length.
FINEST = 1e-3


class SegmentIntegrals:
    """Single- and double-layer matrices for a density that is constant on each segment."""

    def __init__(self, mesh: Mesh, reach: float) -> None:
        self.mesh = mesh
        self.blocks = list(find_pairs(mesh, reach + mesh.areas / 2))
        self.pattern = Pattern([pairs.counts for pairs in self.blocks], [pairs.sources for pairs in self.blocks])

    def matrices(self, split: Split) -> tuple[csr_array, csr_array]:
        single, double = zip(*(self._entries(pairs, split) for pairs in self.blocks), strict=True)
        return self.pattern.matrix(single), self.pattern.matrix(double)

    def _entries(self, pairs: Pairs, split: Split) -> tuple[Complex, Complex]:
        (x, z), (nx, nz), length = pairs.offsets, self.mesh.normals[pairs.sources].T, self.mesh.areas[pairs.sources]
        depth, middle = x * nx + z * nz, x * nz - z * nx
        scale = np.maximum(np.abs(depth), FINEST * length)
        first, last = np.arcsinh((middle - length / 2) / scale), np.arcsinh((middle + length / 2) / scale)
        foot = np.clip(0, first, last)
        starts, halves = np.array([first, foot]), np.array([foot - first, last - foot]) / 2
        stretched = starts + halves * (1 + NODES[:, None, None])
        weights = WEIGHTS[:, None, None] * halves * scale * np.cosh(stretched)
        square = (scale * np.sinh(stretched)) ** 2 + depth**2 + 1e-60
        place = np.log(square / split.reach**2) / 2
        value, slope = (np.interp(place, LOG_DISTANCES, table, right=0) for table in _tables(split))
        return (weights * value).sum(axis=(0, 1)), depth * (weights * slope / square).sum(axis=(0, 1))


@lru_cache(maxsize=64)
def _tables(split: Split) -> tuple[Complex, Complex]:
    distance: Real = split.reach * np.exp(LOG_DISTANCES)
    return split.line_kernel(distance)

"""The pairs of elements that the short part of the Green's function joins."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from roughfit.models.basics import Complex, Real
from roughfit.surface.solver.mesh import Mesh

PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True)
class Pairs:
    """Some observers' sources. `offsets` runs from observer to the nearest image of the source, an axis a row."""

    counts: NDArray[np.intp]
    sources: NDArray[np.int32]
    offsets: Real


def find_pairs(mesh: Mesh, within: Real) -> Iterator[Pairs]:
    """Every pair whose centres are closer than the source's `within`, a block of observers at a time."""
    centres = np.ascontiguousarray(mesh.centres.T)
    rows = max(1, PAIRS_AT_ONCE // len(within))
    for start in range(0, len(within), rows):
        offsets = centres[:, None, :] - centres[:, start : start + rows, None]
        offsets[:-1] -= np.rint(offsets[:-1])
        close = np.einsum("kij,kij->ij", offsets, offsets) < within**2
        chosen = np.flatnonzero(close)
        sources = (chosen % len(within)).astype(np.int32)
        yield Pairs(close.sum(axis=1), sources, offsets.reshape(len(centres), -1).take(chosen, axis=1))


class Pattern:
    """Where the pairs sit in a sparse matrix."""

    def __init__(self, counts: list[NDArray[np.intp]], sources: list[NDArray[np.int32]]) -> None:
        self.starts = np.append(0, np.cumsum(np.concatenate(counts))).astype(np.int32)
        self.sources = np.concatenate(sources)

    def matrix(self, blocks: tuple[Complex, ...]) -> csr_array:
        size = len(self.starts) - 1
        return csr_array((np.concatenate(blocks), self.sources, self.starts), shape=(size, size))

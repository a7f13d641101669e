"""LU factors of the symmetric matrices on a grid, in the order of nested dissection (George, 1973).

On our grids that order takes about half the time of SuperLU's own minimum degree.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu
from skfem import Mesh
from skfem.assembly import Dofs

from roughfit.models.basics import Real
from roughfit.section.mesh import Grid

Indices = NDArray[np.intp]


class Factors:
    """The factors of a symmetric matrix, whose unknowns must already be in order of their `elimination_ranks`.

    A positive definite matrix needs no pivoting, and so no `pivot_threshold`.
    """

    def __init__(self, matrix: csc_matrix, pivot_threshold: float = 0.0) -> None:
        self._lu = splu(
            matrix.tocsc(),
            permc_spec="NATURAL",
            diag_pivot_thresh=pivot_threshold,
            # SuperLU's default blocks are sized for denser factors than a plane mesh gives.
            panel_size=4,
            relax=1,
            options={"SymmetricMode": True},
        )

    def solve(self, source: Real) -> Real:
        # The matrix is its own transpose, and SuperLU solves with that a third sooner.
        return self._lu.solve(source, trans="T")


def elimination_ranks(grid: Grid, mesh: Mesh, numbering: Dofs) -> Indices:
    """A number for each unknown on the grid's mesh. Eliminating the lowest first keeps the factors sparse."""
    column_lines, row_lines = len(grid.columns), len(grid.rows)
    # One more cell all round makes the grid's border a part of the inside.
    lattice = _dissection(column_lines + 1, row_lines + 1)[1:-1, 1:-1]
    corners = 2 * np.array(np.divmod(np.arange(column_lines * row_lines), row_lines))
    places = (
        (numbering.nodal_dofs, corners),
        (numbering.facet_dofs, corners[:, mesh.facets].sum(axis=1) // 2),
        (numbering.interior_dofs, corners[:, mesh.t].sum(axis=1) // 4),
    )
    ranks = np.empty(numbering.N, dtype=np.intp)
    for dofs, (column, row) in places:
        if dofs.size:
            ranks[dofs] = lattice[column, row]
    return ranks


def in_order(unknowns: Indices, ranks: Indices) -> Indices:
    """These unknowns, sorted by their ranks."""
    return unknowns[np.argsort(ranks[unknowns])]


@lru_cache(maxsize=128)
def _dissection(columns: int, rows: int) -> Indices:
    """Ranks at every half cell inside a block of cells: first each of its halves, then the line between them."""
    if columns < rows:
        return _dissection(rows, columns).T
    if columns == 1:
        return np.zeros((1, 1), dtype=np.intp)
    first = _dissection(columns // 2, rows)
    second = _dissection(columns - columns // 2, rows) + first.size
    line = np.arange(2 * rows - 1) + first.size + second.size
    return np.vstack([first, line, second])

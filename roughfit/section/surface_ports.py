"""The copper's surface as ports, tied together by the inductance of the space between them.

Given any impedance between the ports, this finds how the current shares itself out among them.
"""

import numpy as np
from scipy.sparse import coo_matrix

from roughfit.models.basics import MU0, Complex
from roughfit.section.elements import Elements, factorize
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import COPPER, Grading, grade

# The mean of a quadratic over a facet, from its ends and its middle.
SIMPSON = np.array([1, 1, 4]) / 6


class SurfacePorts:
    """One port for each mesh facet between copper and the inside of the half section."""

    def __init__(self, section: Section, mode: str, grading: Grading) -> None:
        layout = lay_out(section)
        self.elements = elements = Elements(layout, grade(layout, grading))
        mesh = elements.mesh
        cell_height = mesh.p[1, mesh.t].mean(axis=0)
        ceiling = section.thickness + (section.above or np.inf)
        inside = ~np.isin(elements.fill, COPPER) & (cell_height > -section.below) & (cell_height < ceiling)
        one, other = mesh.f2t
        self.facets = np.flatnonzero((other >= 0) & (inside[one] != inside[other]))
        ends = mesh.p[:, mesh.facets[:, self.facets]]
        self.widths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=0)
        self.on_trace = elements.fill[np.where(inside[one], other, one)[self.facets]] == "trace"
        y = ends[1].mean(axis=0)
        self.surfaces = np.select(
            [y < -section.below / 2, y == 0, y > (section.thickness + ceiling) / 2],
            ["lower_plane", "trace_bottom", "upper_plane"],
            "trace_top",
        )

        wall = elements.wall(mode)
        self._floats = not wall.any()
        free = np.zeros(elements.size, dtype=bool)
        free[elements.numbering.element_dofs[:, inside]] = True
        free &= ~wall
        # With no wall the potential is only known up to a constant, so one unknown is pinned.
        free[np.argmax(free)] &= not self._floats
        dofs = np.vstack([mesh.facets[:, self.facets], elements.numbering.facet_dofs[0, self.facets]]).T
        entries = (np.tile(SIMPSON, len(dofs)), (dofs.ravel(), np.repeat(np.arange(len(dofs)), 3)))
        means = coo_matrix(entries, shape=(len(free), len(dofs))).tocsr()[free].toarray()
        stiffness = elements.stiffness(dict.fromkeys(COPPER, 0.0))[free][:, free]
        self.inductance = MU0 * means.T @ factorize(stiffness).solve(means)

    def solve(self, impedance: Complex) -> tuple[complex, Complex]:
        """The half section's impedance per metre, and the ports' currents for 1 A in the trace."""
        driven, shifted = np.linalg.solve(impedance, np.column_stack([self.on_trace, np.ones(len(impedance))])).T
        # The planes take whatever voltage makes them carry the whole return current.
        currents = driven - shifted * driven.sum() / shifted.sum() if self._floats else driven
        total = currents[self.on_trace].sum()
        return 1 / total, currents / total

"""Laplace's equation around perfect conductors: inductance, filling factors and each surface's loss."""

from collections.abc import Mapping

import numpy as np

from roughfit.models.basics import Real
from roughfit.section.elements import Elements, factorize
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import COPPER, Grid


def potential(elements: Elements, permittivity: Mapping[str, float], mode: str) -> Real:
    """The potential with the trace at 1 V and the planes at 0."""
    stiffness = elements.stiffness(permittivity)
    field = elements.dofs_in("trace").astype(float)
    free = ~(elements.dofs_in(*COPPER) | elements.wall(mode))
    field[free] = factorize(stiffness[free][:, free]).solve(-(stiffness @ field)[free])
    return field


def filling_factors(elements: Elements, field: Real, air_energy: float) -> dict[str, float]:
    """∂ε_eff/∂ε of each dielectric and of the air. The energy is stationary, so the field stays put."""
    energy = elements.cell_energy(field)
    materials = np.setdiff1d(elements.fill, COPPER)
    return {str(name): float(energy[elements.fill == name].sum() / air_energy) for name in materials}


def surface_shares(section: Section, grid: Grid, elements: Elements, air_field: Real) -> dict[str, float]:
    """Each surface's share of the skin resistance, by the incremental inductance (Wheeler, 1942).

    It converges as fast as the energy does, where integrating the singular surface current would not.
    """
    forces = elements.node_forces(air_field)
    nodes = grid.nodes(lay_out(section))
    depth = 1e-4 * section.thickness
    work = {
        name: float(np.sum(forces * (grid.nodes(lay_out(section.receded(name, depth))) - nodes)))
        for name in section.surfaces
    }
    return {name: each / sum(work.values()) for name, each in work.items()}

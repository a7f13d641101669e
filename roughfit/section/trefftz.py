"""The conductor as a Trefftz impedance operator (Shlepnev and Nwachukwu, 2012).

Each rectangle of copper holds four plane waves, so it may be far larger than the skin depth. The
operator is reduced to one row and column a surface, with the smooth line's currents, and tabulated.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import splu

from roughfit.models.basics import MU0, Complex, Real
from roughfit.section.eddy import Branches
from roughfit.section.geometry import Section
from roughfit.section.mesh import COPPER, Grading
from roughfit.section.surface_ports import SurfacePorts

FREQUENCIES = np.geomspace(1e4, 1e12, 41)


def element_impedance(frequency: float, conductivity: float, width: Real, height: Real) -> Complex:
    """The 4×4 matrix of each rectangle, in Ω/m, with the ports bottom, right, top and left."""
    gamma = np.sqrt(2j * np.pi * frequency * MU0 * conductivity)
    matrix = np.ones((len(width), 4, 4)) / (gamma * width * height)[:, None, None]
    for first, across, along in ((0, height, width), (1, width, height)):
        decay, rest = np.exp(-gamma * across), -np.expm1(-2 * gamma * across)
        matrix[:, first, first] = matrix[:, first + 2, first + 2] = (1 + decay**2) / rest / along
        matrix[:, first, first + 2] = matrix[:, first + 2, first] = 2 * decay / rest / along
    return gamma / conductivity * matrix


def surface_operator(elements: Complex, sides: np.ndarray, ports: np.ndarray) -> Complex:
    """Join elements whose `sides` share a number, and keep only `ports`. Other free sides carry no current."""
    numbers, place = np.unique(sides, return_inverse=True)
    place = place.reshape(sides.shape)
    rows, columns = np.repeat(place, 4, axis=1).ravel(), np.tile(place, 4).ravel()
    admittance = coo_matrix((np.linalg.inv(elements).ravel(), (rows, columns))).tocsc()
    kept = np.searchsorted(numbers, ports)
    return splu(admittance).solve(np.eye(len(numbers), dtype=complex)[:, kept])[kept]


def bar_impedance(
    frequency: float, width: float, thickness: float, conductivity: float, columns: int = 1, rows: int = 1
) -> complex:
    """A lone rectangular bar with one voltage drop all over its surface, as the paper tabulates it."""
    flat = np.arange(columns * (rows + 1)).reshape(columns, -1)
    upright = flat.size + np.arange((columns + 1) * rows).reshape(-1, rows)
    sides = np.stack([flat[:, :-1], upright[1:], flat[:, 1:], upright[:-1]], axis=-1).reshape(-1, 4)
    sizes = np.full((2, len(sides)), [[width / columns], [thickness / rows]])
    ports = np.concatenate([flat[:, 0], flat[:, -1], upright[0], upright[-1]])
    operator = surface_operator(element_impedance(frequency, conductivity, *sizes), sides, ports)
    return complex(1 / np.linalg.inv(operator).sum())


@dataclass(frozen=True)
class TrefftzOperator:
    """At `FREQUENCIES`: the internal impedance over the eddy-current solve's, and its part between surfaces."""

    ratio: Complex
    shares: Mapping[tuple[str, str], Complex]

    def at(self, frequency: Real) -> tuple[Complex, dict[tuple[str, str], Complex]]:
        place = np.log(np.clip(frequency, FREQUENCIES[0], FREQUENCIES[-1]))
        ratio, *shares = CubicSpline(np.log(FREQUENCIES), [self.ratio, *self.shares.values()], axis=1)(place)
        return ratio, dict(zip(self.shares, shares, strict=True))


class TrefftzLine:
    """The operator coupled to the field outside. A leaning cell counts as the rectangle of its area."""

    def __init__(self, section: Section, mode: str) -> None:
        self.section = section
        self.ports = SurfacePorts(section, mode, Grading(section.thickness / 40, 2.0))
        elements, copper = self.ports.elements, np.isin(self.ports.elements.fill, COPPER)
        self._height = np.ptp(elements.mesh.p[1, elements.mesh.t[:, copper]], axis=0)
        self._width = elements.areas[copper].sum(axis=1) / self._height
        self._sides = elements.mesh.t2f.T[copper]

    def operator(self, frequency: float) -> Complex:
        elements = element_impedance(frequency, self.section.conductivity, self._width, self._height)
        return surface_operator(elements, self._sides, self.ports.facets)

    def impedance(self, frequency: float, factors: Mapping[str, complex]) -> complex:
        """The half section's, with each surface's rough impedance in place, so that the current can avoid it."""
        s, ports = 2j * np.pi * frequency, self.ports
        added = np.array([factors[name] - 1 for name in ports.surfaces]) * np.sqrt(s * MU0 / self.section.conductivity)
        return ports.solve(self.operator(frequency) + s * ports.inductance + np.diag(added / ports.widths))[0]


def solve_trefftz(section: Section, mode: str, branches: Branches) -> TrefftzOperator:
    line = TrefftzLine(section, mode)
    ports = line.ports
    external = ports.solve(ports.inductance + 1e-9 * np.diag(ports.inductance.diagonal()))[0]
    members = np.array([ports.surfaces == name for name in section.surfaces])
    internal, parts = [], []
    for frequency in FREQUENCIES:
        operator = line.operator(frequency)
        total, currents = ports.solve(operator + 2j * np.pi * frequency * ports.inductance)
        internal.append(total - 2j * np.pi * frequency * external)
        parts.append((members * currents) @ operator @ (members * currents).T / internal[-1])
    names = list(enumerate(section.surfaces))
    return TrefftzOperator(
        ratio=np.array(internal) / branches.internal_impedance(FREQUENCIES, section.conductivity),
        shares={(a, b): np.array(parts)[:, i, j] for i, a in names for j, b in names},
    )

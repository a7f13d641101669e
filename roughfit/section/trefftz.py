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

# Five a decade: the operator is smooth in the logarithm of frequency.
FREQUENCIES = np.geomspace(1e4, 1e12, 41)
# Of the trace's thickness. The cells need to resolve only the current's spread along the surface, not the skin.
FINEST_CELL = 1 / 40
# Of its diagonal, added to the inductance matrix, which a pinned potential may leave singular.
REGULARIZATION = 1e-9
BOTTOM, RIGHT, TOP, LEFT = range(4)


def element_impedance(frequency: float, conductivity: float, width: Real, height: Real) -> Complex:
    """The 4×4 matrix of each rectangle, in Ω/m, with the ports bottom, right, top and left."""
    gamma = np.sqrt(2j * np.pi * frequency * MU0 * conductivity)
    matrix = np.ones((len(width), 4, 4)) / (gamma * width * height)[:, None, None]
    for side, opposite, across, along in ((BOTTOM, TOP, height, width), (RIGHT, LEFT, width, height)):
        # coth and csch of γ·across, in a form that neither overflows nor cancels.
        decay, denominator = np.exp(-gamma * across), -np.expm1(-2 * gamma * across)
        matrix[:, side, side] = matrix[:, opposite, opposite] = (1 + decay**2) / denominator / along
        matrix[:, side, opposite] = matrix[:, opposite, side] = 2 * decay / denominator / along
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
    # A number for each side of each element.
    horizontal = np.arange(columns * (rows + 1)).reshape(columns, -1)
    vertical = horizontal.size + np.arange((columns + 1) * rows).reshape(-1, rows)
    sides = np.stack([horizontal[:, :-1], vertical[1:], horizontal[:, 1:], vertical[:-1]], axis=-1).reshape(-1, 4)
    widths, heights = np.full(len(sides), width / columns), np.full(len(sides), thickness / rows)
    ports = np.concatenate([horizontal[:, 0], horizontal[:, -1], vertical[0], vertical[-1]])
    operator = surface_operator(element_impedance(frequency, conductivity, widths, heights), sides, ports)
    return complex(1 / np.linalg.inv(operator).sum())


@dataclass(frozen=True)
class TrefftzOperator:
    """At `FREQUENCIES`: the internal impedance over the eddy-current solve's, and its part between surfaces."""

    ratio: Complex
    shares: Mapping[tuple[str, str], Complex]

    def at(self, frequency: Real) -> tuple[Complex, dict[tuple[str, str], Complex]]:
        """`ratio` and `shares` interpolated to these frequencies."""
        log_frequency = np.log(np.clip(frequency, FREQUENCIES[0], FREQUENCIES[-1]))
        spline = CubicSpline(np.log(FREQUENCIES), [self.ratio, *self.shares.values()], axis=1)
        ratio, *shares = spline(log_frequency)
        return ratio, dict(zip(self.shares, shares, strict=True))


class TrefftzLine:
    """The operator coupled to the field outside. A leaning cell counts as the rectangle of its area."""

    def __init__(self, section: Section, mode: str) -> None:
        self.section = section
        self.ports = SurfacePorts(section, mode, Grading(FINEST_CELL * section.thickness, growth=2.0))
        elements, copper = self.ports.elements, np.isin(self.ports.elements.fill, COPPER)
        self._height = np.ptp(elements.mesh.p[1, elements.mesh.t[:, copper]], axis=0)
        self._width = elements.areas[copper].sum(axis=1) / self._height
        self._sides = elements.mesh.t2f.T[copper]

    def operator(self, frequency: float) -> Complex:
        """The copper's impedance matrix between the ports, in Ω/m."""
        elements = element_impedance(frequency, self.section.conductivity, self._width, self._height)
        return surface_operator(elements, self._sides, self.ports.facets)

    def impedance(self, frequency: float, factors: Mapping[str, complex]) -> complex:
        """The half section's impedance in Ω/m, with each surface's roughness in place so that current can avoid it."""
        s, ports = 2j * np.pi * frequency, self.ports
        added = np.array([factors[name] - 1 for name in ports.surfaces]) * np.sqrt(s * MU0 / self.section.conductivity)
        return ports.solve(self.operator(frequency) + s * ports.inductance + np.diag(added / ports.widths))[0]


def solve_trefftz(section: Section, mode: str, branches: Branches) -> TrefftzOperator:
    """Tabulate the operator between the section's surfaces, relative to the eddy-current `branches`."""
    line = TrefftzLine(section, mode)
    ports = line.ports
    external_inductance = ports.solve(ports.inductance + REGULARIZATION * np.diag(ports.inductance.diagonal()))[0]
    on_surface = np.array([ports.surfaces == name for name in section.surfaces])
    internal, shares = [], []
    for frequency in FREQUENCIES:
        operator = line.operator(frequency)
        total, currents = ports.solve(operator + 2j * np.pi * frequency * ports.inductance)
        internal.append(total - 2j * np.pi * frequency * external_inductance)
        by_surface = on_surface * currents
        shares.append(by_surface @ operator @ by_surface.T / internal[-1])
    names = list(enumerate(section.surfaces))
    return TrefftzOperator(
        ratio=np.array(internal) / branches.internal_impedance(FREQUENCIES, section.conductivity),
        shares={(a, b): np.array(shares)[:, i, j] for i, a in names for j, b in names},
    )

"""One field solve of a section, and the line terms that follow from it at any frequency."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from roughfit.models.basics import LIGHT_SPEED, MU0, Real
from roughfit.models.line import LineTerms, Materials, PerUnitLength
from roughfit.section import eddy, statics
from roughfit.section.dispersion import Dispersion, solve_dispersion
from roughfit.section.elements import Elements
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import Grading, grade

TYPICAL_DK = 3.5
VARIANT_STEP = 1e-4
# Variants that scale the copper's impedance and the dispersion as a whole.
SOLVER, DISPERSION = "solver", "dispersion"
# The finest cell is about copper's skin depth at 1 THz.
GRADING = Grading(finest=6e-8, growth=2.0)
# The mesh holds one of two halves that work in parallel.
HALVES = 2


@dataclass(frozen=True)
class SolvedSection:
    """A section's fields, boiled down to what a line model needs.

    `filling` holds the static ∂ε_eff/∂ε of each layer and of the "air". `variants` holds the same
    section with one dimension larger by the fraction `VARIANT_STEP`, for each dimension that floats,
    and likewise for `SOLVER` and `DISPERSION`.
    """

    section: Section
    external_inductance: float
    skin_resistance: Mapping[str, float]
    filling: Mapping[str, float]
    branches: eddy.Branches
    dispersion: Dispersion | None
    variants: Mapping[str, "SolvedSection"] = field(default_factory=dict)

    @property
    def air_impedance(self) -> float:
        """Z₀ with every dielectric taken away, in Ω."""
        return self.external_inductance * LIGHT_SPEED

    def terms(self, frequency: Real) -> LineTerms:
        """The section's part in the line at these frequencies."""
        frequency = np.atleast_1d(np.asarray(frequency, dtype=float))
        rise = self.dispersion.at(frequency) if self.dispersion else {}
        filling = {name: share + rise.get(name, 0 * frequency) for name, share in self.filling.items()}
        crowding = 1 + rise.get("copper", 0.0)
        internal = self.branches.internal_impedance(frequency, self.section.conductivity) / HALVES
        return LineTerms(
            frequency=frequency,
            conductivity=self.section.conductivity,
            external_inductance=self.external_inductance,
            internal_impedance=internal * crowding,
            skin_resistance={name: r * crowding for name, r in self.skin_resistance.items()},
            background=filling.pop("air"),
            filling=filling,
        )

    def line(self, frequency: Real, materials: Materials) -> PerUnitLength:
        """R, L, G, C, γ and Z_c of this section made of these materials."""
        return self.terms(frequency).line(materials)


def solve_section(
    section: Section, dk: float | Mapping[str, float] = TYPICAL_DK, floating: Iterable[str] = ()
) -> SolvedSection:
    """Solve the fields of a section. Repeated calls share their work.

    `dk` is the rough Dk of all layers, or of each. The effective permittivity is linearized there,
    which is exact for one dielectric between two planes. `floating` names the dimensions that a fit
    may move within their tolerances.
    """
    by_layer = tuple((name, dk[name] if isinstance(dk, Mapping) else dk) for name in section.layers)
    return _solve(section, by_layer, tuple(floating))


class _Copper:
    """The part of a solve that no dielectric affects, for a section and for its close variants."""

    def __init__(self, section: Section) -> None:
        self.grid = grade(lay_out(section), GRADING)
        self.elements = Elements(lay_out(section), self.grid)
        self.air_field = statics.potential(self.elements, {})
        self.basis = eddy.reduced_basis(self.elements, self.air_field, section.conductivity)

    def solve(self, section: Section, dk: Mapping[str, float], elements: Elements | None) -> SolvedSection:
        air_field = statics.potential(elements, {}) if elements else self.air_field
        elements = elements or self.elements
        energy = float(elements.cell_energy(air_field).sum())
        homogeneous = section.is_stripline and len(set(dk.values())) == 1
        loaded = air_field if homogeneous else statics.potential(elements, dk)
        branches = eddy.branches(elements, self.basis, self.air_field, section.conductivity)
        resistance = branches.skin_resistance(section.conductivity, section.thickness) / HALVES
        shares = statics.surface_shares(section, self.grid, elements, air_field)
        return SolvedSection(
            section=section,
            external_inductance=MU0 / energy / HALVES,
            skin_resistance={name: share * resistance for name, share in shares.items()},
            filling=statics.filling_factors(elements, loaded, energy),
            branches=branches,
            dispersion=None,
        )


_copper = lru_cache(maxsize=2)(_Copper)


def static_filling(section: Section) -> Mapping[str, float]:
    """Filling factors at a typical Dk: enough to turn a measured Dk_eff into the `dk` to solve at."""
    return _copper(section).solve(section, dict.fromkeys(section.layers, TYPICAL_DK), None).filling


@lru_cache(maxsize=64)
def _solve(section: Section, by_layer: tuple[tuple[str, float], ...], floating: tuple[str, ...]) -> SolvedSection:
    copper, dk = _copper(section), dict(by_layer)
    dispersion = None if section.is_stripline else solve_dispersion(section, dk)
    solved = replace(copper.solve(section, dk, None), dispersion=dispersion)
    variants = {}
    for name in floating:
        variant = section.changed(**{name: VARIANT_STEP * section.dimensions[name]})
        elements = None if name == "conductivity" else Elements(lay_out(variant), copper.grid)
        # Dispersion scales with the substrate's height, and far less with any other size.
        scale = section.below / variant.below
        scaled = dispersion and replace(dispersion, frequency=dispersion.frequency * scale)
        variants[name] = replace(copper.solve(variant, dk, elements), dispersion=scaled)
    return replace(solved, variants=variants | _model_variants(solved))


def _model_variants(solved: SolvedSection) -> dict[str, SolvedSection]:
    up = 1 + VARIANT_STEP
    branches = eddy.Branches(solved.branches.resistance * up, solved.branches.inductance * up)
    skin_resistance = {name: each * up for name, each in solved.skin_resistance.items()}
    variants = {SOLVER: replace(solved, branches=branches, skin_resistance=skin_resistance)}
    if solved.dispersion:
        rise = {name: each * up for name, each in solved.dispersion.rise.items()}
        variants[DISPERSION] = replace(solved, dispersion=replace(solved.dispersion, rise=rise))
    return variants

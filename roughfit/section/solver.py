"""One field solve of a section, and the line terms that follow from it at any frequency."""

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import LIGHT_SPEED, MU0, Real
from roughfit.models.line import DIFFERENTIAL, LineTerms, Materials, PerUnitLength
from roughfit.section import eddy, statics
from roughfit.section.dispersion import Dispersion, solve_dispersion
from roughfit.section.elements import Elements
from roughfit.section.geometry import TREFFTZ, Section
from roughfit.section.layout import lay_out
from roughfit.section.mesh import Grading, grade
from roughfit.section.trefftz import TrefftzOperator, solve_trefftz

TYPICAL_DK = 3.5
VARIANT_STEP = 1e-4
# Variants that scale the copper's impedance and the dispersion as a whole.
SOLVER, DISPERSION = "solver", "dispersion"
# The finest cell is about copper's skin depth at 1 THz.
GRADING = Grading(finest=6e-8, growth=2.0)


@dataclass(frozen=True)
class SolvedSection:
    """One mode of a section, boiled down to what a line model needs.

    `filling` holds the static ∂ε_eff/∂ε of each layer and of the "air". `variants` holds the same
    section with one dimension larger by the fraction `VARIANT_STEP`, for each dimension that floats,
    and likewise for `SOLVER` and `DISPERSION`.
    """

    section: Section
    mode: str
    external_inductance: float
    skin_resistance: Mapping[str, float]
    filling: Mapping[str, float]
    branches: eddy.Branches
    dispersion: Dispersion | None = None
    trefftz: TrefftzOperator | None = None
    variants: Mapping[str, "SolvedSection"] = field(default_factory=dict)

    @property
    def air_impedance(self) -> float:
        """The mode's Z₀ with every dielectric taken away, in Ω."""
        return self.external_inductance * LIGHT_SPEED

    def terms(self, frequency: Real) -> LineTerms:
        """The section's part in the line at these frequencies."""
        frequency = np.atleast_1d(np.asarray(frequency, dtype=float))
        rise = self.dispersion.at(frequency) if self.dispersion else {}
        filling = {name: share + rise.get(name, 0 * frequency) for name, share in self.filling.items()}
        crowding = 1 + rise.get("copper", 0.0)
        ratio, operator = self.trefftz.at(frequency) if self.trefftz else (1.0, None)
        return LineTerms(
            frequency=frequency,
            conductivity=self.section.conductivity,
            external_inductance=self.external_inductance,
            internal_impedance=self.branches.internal_impedance(frequency, self.section.conductivity)
            * crowding
            * ratio,
            skin_resistance={name: r * crowding for name, r in self.skin_resistance.items()},
            background=filling.pop("air"),
            filling=filling,
            operator=operator,
        )

    def line(self, frequency: Real, materials: Materials) -> PerUnitLength:
        """R, L, G, C, γ and Z_c of this section made of these materials."""
        return self.terms(frequency).line(materials)


def solve_section(
    section: Section,
    dk: float | Mapping[str, float] = TYPICAL_DK,
    floating: Iterable[str] = (),
    mode: str | None = None,
) -> SolvedSection:
    """Solve the fields of a section. Repeated calls share their work.

    `dk` is the rough Dk of all layers, or of each. The effective permittivity is linearized there,
    which is exact for one dielectric between two planes. `floating` names the dimensions that a fit
    may move within their tolerances. A pair's `mode` is "differential", the default, or "common".
    """
    if mode not in (None, *section.modes):
        raise InputError(f"a {section.title} has no {mode} mode. Choose {' or '.join(section.modes)}.")
    by_layer = tuple((name, dk[name] if isinstance(dk, Mapping) else dk) for name in section.layers)
    return _solve(section, mode or section.modes[0], by_layer, tuple(floating))


def static_filling(section: Section, mode: str | None = None) -> Mapping[str, float]:
    """Filling factors at a typical Dk: enough to turn a measured Dk_eff into the `dk` to solve at."""
    return _fields(section, mode or section.modes[0]).typical_filling


class _Fields:
    """The part of a solve that no dielectric affects."""

    def __init__(self, section: Section, mode: str) -> None:
        self.section, self.mode = section, mode
        self.elements = Elements(lay_out(section), grade(lay_out(section), GRADING))
        self.in_air = statics.Laplace(self.elements, {}, mode)

    @cached_property
    def basis(self) -> Real:
        return eddy.reduced_basis(self.elements, self.in_air.field, self.section.conductivity, self.mode)

    @cached_property
    def trefftz(self) -> TrefftzOperator | None:
        is_asked = self.section.conductor_model == TREFFTZ
        return solve_trefftz(self.section, self.mode, self._half_branches(self.elements)) if is_asked else None

    @cached_property
    def typical_filling(self) -> dict[str, float]:
        loaded = self.loaded(dict.fromkeys(self.section.layers, TYPICAL_DK))
        return statics.filling_factors(self.elements, loaded.field, self.elements.cell_energy(self.in_air.field).sum())

    def loaded(self, dk: Mapping[str, float]) -> statics.Laplace:
        is_homogeneous = self.section.is_stripline and len(set(dk.values())) == 1
        return self.in_air if is_homogeneous else statics.Laplace(self.elements, dk, self.mode)

    def solved(self, section: Section, loaded: statics.Laplace) -> SolvedSection:
        """Of this section, or of a close variant on the same grid."""
        elements = self.elements if section == self.section else self.elements.moved(lay_out(section))
        air_field = self.in_air.on(elements)
        energy = float(elements.cell_energy(air_field).sum())
        # The mesh holds one of two halves, which the differential mode has in series and the others in parallel.
        halves = 2.0 if self.mode == DIFFERENTIAL else 0.5
        branches = self._half_branches(elements).scaled(halves)
        resistance = branches.skin_resistance(section.conductivity, section.thickness)
        shares = statics.surface_shares(section, elements, air_field)
        return SolvedSection(
            section=section,
            mode=self.mode,
            external_inductance=MU0 / energy * halves,
            skin_resistance={name: share * resistance for name, share in shares.items()},
            filling=statics.filling_factors(
                elements, air_field if loaded is self.in_air else loaded.on(elements), energy
            ),
            branches=branches,
            trefftz=self.trefftz,
        )

    def _half_branches(self, elements: Elements) -> eddy.Branches:
        return eddy.branches(elements, self.basis, self.in_air.field, self.section.conductivity, self.mode)


_fields = lru_cache(maxsize=4)(_Fields)


@lru_cache(maxsize=64)
def _solve(
    section: Section, mode: str, by_layer: tuple[tuple[str, float], ...], floating: tuple[str, ...]
) -> SolvedSection:
    fields, dk = _fields(section, mode), dict(by_layer)
    # The sparse solver lets go of the interpreter's lock, so the two problems can share the time.
    with ThreadPoolExecutor(1) as thread:
        waves = None if section.is_stripline else thread.submit(solve_dispersion, section, dk, mode)
        loaded = fields.loaded(dk)
        solved = fields.solved(section, loaded)
        variants = _variants(fields, loaded, solved, floating)
    dispersion = waves.result() if waves else None
    solved = replace(solved, dispersion=dispersion)
    if dispersion:
        # Dispersion scales with the substrate's height, and far less with any other size.
        for name, each in variants.items():
            scaled = replace(dispersion, frequency=dispersion.frequency * section.below / each.section.below)
            variants[name] = replace(each, dispersion=scaled if name == "below" else dispersion)
    return replace(solved, variants=variants | _model_variants(solved))


def _variants(
    fields: _Fields, loaded: statics.Laplace, solved: SolvedSection, floating: tuple[str, ...]
) -> dict[str, SolvedSection]:
    section, variants = solved.section, {}
    for name in floating:
        variant = section.changed(**{name: VARIANT_STEP * section.dimensions[name]})
        if name == "conductivity":
            total = solved.branches.skin_resistance(variant.conductivity, section.thickness)
            skin = {k: r * total / sum(solved.skin_resistance.values()) for k, r in solved.skin_resistance.items()}
            variants[name] = replace(solved, section=variant, skin_resistance=skin)
        else:
            variants[name] = fields.solved(variant, loaded)
    return variants


def _model_variants(solved: SolvedSection) -> dict[str, SolvedSection]:
    up = 1 + VARIANT_STEP
    skin_resistance = {name: each * up for name, each in solved.skin_resistance.items()}
    variants = {SOLVER: replace(solved, branches=solved.branches.scaled(up), skin_resistance=skin_resistance)}
    if solved.dispersion:
        rise = {name: each * up for name, each in solved.dispersion.rise.items()}
        variants[DISPERSION] = replace(solved, dispersion=replace(solved.dispersion, rise=rise))
    return variants

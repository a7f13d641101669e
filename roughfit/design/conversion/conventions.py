"""What a design tool can say about materials, and a first translation into that."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from roughfit.models.basics import Complex, Real
from roughfit.models.copper.factors import CANNONBALL_RADIUS_PER_RZ, CANNONBALL_SURFACE_RATIO, hammerstad, huray
from roughfit.models.dielectric import DEBYE_CORNERS, Dielectric
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import CAUSAL, SMOOTH, Roughness, loss_factor

SIZES = np.geomspace(0.05e-6, 10e-6, 160)[:, None]
# Less excess loss than this is smooth copper.
LEAST_EXCESS = 1e-4


@dataclass(frozen=True)
class ConstantDielectric(Dielectric):
    """The same Dk and Df at every frequency, which is not causal."""

    def permittivity(self, frequency: Real) -> Complex:
        return self.dk * (1 - 1j * self.df) * np.ones_like(frequency)


@dataclass(frozen=True)
class Convention:
    """`foil` is "huray" or "hammerstad". With no `foil`, or no `corners`, the tool can take ours as they are."""

    foil: str | None
    form: str = CAUSAL
    corners: tuple[float, float] | None = DEBYE_CORNERS
    is_constant: bool = False
    one_foil: bool = False
    one_laminate: bool = False


def translated(terms: LineTerms, materials: Materials, convention: Convention) -> Materials:
    """Each layer and surface on its own, as near as the convention comes."""
    dielectrics = _dielectrics(terms, materials, convention)
    foils = {name: materials.roughness.get(name, SMOOTH) for name in terms.skin_resistance}
    if convention.foil is None:
        kept = {id(each): replace(each, form=convention.form, spike_height=0.0) for each in foils.values()}
        return Materials(dielectrics, {name: kept[id(each)] for name, each in foils.items()}, materials.finish)
    # Plating makes the trace's top a foil of its own.
    kinds = {name: None if materials.finish and name == "trace_top" else id(each) for name, each in foils.items()}
    factors = terms.surface_factors(materials)
    if convention.one_foil and len({*kinds.values()}) > 1:
        average = _nearest_foil(terms, loss_factor(terms.roughness_factor(materials)), convention)
        return Materials(dielectrics, dict.fromkeys(foils, average))
    found = {
        kind: (_same_foil(foils[name], convention) if kind else None)
        or _nearest_foil(terms, loss_factor(factors[name]), convention)
        for kind, name in {kind: name for name, kind in kinds.items()}.items()
    }
    return Materials(dielectrics, {name: found[kind] for name, kind in kinds.items()})


def _dielectrics(terms: LineTerms, materials: Materials, convention: Convention) -> Mapping[str, Dielectric]:
    layers = dict(materials.dielectrics)
    if convention.is_constant:
        middle = float(np.median(terms.frequency))
        found = {name: _dk_df(each.permittivity(np.asarray(middle))) for name, each in layers.items()}
        return {name: ConstantDielectric(dk, df, middle) for name, (dk, df) in found.items()}
    if convention.corners is None:
        return layers
    if convention.one_laminate and "above" in layers:
        at, shares = layers["below"].at, [terms.filling[name][0] for name in layers]
        mean = np.average([each.permittivity(np.asarray(at)) for each in layers.values()], weights=shares)
        layers = dict.fromkeys(layers, Dielectric(*_dk_df(mean), at))
    return {name: Dielectric(each.dk, each.df, each.at, convention.corners) for name, each in layers.items()}


def _dk_df(permittivity: Complex) -> tuple[float, float]:
    return float(permittivity.real), float(abs(permittivity.imag / permittivity.real))


def _same_foil(foil: Roughness, convention: Convention) -> Roughness | None:
    values = dict(foil.values)
    if foil.model == "cannonball" and convention.foil == "huray":
        values = {"radius": CANNONBALL_RADIUS_PER_RZ * values["rz"], "surface_ratio": CANNONBALL_SURFACE_RATIO}
    elif foil.model != convention.foil or len(values) > 2:
        return None
    return Roughness(convention.foil, values, convention.form) if all(values.values()) else SMOOTH


def _nearest_foil(terms: LineTerms, wanted: Real, convention: Convention) -> Roughness:
    """A scan of the size, with Huray's ratio by linear least squares at each."""
    f, conductivity, excess = terms.frequency, terms.conductivity, (wanted - 1) / wanted
    if excess.mean() < LEAST_EXCESS:
        return SMOOTH
    is_huray = convention.foil == "huray"
    shapes = (
        loss_factor(huray(f, SIZES, 1, conductivity) if is_huray else hammerstad(f, SIZES, conductivity)) - 1
    ) / wanted
    ratios = np.maximum(shapes @ excess / np.sum(shapes**2, axis=1), LEAST_EXCESS) if is_huray else np.ones(len(SIZES))
    best = np.argmin(np.sum((shapes * ratios[:, None] - excess) ** 2, axis=1))
    if is_huray:
        return Roughness("huray", {"radius": SIZES[best, 0], "surface_ratio": ratios[best]}, convention.form)
    return Roughness("hammerstad", {"rq": SIZES[best, 0]}, convention.form)

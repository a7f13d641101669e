"""Fitted values with their intervals, in the units that people quote."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.problem.variables import DIELECTRIC, NUISANCE
from roughfit.fitting.search.scan import Point, Search
from roughfit.fitting.uncertainty.profile import Region, allowed_region
from roughfit.models.basics import Real, loss_db_per_inch
from roughfit.models.factors import huray_tile_area
from roughfit.models.parameter import MICRON
from roughfit.models.roughness import loss_factor

# An interval whose ends differ by more than this factor does not identify a parameter.
WIDEST_IDENTIFIED = 2.0
SMOOTH_RESISTANCE = "smooth_resistance_scale"
LOSS_FACTOR = "loss_factor"
OTHER_LINE = "other line"
TILE_AREA = "tile_area_um2"
DERIVED_LABELS = {
    SMOOTH_RESISTANCE: "Smooth copper loss over nominal",
    LOSS_FACTOR: "Loss factor at the top of the band",
}


@dataclass(frozen=True)
class Estimate:
    """A value and its 95 % interval. `floor` and `limits` are the least it can be and its search range."""

    label: str
    value: float
    low: float
    high: float
    unit: str = ""
    fixed: bool = False
    floor: float = 0.0
    limits: tuple[float, float] = (-np.inf, np.inf)
    group: str = NUISANCE
    has_prior: bool = False

    @property
    def open_ends(self) -> tuple[bool, bool]:
        """Whether each end of the interval is merely where the search stopped."""
        margin = 1e-4 * (self.high - self.low)
        return self.low <= self.limits[0] + margin, self.high >= self.limits[1] - margin

    @property
    def identified(self) -> bool:
        """Whether the data fix the value. If not, only the interval means anything."""
        narrow = self.high - self.floor < WIDEST_IDENTIFIED * (self.low - self.floor)
        return self.fixed or (narrow and not any(self.open_ends))

    def widened(self, other: "Estimate") -> "Estimate":
        """An interval that holds the other's too."""
        return replace(self, low=min(self.low, other.low), high=max(self.high, other.high))


@dataclass(frozen=True)
class Findings:
    """One model's parameters, the figures derived from them, and the region that the data allow."""

    parameters: dict[str, Estimate]
    derived: dict[str, Estimate]
    region: Region


def estimate(search: Search, best: Point, scans: Mapping[int, list[Point]], shown: Real) -> Findings:
    objective = search.objective
    region = allowed_region(search, best, scans, lambda x: quantities(objective, x) | probe_quantities(objective, x))
    values = {name: float(stack[0]) for name, stack in quantities(objective, shown[None]).items()}
    ranges = {
        name: (min(region.ranges[name][0], each), max(region.ranges[name][1], each)) for name, each in values.items()
    }

    def figure(name: str, label: str, floor: float = 0.0) -> Estimate:
        place = name.rpartition(".")[0]
        label = f"{label}, {place}" if place else label
        return Estimate(label, values[name], max(ranges[name][0], floor), ranges[name][1], floor=floor)

    parameters, derived = {}, {}
    for name, variable in objective.variables.items():
        if variable.group != NUISANCE:
            value, low, high = map(variable.quoted, (values[name], *np.clip(ranges[name], variable.low, variable.high)))
            limits = variable.quoted(variable.low), variable.quoted(variable.high)
            parameters[variable.key] = Estimate(
                variable.label,
                value,
                low,
                high,
                variable.unit.symbol,
                not variable.is_free,
                variable.floor,
                limits,
                variable.group,
                bool(variable.deviation),
            )
    for name in (name for name in values if name not in objective.variables):
        key = name.rpartition(".")[2]
        if key in ("dk", "df"):
            mean = figure(name, f"{key.capitalize()} of both layers together", floor=float(key == "dk"))
            parameters[name] = replace(mean, group=DIELECTRIC, fixed=mean.high - mean.low < 1e-9)
        elif key == TILE_AREA:
            area = figure(name, f"Tile area for {objective.experiments[0].settings.balls} balls", floor=-np.inf)
            value, low, high = np.exp(np.minimum([area.value, area.low, area.high], 50)).tolist()
            derived[name] = Estimate(area.label, value, low, high, "µm²", fixed=high - low < 1e-9 * value)
        else:
            derived[name] = figure(name, DERIVED_LABELS[key], floor=float(key == LOSS_FACTOR))
    return Findings(parameters, derived, region)


def quantities(objective: Objective, x: Real) -> dict[str, Real]:
    """Every reported quantity, for each row of `x`."""
    values = objective.values(x)
    found = {name: values[name] for name, variable in objective.variables.items() if variable.group != NUISANCE}
    for part in objective.parts:
        scope, sharing = part.experiment.scope, part.experiment.sharing
        probes = part.experiment.curves[0].probes
        nominal, terms = probes.nominal, probes.at(part.shifts(values))
        materials = part.material.materials(values)
        # γ shows the resistance only relative to the inductance.
        smooth, stated = (each.skin_limit / each.external_inductance for each in (terms, nominal))
        found[scope + SMOOTH_RESISTANCE] = smooth / stated
        found[scope + LOSS_FACTOR] = loss_factor(terms.roughness_factor(replace(materials, finish={})))
        if "above" in materials.dielectrics:
            for key in ("dk", "df"):
                mean = sum(nominal.filling[name] * getattr(each, key) for name, each in materials.dielectrics.items())
                found.setdefault(sharing.dielectric_prefix + key, mean / sum(nominal.filling.values()))
        radius, ratio = (values.get(sharing.foil_prefix + key) for key in ("radius", "surface_ratio"))
        if radius is not None and ratio is not None:
            area = huray_tile_area(radius / MICRON.size, np.maximum(ratio, 1e-6), part.experiment.settings.balls)
            # Its logarithm is the nearly linear one.
            found[sharing.foil_prefix + TILE_AREA] = np.log(area)
    return {name: np.broadcast_to(np.atleast_2d(stack)[:, 0], len(x)) for name, stack in found.items()}


def loss_key(scope: str, mode: str, probe: int) -> str:
    return f"{scope}loss {mode} {probe}"


def probe_quantities(objective: Objective, x: Real) -> dict[str, Real]:
    """Each line's loss in dB/in at its probes, and the loss and delay of lines that weigh the copper otherwise.

    The latter only serve to find the materials at the edge of the region, for predictions of other lines.
    """
    values = objective.values(x)
    found: dict[str, Real] = {}
    for part in objective.parts:
        scope, materials = part.experiment.scope, part.material.materials(values)
        for curve in part.experiment.curves:
            loss = loss_db_per_inch(curve.probes.at(part.shifts(values)).line(materials).gamma)
            found |= {loss_key(scope, curve.measured.mode, k): each for k, each in enumerate(loss.T)}
        nominal = part.experiment.curves[0].probes.nominal
        for weight in (0.3, 1, 3):
            gamma = replace(nominal, external_inductance=nominal.external_inductance / weight).line(materials).gamma
            found |= {f"{scope}{OTHER_LINE} {weight} {k}": gamma.real[:, k] for k in (0, -5, -3, -1)}
            found[f"{scope}{OTHER_LINE} {weight} delay"] = gamma.imag[:, 0]
    return found

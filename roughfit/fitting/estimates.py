"""Fitted values with their intervals, in the units that people quote."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.objective import Objective
from roughfit.fitting.profile import intervals
from roughfit.fitting.search import Point, Search
from roughfit.fitting.variables import MICRON
from roughfit.models.basics import Real
from roughfit.models.roughness import huray_tile_area, loss_factor

# An interval whose ends differ by more than this factor does not identify a parameter.
WIDEST_IDENTIFIED = 2.0
SMOOTH_RESISTANCE = "smooth_resistance_scale"
LOSS_FACTOR = "loss_factor"
TILE_AREA = "tile_area_um2"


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


def estimate(
    search: Search, best: Point, scans: Mapping[int, list[Point]]
) -> tuple[dict[str, Estimate], dict[str, Estimate]]:
    """The material parameters, and the figures derived from them."""
    objective = search.objective
    ranges = intervals(search, best, scans, lambda x: _quantities(objective, x))
    values = {name: float(stack[0]) for name, stack in _quantities(objective, best.x[None]).items()}

    parameters = {}
    for name, variable in objective.material.variables.items():
        unit = MICRON if variable.is_size else 1.0
        ends = np.clip(ranges[name], variable.low, variable.high)
        value, low, high = (float(f"{each / unit:.12g}") for each in (values[name], *ends))
        parameters[name + "_um" * variable.is_size] = Estimate(
            variable.label,
            value,
            low,
            high,
            unit="µm" * variable.is_size,
            fixed=not variable.is_free,
            floor=variable.floor,
            limits=(variable.low / unit, variable.high / unit),
        )

    def figure(name: str, label: str, unit: str = "", floor: float = 0.0) -> Estimate:
        low, high = ranges[name]
        return Estimate(label, values[name], max(low, floor), high, unit, floor=floor)

    derived = {
        SMOOTH_RESISTANCE: figure(SMOOTH_RESISTANCE, "Smooth copper loss over nominal"),
        LOSS_FACTOR: figure(LOSS_FACTOR, "Loss factor at the top of the band", floor=1.0),
    }
    if TILE_AREA in values:
        label = f"Tile area for {objective.experiment.settings.balls} balls"
        ends = np.exp(np.minimum([values[TILE_AREA], *ranges[TILE_AREA]], 50)).tolist()
        derived[TILE_AREA] = Estimate(label, ends[0], ends[1], ends[2], "µm²")
    return parameters, derived


def _quantities(objective: Objective, x: Real) -> dict[str, Real]:
    values = objective.values(x)
    terms = objective.terms.at(values)
    found = {name: values[name] for name in objective.material.variables}
    # γ shows the resistance only relative to the inductance.
    smooth, nominal = (each.skin_limit / each.external_inductance for each in (terms, objective.terms.nominal))
    found[SMOOTH_RESISTANCE] = smooth / nominal
    found[LOSS_FACTOR] = loss_factor(terms.roughness_factor(objective.material.materials(values)))
    if objective.model.name == "huray":
        ratio = np.maximum(values["surface_ratio"], 1e-6)
        # Its logarithm is the nearly linear one.
        found[TILE_AREA] = np.log(
            huray_tile_area(values["radius"] / MICRON, ratio, objective.experiment.settings.balls)
        )
    return {name: np.broadcast_to(np.atleast_2d(stack)[:, -1], len(x)) for name, stack in found.items()}

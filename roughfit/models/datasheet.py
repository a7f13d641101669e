"""Model parameters from data-sheet values (Simonovich, 2017)."""

import math
from dataclasses import dataclass
from statistics import fmean

from roughfit.models.copper.factors import CANNONBALL_RADIUS_PER_RZ
from roughfit.models.line import Materials

# What an oxide or oxide-alternative treatment typically etches away: 50 µin.
OXIDE_ETCH = 1.27e-6
# A profile of equal triangular teeth, whose heights are spread evenly from valley to peak.
RZ_PER_MEASURE = {"rz": 1.0, "rq": 2 * math.sqrt(3), "ra": 4.0}


@dataclass(frozen=True)
class Balls:
    """Huray's parameters for a pyramid of 14 balls as high as `rz`, in metres."""

    rz: float

    @property
    def radius(self) -> float:
        return CANNONBALL_RADIUS_PER_RZ * self.rz

    @property
    def tile_area(self) -> float:
        return (6 * self.radius) ** 2


def cannonball_sides(materials: Materials) -> dict[str, Balls]:
    """The balls on each side of the trace's foil, and their average for tools that take one size."""
    foils = {name: materials.roughness.get(name) for name in ("trace_bottom", "trace_top")}
    sides = {name: Balls(float(each.values["rz"])) for name, each in foils.items() if each and "rz" in each.values}
    return sides | {"average": Balls(fmean(each.rz for each in sides.values()))} if len(sides) == 2 else sides


def rough_dk_ratio(height: float, rz: float) -> float:
    """How much a foil of roughness Rz on both faces raises the Dk that a clamped test gives."""
    return height / (height - 2 * rz)

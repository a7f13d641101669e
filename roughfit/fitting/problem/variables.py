"""The unknowns of a fit."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.coupon.settings import Setting
from roughfit.models.basics import Value
from roughfit.models.parameter import MICRON, PLAIN, Parameter, Unit

DK = Parameter("dk", "Dk", 1, 100)
DF = Parameter("df", "Df", 0, 0.2)
# A typical Df, which brings it to the order of 1 for the optimizer.
DF_SCALE = 0.01
# The middle of the sizes that foils have.
TYPICAL_SIZE = 1e-6
# How far past its usual range a user may put a parameter of the copper.
WIDEST_RANGE = 100
# What a variable describes. The first three are reported; a SHAPE belongs to the materials but means little alone.
DIELECTRIC, ROUGHNESS, FINISH, SHAPE, NUISANCE = "dielectric", "roughness", "finish", "shape", "nuisance"


@dataclass(frozen=True)
class Variable:
    """One unknown, in SI units. The optimizer sees it over `scale`, and by its logarithm if it is scanned.

    `kind` says what it is, such as "dk" or "width", and `name` adds whose it is, as in "thin.above.dk".
    `deviation` is that of prior knowledge about `start`: None if there is none, 0 if it is held.
    `floor` is the value at which it has no effect, such as 1 for RF.
    """

    name: str
    kind: str
    label: str
    start: float
    low: float
    high: float
    deviation: float | None = None
    scale: float = 1.0
    unit: Unit = PLAIN
    group: str = NUISANCE
    is_scanned: bool = False
    floor: float = 0.0
    is_stated: bool = False

    @property
    def key(self) -> str:
        """The name in a result, which ends in the unit."""
        return self.name + self.unit.suffix

    @property
    def is_free(self) -> bool:
        return self.deviation != 0

    @property
    def has_prior(self) -> bool:
        """Whether it is free, and pulled towards `start`."""
        return bool(self.deviation)

    @property
    def is_reported(self) -> bool:
        return self.group not in (SHAPE, NUISANCE)

    def scaled(self, value: float) -> float:
        """A value in SI units as the optimizer sees it."""
        return float(np.log(value / self.scale) if self.is_scanned else value / self.scale)

    def unscaled(self, x: Value) -> Value:
        """The optimizer's value in SI units."""
        return self.scale * (np.exp(x) if self.is_scanned else x)

    def scaled_slope(self, value: float) -> float:
        """The derivative of `scaled` at a value."""
        return 1 / (value if self.is_scanned else self.scale)

    def quoted(self, value: float) -> float:
        """A value in the quoted unit, without the last digits that converting leaves."""
        return float(f"{value / self.unit.size:.12g}")


def variable_for(name: str, parameter: Parameter, setting: Setting, guess: float, group: str) -> Variable:
    """A parameter as the user set it. It starts from `guess` unless the user gave a value."""
    low, high = _search_range(name, parameter, setting, group)
    start = float(np.clip(guess, low, high)) if setting.value is None else setting.value
    if low >= high or not low <= start <= high:
        raise InputError(f"'{name}' needs min < max, with any value between them. To hold it, set fixed = true.")
    place = name.rpartition(".")[0].replace("_", " ").replace(".", ", ")
    return Variable(
        name=name,
        kind=parameter.key,
        label=f"{parameter.label}, {place}" if place else parameter.label,
        start=start,
        low=low,
        high=high,
        deviation=setting.deviation,
        scale=DF_SCALE if parameter is DF else parameter.unit.size,
        unit=parameter.unit,
        group=group,
        is_scanned=parameter.is_scanned,
        floor=0.0 if parameter.is_scanned else parameter.low,
        is_stated=setting.value is not None,
    )


def _search_range(name: str, parameter: Parameter, setting: Setting, group: str) -> tuple[float, float]:
    """The stated bounds, or else the parameter's usual range, widened to hold any stated value."""
    unit = parameter.unit
    least = parameter.low / WIDEST_RANGE if parameter.is_scanned and unit != PLAIN else parameter.low
    most = parameter.high if group == DIELECTRIC else parameter.high * WIDEST_RANGE
    stated = [value for value in (setting.value, setting.high) if value is not None]
    if not all(least <= value <= most for value in stated) or not min(least, 0) <= (setting.low or 0) <= most:
        limits = f"{least / unit.size:g} and {most / unit.size:g} {unit.symbol}".strip()
        raise InputError(f"'{name}' must lie between {limits}. Check its value.")
    low = min([parameter.low, *stated]) if setting.low is None else max(setting.low, least)
    high = max(parameter.high, *stated, 2 * low) if setting.high is None else setting.high
    return low, high


def first_guess(parameter: Parameter) -> float:
    """A starting value at which the model's other parameters have an effect."""
    if parameter.unit == MICRON:
        return TYPICAL_SIZE if parameter.is_scanned else parameter.low
    return float(np.sqrt(parameter.low * parameter.high)) if parameter.is_scanned else parameter.low + 1

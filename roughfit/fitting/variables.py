"""The unknowns of a fit, and the materials that their values make."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from roughfit.inputs.settings import MaterialSettings, Setting
from roughfit.models.basics import Value
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import Materials
from roughfit.models.roughness import Parameter, Roughness, RoughnessModel
from roughfit.problems import InputError
from roughfit.section.geometry import Section

DK = Parameter("dk", "Dk", 1, 100)
DF = Parameter("df", "Df", 0, 0.2)
DF_UNIT = 0.01
MICRON = 1e-6
# How far past its usual range a user may put a roughness parameter.
WIDEST_RANGE = 100


@dataclass(frozen=True)
class Variable:
    """One unknown, in SI units. The optimizer sees it scaled to about 1, and a size by its logarithm.

    `deviation` is that of prior knowledge about `start`: None if there is none, 0 if it is held.
    """

    name: str
    label: str
    start: float
    low: float
    high: float
    deviation: float | None = None
    unit: float = 1.0
    is_size: bool = False
    floor: float = 0.0
    is_stated: bool = False

    @property
    def is_free(self) -> bool:
        return self.deviation != 0

    def scaled(self, value: float) -> float:
        return float(np.log(value / self.unit) if self.is_size else value / self.unit)

    def unscaled(self, x: Value) -> Value:
        return self.unit * (np.exp(x) if self.is_size else x)


def variable_for(name: str, parameter: Parameter, setting: Setting, guess: float) -> Variable:
    """A parameter as the user set it. A stated value widens the usual range, but never a stated bound."""
    least = parameter.low / WIDEST_RANGE if parameter.is_size else parameter.low
    most = parameter.high * (1 if parameter in (DK, DF) else WIDEST_RANGE)
    stated = [value for value in (setting.value, setting.high) if value is not None]
    if not all(least <= value <= most for value in stated) or not 0 <= (setting.low or 0) <= most:
        shown = f"{least / MICRON:g} and {most / MICRON:g} um" if parameter.is_size else f"{least:g} and {most:g}"
        raise InputError(f"'{name}' must lie between {shown}. Check its value.")
    low = min(parameter.low, *stated, parameter.low) if setting.low is None else max(setting.low, least)
    high = max(parameter.high, *stated, 2 * low) if setting.high is None else setting.high
    start = float(np.clip(guess, low, high)) if setting.value is None else setting.value
    if low >= high or not low <= start <= high:
        raise InputError(f"'{name}' needs min < max, with any value between them. To hold it, set fixed = true.")
    place = name.rpartition(".")[0].replace("_", " ")
    return Variable(
        name=name,
        label=f"{parameter.label}, {place}" if place else parameter.label,
        start=start,
        low=low,
        high=high,
        deviation=setting.deviation,
        unit=MICRON if parameter.is_size else DF_UNIT if parameter is DF else 1.0,
        is_size=parameter.is_size,
        floor=0.0 if parameter.is_size else parameter.low,
        is_stated=setting.value is not None,
    )


class MaterialVariables:
    """Which variable feeds each parameter of each layer and surface.

    One line cannot tell two layers apart, so layers share a variable unless the user knows one's value.
    Where nothing is fitted, `every_layer_apart` gives each stated value its own.
    """

    def __init__(
        self,
        settings: MaterialSettings,
        model: RoughnessModel,
        section: Section,
        dk_guess: float,
        every_layer_apart: bool = False,
    ) -> None:
        self.model, self.section = model, section
        self.variables: dict[str, Variable] = {}
        self._settings = settings
        self._layer_sources = {
            layer: {
                parameter.key: self._layer_variable(layer, parameter, guess, every_layer_apart)
                for parameter, guess in ((DK, dk_guess), (DF, DF_UNIT))
            }
            for layer in section.layers
        }
        self.at = self._reference_frequencies()
        for parameter in model.parameters:
            guess = MICRON if parameter.is_size else parameter.low + 1
            self._add(parameter.key, parameter, settings.parameters.get(parameter.key, Setting()), guess)

    def materials(self, values: Mapping[str, Value]) -> Materials:
        """The materials that these values of the variables make."""
        dielectrics = {
            layer: Dielectric(values[sources["dk"]], values[sources["df"]], self.at[layer])
            for layer, sources in self._layer_sources.items()
        }
        roughness = Roughness(self.model.name, {p.key: values[p.key] for p in self.model.parameters})
        return Materials(dielectrics, dict.fromkeys(self.section.surfaces, roughness))

    @property
    def reference_frequency(self) -> float:
        """The frequency of "dk" and "df"."""
        shared = [layer for layer, sources in self._layer_sources.items() if {"dk", "df"} & {*sources.values()}]
        return self.at[(shared or self.section.layers)[0]]

    def _add(self, name: str, parameter: Parameter, setting: Setting, guess: float) -> str:
        self.variables.setdefault(name, variable_for(name, parameter, setting, guess))
        return name

    def _layer_variable(self, layer: str, parameter: Parameter, guess: float, apart: bool) -> str:
        given, key = self._settings.parameters, parameter.key
        own = given.get(f"{layer}.{key}")
        if own and len(self.section.layers) > 1 and (apart or own.deviation is not None):
            return self._add(f"{layer}.{key}", parameter, own, guess)
        sharing = [given.get(f"{other}.{key}") for other in self.section.layers]
        sharing = [s for s in sharing if s and not apart and s.deviation is None] if len(sharing) > 1 else [own]
        setting = given.get(key, Setting())
        for each in filter(None, sharing):
            setting = replace(setting, **{k: value for k, value in vars(each).items() if value is not None})
        return self._add(key, parameter, setting, guess)

    def _reference_frequencies(self) -> dict[str, float]:
        settings = self._settings
        for name in settings.parameters:
            if name.startswith("above.") and "above" not in self.section.layers:
                raise InputError(f"a {self.section.kind} has air above it. Remove [dielectric.above].")
        at = {layer: settings.layer_at.get(layer, settings.at) for layer in self.section.layers}
        sources = [name for each in self._layer_sources.values() for name in each.values()]
        if len(set(at.values())) > 1 and len(set(sources)) < len(sources):
            raise InputError("the layers share a dk or df but have different 'at'. State both at one frequency.")
        return at

"""Which variable feeds each parameter of each dielectric layer."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from roughfit.errors import InputError
from roughfit.fitting.problem.variables import DF, DF_SCALE, DIELECTRIC, DK, Variable, variable_for
from roughfit.inputs.coupon.settings import DebyeShape, MaterialSettings, Setting
from roughfit.models.basics import Value
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import LAYERS
from roughfit.models.parameter import Parameter
from roughfit.section.geometry import Section

# A line says little about its thin solder mask, so typical values stand in as prior knowledge.
TYPICAL_MASK = {"dk": Setting(3.7, 0.3), "df": Setting(0.025, 0.006)}
# Each pole's weight is pulled gently towards the others', which is the wideband shape.
POLE_WEIGHT = Variable("", "Pole weight", 1.0, 0.0, 20.0, deviation=1.0, is_stated=True)


class LayerVariables:
    """Layers share "dk" and "df", except for the keys in `apart` and values that the user knows."""

    def __init__(
        self, settings: MaterialSettings, section: Section, dk_guess: float, apart: tuple[str, ...], prefix: str
    ) -> None:
        self.variables: dict[str, Variable] = {}
        self._settings, self._apart, self._prefix = settings, apart, prefix
        self._laminates = [layer for layer in section.layers if layer != "mask"]
        for layer in set(LAYERS) - set(section.layers):
            if settings.keys_of(layer):
                raise InputError(f"a {section.title} has no layer '{layer}'. Remove [dielectric.{layer}].")
        self._at = {layer: settings.layer_at.get(layer, settings.at) for layer in section.layers}
        self._shapes = {
            layer: settings.layer_shapes.get(layer, DebyeShape() if layer == "mask" else settings.shape)
            for layer in section.layers
        }
        self._sources = {
            layer: [self._source(layer, DK, dk_guess), self._source(layer, DF, DF_SCALE)] for layer in section.layers
        }
        self._weights = {layer: self._pole_weights(layer) for layer in section.layers}
        names = [name for layer in self._laminates for name in self._sources[layer]]
        if len({self._at[layer] for layer in self._laminates}) > 1 and len(set(names)) < len(names):
            raise InputError("the layers share a dk or df but have different 'at'. State both at one frequency.")

    @property
    def reference_frequency(self) -> float:
        """The frequency of "dk" and "df"."""
        shared = {self._prefix + "dk", self._prefix + "df"}
        return self._at[next((layer for layer in self._laminates if shared & {*self._sources[layer]}), "below")]

    def dielectrics(self, values: Mapping[str, Value]) -> dict[str, Dielectric]:
        """Layers that are alike get one object, so that their permittivity is worked out once."""
        found = {}
        built: dict[tuple[object, ...], Dielectric] = {}
        for layer, (dk, df) in self._sources.items():
            shape = self._shapes[layer]
            weights: tuple[Value, ...] = shape.strengths
            weights = weights or tuple(values[name] for name in self._weights[layer])
            dielectric = Dielectric(values[dk], values[df], self._at[layer], shape.corners, shape.poles, weights)
            found[layer] = built.setdefault((dk, df, self._at[layer], shape, *self._weights[layer]), dielectric)
        return found

    def _source(self, layer: str, parameter: Parameter, guess: float) -> str:
        given, key = self._settings.parameters, parameter.key
        own, setting = given.get(f"{layer}.{key}"), given.get(key, Setting())
        if layer == "mask":
            own, typical = own or Setting(), TYPICAL_MASK[key]
            is_open = own.deviation is None and own.low is None and own.high is None
            setting = replace(own, deviation=typical.deviation) if is_open else own
            name, setting = f"mask.{key}", replace(setting, value=typical.value) if own == Setting() else setting
        elif len(self._laminates) > 1 and (
            (own and own.deviation is not None)
            or (key in self._apart and (own or (key == "dk" and "df" not in self._apart)))
        ):
            name, setting = f"{layer}.{key}", own or setting
        else:
            name = key
            for other in self._laminates:
                each = given.get(f"{other}.{key}")
                if each and (len(self._laminates) == 1 or (each.deviation is None and key not in self._apart)):
                    setting = replace(setting, **{k: value for k, value in vars(each).items() if value is not None})
        if parameter is DF and self._shapes[layer].strengths and setting.value is None:
            name = f"{layer}.df" if layer in self._settings.layer_shapes and len(self._laminates) > 1 else name
            setting = replace(setting, value=self._df_of_strengths(layer))
        name = self._prefix + name
        self.variables.setdefault(name, variable_for(name, parameter, setting, guess, DIELECTRIC))
        return name

    def _df_of_strengths(self, layer: str) -> float | None:
        given, shape = self._settings.parameters, self._shapes[layer]
        dk = (given.get(f"{layer}.dk") or given.get("dk") or Setting()).value
        loss = -np.sum(np.array(shape.strengths) / (1 + 1j * self._at[layer] / np.array(shape.poles))).imag
        return float(loss / dk) if dk else None

    def _pole_weights(self, layer: str) -> list[str]:
        shape = self._shapes[layer]
        place = f"{layer}." if layer in self._settings.layer_shapes else ""
        names = [f"{self._prefix}{place}pole_{k + 1}" for k in range(0 if shape.strengths else len(shape.poles))]
        self.variables |= {name: replace(POLE_WEIGHT, name=name) for name in names}
        return names

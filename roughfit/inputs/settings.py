"""What a user says about the materials: values, bounds, and which of them are held."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from roughfit.models.dielectric import REFERENCE_FREQUENCY

AUTO = "auto"


@dataclass(frozen=True)
class Setting:
    """One material parameter, in SI units.

    `value` alone is a starting value. With a `deviation` it is prior knowledge, and with a
    deviation of 0 it is held fixed. `low` and `high` bound the fit.
    """

    value: float | None = None
    deviation: float | None = None
    low: float | None = None
    high: float | None = None

    @classmethod
    def fixed(cls, value: float) -> "Setting":
        """A parameter held at `value`."""
        return cls(value, deviation=0.0)


@dataclass(frozen=True)
class MaterialSettings:
    """The roughness model, and a `Setting` for any of its parameters, for "dk" and for "df".

    A key such as "above.dk" speaks of one layer only. `at` is the frequency of "dk" and "df", and
    `layer_at` that of a layer whose values are stated at another.
    """

    model: str = AUTO
    parameters: Mapping[str, Setting] = field(default_factory=dict)
    at: float = REFERENCE_FREQUENCY
    layer_at: Mapping[str, float] = field(default_factory=dict)
    balls: int = 14

"""The tables and keys of coupon and stackup files."""

from functools import partial
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    create_model,
    model_validator,
)

from roughfit.inputs.quantities import (
    CONDUCTIVITY,
    FREQUENCY,
    LENGTH,
    NUMBER,
    Dimension,
    Quantity,
    parse_quantity,
)
from roughfit.inputs.settings import AUTO, Setting
from roughfit.inputs.sweep import HIGHEST_FREQUENCY, MOST_POINTS
from roughfit.models.roughness import MODELS
from roughfit.problems import InputError, suggestion

SETTING_KEYS = ("value", "fixed", "min", "max")
MOST_LINES = 100


def parse_setting(given: object, dimension: Dimension) -> Setting:
    """A quantity, or a table such as {value = 3.5, fixed = true} or {min = 3, max = 4}."""
    table = given if isinstance(given, dict) else {"value": given}
    for key in table:
        if key not in SETTING_KEYS:
            raise InputError(f"unknown key '{key}'. {suggestion(key, SETTING_KEYS)}")
    low, high = (parse_quantity(table[key], dimension).value if key in table else None for key in ("min", "max"))
    fixed = table.get("fixed", False)
    if not isinstance(fixed, bool) or (fixed and "value" not in table):
        raise InputError("to hold a parameter, write { value = ..., fixed = true }.")
    if "value" not in table:
        return Setting(low=low, high=high)
    quantity = parse_quantity(table["value"], dimension)
    return Setting(quantity.value, 0.0 if fixed else quantity.deviation, low, high)


def parse_frequency(given: object) -> float:
    """A frequency in Hz, within what any analyser covers."""
    value = parse_quantity(given, FREQUENCY).value
    if not 0 <= value <= HIGHEST_FREQUENCY:
        raise InputError(f'"{given}" is outside 0 to 2 THz. Check its unit.')
    return value


def _model_name(given: object) -> str:
    name = "-".join(str(given).lower().replace("_", " ").split())
    if name != AUTO and name not in MODELS:
        raise InputError(f"'{given}' is not a roughness model. {suggestion(name, [AUTO, *MODELS])}")
    return name


Length = Annotated[Quantity, PlainValidator(partial(parse_quantity, dimension=LENGTH))]
Conductivity = Annotated[Quantity, PlainValidator(partial(parse_quantity, dimension=CONDUCTIVITY))]
Frequency = Annotated[float, PlainValidator(parse_frequency)]
NumberSetting = Annotated[Setting, PlainValidator(partial(parse_setting, dimension=NUMBER))]
SizeSetting = Annotated[Setting, PlainValidator(partial(parse_setting, dimension=LENGTH))]
ModelName = Annotated[str, PlainValidator(_model_name)]


class Table(BaseModel):
    """A table that answers an unknown key with the nearest known one."""

    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise InputError(f"unknown key '{key}'. {suggestion(key, cls.model_fields)}")
        return given

    def stated(self, kind: type) -> dict[str, Any]:
        """The keys that hold a value of this kind."""
        return {key: value for key, value in self if isinstance(value, kind)}


class LineTable(Table):
    file: str
    length: Length


class MeasurementTable(Table):
    switch_forward: str | None = None
    switch_reverse: str | None = None


class SectionTable(Table):
    kind: str
    width: Length
    thickness: Length
    below: Length
    above: Length | None = None
    top_width: Length | None = None
    plane_thickness: Length | None = None
    conductivity: Conductivity | None = None


class LayerTable(Table):
    dk: NumberSetting | None = None
    df: NumberSetting | None = None
    at: Frequency | None = None


class DielectricTable(LayerTable):
    above: LayerTable | None = None
    below: LayerTable | None = None


class _RoughnessKeys(Table):
    model: ModelName = AUTO
    balls: int = Field(default=14, ge=1, le=10_000)


_parameter_keys: dict[str, Any] = {
    parameter.key: ((SizeSetting if parameter.is_size else NumberSetting) | None, None)
    for model in MODELS.values()
    for parameter in model.parameters
}
RoughnessTable = create_model("RoughnessTable", __base__=_RoughnessKeys, **_parameter_keys)


class FitTable(Table):
    band: tuple[Frequency, Frequency] | None = None


class SweepTable(Table):
    start: Frequency
    stop: Frequency
    points: int = Field(ge=2, le=MOST_POINTS)
    length: Length | None = None


class Document(Table):
    name: str | None = None
    line: list[LineTable] = Field([], max_length=MOST_LINES)
    measurement: MeasurementTable = MeasurementTable()
    section: SectionTable | None = None
    dielectric: DielectricTable = DielectricTable()
    roughness: RoughnessTable = RoughnessTable()  # type: ignore[valid-type]
    fit: FitTable = FitTable()
    sweep: SweepTable | None = None


def validate(tables: dict[str, Any]) -> Document:
    """The checked document, or a refusal that names the first key at fault."""
    try:
        return Document.model_validate(tables)
    except ValidationError as invalid:
        raise InputError(_explain(invalid.errors()[0])) from None


def _explain(error: Any) -> str:
    path = error["loc"]
    if path[:2] == ("fit", "band") and error["type"] != "value_error":
        return 'fit.band: give two frequencies, like ["0.1 GHz", "20 GHz"].'
    place = "".join(f" {part + 1}" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
    causes = {
        "value_error": str(error.get("ctx", {}).get("error")),
        "missing": "this key is missing. Add it.",
        "list_type": f"start each entry with [[{place}]], in double brackets.",
        "model_type": f"this must be a table. Start it with [{place}].",
        "string_type": "this must be text. Put it in quotes.",
    }
    cause = causes.get(error["type"], f"{error['msg'][0].lower()}{error['msg'][1:]}.")
    return f"{place}: {cause}" if place else cause

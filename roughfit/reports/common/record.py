"""The parts that the JSON files share."""

import json
import platform
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from typing import Any

from roughfit.fitting.uncertainty.estimates import Estimate
from roughfit.models.copper.fractional import CausalFactor
from roughfit.models.datasheet import cannonball_sides
from roughfit.models.line import Materials
from roughfit.section.geometry import Section

LIBRARIES = ("roughfit", "numpy", "scipy", "scikit-rf", "scikit-fem", "lmfit")


def json_text(record: Mapping[str, Any]) -> str:
    return _indented(record, 0) + "\n"


def _indented(value: Any, depth: int) -> str:
    """Strict JSON, with the outer tables a key a line. The rest stays compact, which is far smaller and faster."""
    if depth > 2 or not value or not isinstance(value, Mapping | list | tuple) or isinstance(next(iter(value)), float):
        return json.dumps(value, allow_nan=False)
    if isinstance(value, Mapping):
        marks, items = "{}", [f"{json.dumps(key)}: {_indented(each, depth + 1)}" for key, each in value.items()]
    else:
        marks, items = "[]", [_indented(each, depth + 1) for each in value]
    inside = "\n" + "  " * (depth + 1)
    return marks[0] + inside + ("," + inside).join(items) + "\n" + "  " * depth + marks[1]


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES} | {"python": platform.python_version()}


def materials_record(materials: Materials) -> dict[str, Any]:
    """Every layer, surface and plating spelled out, in SI units."""

    def table(factor: CausalFactor | None) -> dict[str, list[float]] | None:
        return {name: values.tolist() for name, values in vars(factor).items()} if factor else None

    return {
        "dielectrics": {layer: dict(vars(each)) for layer, each in materials.dielectrics.items()},
        "roughness": {name: vars(each) | {"table": table(each.table)} for name, each in materials.roughness.items()},
        "finish": {metal: asdict(each) for metal, each in materials.finish.items()},
    }


def balls_record(materials: Materials) -> dict[str, dict[str, float]]:
    """The Cannonball sizes of each foil side that is given by its Rz."""
    return {
        side: {"rz_um": each.rz * 1e6, "radius_um": each.radius * 1e6, "tile_area_um2": each.tile_area * 1e12}
        for side, each in cannonball_sides(materials).items()
    }


def section_record(section: Section) -> dict[str, Any]:
    return {"kind": section.kind, "conductor_model": section.conductor_model, "stated": section.dimensions}


def estimates_record(estimates: Mapping[str, Estimate]) -> dict[str, Any]:
    def interval(estimate: Estimate) -> dict[str, Any]:
        return {"low": estimate.low, "high": estimate.high, "identified": bool(estimate.identified)}

    return {
        name: {
            "value": each.value,
            **interval(each),
            "fixed": bool(each.fixed),
            "within_model": interval(each.within_model or each),
        }
        for name, each in estimates.items()
    }

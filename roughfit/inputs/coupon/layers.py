"""A coupon file with lines on several layers of one board, such as a thin and a thick one.

Each [[line]] names its `layer`. A table such as [section.thin] holds that layer's own dimensions, and
[section] those that all layers have.
"""

import re
from typing import Any

from roughfit.errors import InputError, suggestion

# Enough for a joint fit, which takes no more coupons than this.
MOST_LAYERS = 12
LAYER_NAME = re.compile(r"\w[\w-]{0,23}")


def tables_by_layer(tables: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """For each layer, the tables of a coupon file with that layer alone. Empty if the file names no layer."""
    lines, section = tables.get("line"), tables.get("section")
    rows = [row for row in lines if isinstance(row, dict)] if isinstance(lines, list) else []
    keys = section if isinstance(section, dict) else {}
    own_sections = {name: table for name, table in keys.items() if isinstance(table, dict)}
    if not any("layer" in row for row in rows):
        return {}

    _check_layers(rows, own_sections)
    common = {name: value for name, value in keys.items() if name not in own_sections}
    by_layer = {}
    for layer, own in own_sections.items():
        own_lines = [{k: v for k, v in row.items() if k != "layer"} for row in rows if row["layer"] == layer]
        by_layer[layer] = tables | {"line": own_lines, "section": common | own}
    return by_layer


def _check_layers(rows: list[dict[str, Any]], sections: dict[str, Any]) -> None:
    if len(sections) > MOST_LAYERS:
        raise InputError(f"a coupon takes at most {MOST_LAYERS} layers.")
    # A layer's name goes into keys, columns and the names of files.
    for name in sections:
        if not LAYER_NAME.fullmatch(name) or [other.casefold() for other in sections].count(name.casefold()) > 1:
            raise InputError(f"'{name}' cannot name a layer. Give each its own word of up to 24 letters and digits.")
    for number, row in enumerate(rows, start=1):
        layer = row.get("layer")
        if not isinstance(layer, str):
            raise InputError(f'line {number}: other lines name their layer, so this one must too, like layer = "thin".')
        if layer not in sections:
            remedy = suggestion(layer, sections) if sections else "Add it, with that layer's width and heights."
            raise InputError(f"line {number}: there is no table [section.{layer}] for its layer. {remedy}")
    for layer in sections:
        if sum(row["layer"] == layer for row in rows) < 2:
            raise InputError(f'[section.{layer}] needs two lines or more. Give each of them layer = "{layer}".')

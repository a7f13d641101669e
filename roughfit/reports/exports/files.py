"""The files of an export."""

from collections.abc import Callable
from typing import Any

from roughfit.design.conversion.export import Conversion, Request
from roughfit.reports.exports import ansys, cst, lines, spice
from roughfit.reports.exports.sheet import export_json, export_sheet, opening_comment

# The targets with files of their own. A writer takes the request, its target's kind of export and an opening comment.
WRITERS: dict[str, Callable[[Request, Any, list[str]], dict[str, str]]] = {
    "ansys-xml": ansys.stackup_files,
    "ansys-amat": ansys.library_files,
    "cst": cst.table_files,
    "hspice": lines.w_element_files,
    "spice": spice.subcircuit_files,
    "touchstone": lines.touchstone_files,
    "rlgc": lines.rlgc_files,
}


def export_files(conversion: Conversion) -> dict[str, str]:
    name = conversion.name
    files = {f"{name}.txt": export_sheet(conversion) + "\n", f"{name}.json": export_json(conversion)}
    if name in WRITERS:
        files |= WRITERS[name](conversion.request, conversion.export, opening_comment(conversion))
    return files

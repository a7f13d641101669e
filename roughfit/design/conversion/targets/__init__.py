"""Every target of `roughfit export`, with how far it has been checked."""

from functools import partial

from roughfit.design.conversion.export import Target
from roughfit.design.conversion.material_values import export_values
from roughfit.design.conversion.targets.com import export_com
from roughfit.design.conversion.targets.cst import export_tables
from roughfit.design.conversion.targets.rlgc import export_rlgc, export_w_element
from roughfit.design.conversion.targets.spice import export_subcircuit
from roughfit.design.conversion.targets.touchstone import export_network
from roughfit.design.conversion.tools import ANSYS_LIBRARY, ANSYS_STACKUP, CST, TOOLS, Tool
from roughfit.errors import InputError, suggestion

UNCHECKED = "The tool itself has not checked this export."
ALIASES = {"altium": "simbeor", "hfss": "ansys", "siwave": "ansys", "ngspice": "spice"}


def _of_values(tool: Tool, checked: str) -> Target:
    return Target(tool.title, partial(export_values, tool), checked, ("form",))


TARGETS = {
    **{name: _of_values(tool, UNCHECKED) for name, tool in TOOLS.items()},
    "ansys-xml": _of_values(ANSYS_STACKUP, "pyedb reads this format back; no Ansys solver has run it."),
    "ansys-amat": _of_values(ANSYS_LIBRARY, "pyaedt reads this format back; no Ansys solver has run it."),
    "cst": Target(CST.title, export_tables, UNCHECKED, ("points",)),
    "hspice": Target("an HSPICE W-element", export_w_element, UNCHECKED, ("length", "points")),
    "spice": Target("SPICE", export_subcircuit, "ngspice runs this format; no other simulator has.", ("length",)),
    "com": Target("IEEE 802.3 COM", export_com, "PyChOpMarg gives this line from such values."),
    "touchstone": Target("Touchstone", export_network, "scikit-rf reads this format back.", ("length", "points")),
    "rlgc": Target("an RLGC table", export_rlgc, "The table is plain CSV, for no tool in particular.", ("points",)),
}


def find_target(name: str) -> tuple[str, Target]:
    known = ALIASES.get(name.lower(), name.lower())
    if known not in TARGETS:
        raise InputError(f"'{name}' is not a target. {suggestion(name, TARGETS)}")
    return known, TARGETS[known]

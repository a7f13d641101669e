"""Every target of `roughfit export`, with how far it has been checked."""

from roughfit.errors import InputError, suggestion
from roughfit.reports.exports import ansys, cst, lines, spice
from roughfit.reports.exports.sheet import Target
from roughfit.reports.exports.tools import TOOLS
from roughfit.reports.exports.typed import refitted

UNCHECKED = "The tool itself has not checked this export."
ALIASES = {"altium": "simbeor", "hfss": "ansys", "siwave": "ansys", "ngspice": "spice"}


def _typed(name: str) -> Target:
    return Target(TOOLS[name].title, lambda request: refitted(TOOLS[name], request)[1], UNCHECKED, ("form",))


TARGETS = {
    **{name: _typed(name) for name in TOOLS},
    "ansys-xml": Target(
        ansys.STACKUP.title, ansys.stackup, "pyedb reads this format back; no Ansys solver has run it.", ("form",)
    ),
    "ansys-amat": Target(
        ansys.LIBRARY.title, ansys.library, "pyaedt reads this format back; no Ansys solver has run it.", ("form",)
    ),
    "cst": Target(cst.TOOL.title, cst.tables, UNCHECKED, ("points",)),
    "hspice": Target("an HSPICE W-element", lines.w_element, UNCHECKED, ("length", "points")),
    "spice": Target("SPICE", spice.subcircuit, "ngspice runs this format; no other simulator has.", ("length",)),
    "com": Target("IEEE 802.3 COM", lines.operating_margin, "PyChOpMarg gives this line from such values."),
    "touchstone": Target("Touchstone", lines.sampled, "scikit-rf reads this format back.", ("length", "points")),
    "rlgc": Target("an RLGC table", lines.rlgc, "The table is plain CSV, for no tool in particular.", ("points",)),
}


def find_target(name: str) -> tuple[str, Target]:
    known = ALIASES.get(name.lower(), name.lower())
    if known not in TARGETS:
        raise InputError(f"'{name}' is not a target. {suggestion(name, TARGETS)}")
    return known, TARGETS[known]

"""Tables of surface impedance and of permittivity, as CST takes them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from roughfit.design.conversion.conventions import Convention
from roughfit.design.stated import solve_mode
from roughfit.errors import hertz
from roughfit.models.basics import MU0, Complex, Real, skin_depth
from roughfit.reports.exports.sheet import Handover, Request
from roughfit.reports.exports.tools import Tool, plain_laminates
from roughfit.reports.exports.typed import refitted

TOOL = Tool("CST", Convention(None, corners=None), plain_laminates, "that the tool's own fit follows the tables")
USUAL_POINTS = 101
# A surface impedance holds once each face of the trace has this many skin depths to itself.
DEPTHS = 3


def tables(request: Request) -> Handover:
    materials, handover = refitted(TOOL, request)
    section = request.model.section
    f = np.geomspace(*request.band, request.points or USUAL_POINTS)
    smooth = (1 + 1j) / (section.conductivity * skin_depth(f, section.conductivity))
    factors = solve_mode(section, request.model.materials, section.modes[0]).terms(f).surface_factors(materials)
    if all(np.array_equal(each, factors["trace_top"]) for each in factors.values()):
        factors = {"copper": factors["trace_top"]}
    files = {f"impedance_{name}.txt": _table(f, each * smooth) for name, each in factors.items()}
    files |= {
        f"permittivity_{name}.txt": _table(f, each.permittivity(f).conj())
        for name, each in materials.dielectrics.items()
    }
    thick = (2 * DEPTHS / section.thickness) ** 2 / (np.pi * MU0 * section.conductivity)
    notes = (
        "Each table's columns are the frequency in GHz, then resistance and reactance in ohms, or eps' and eps'', "
        "then a weight.",
        f"A surface impedance takes the copper as thick, which this trace is above {hertz(thick)}. The errors above "
        "leave that out.",
    )
    return replace(handover, notes=(*handover.notes, *notes), files=files)


def _table(frequency: Real, values: Complex) -> Callable[[list[str]], str]:
    """Numbers only, since nothing says that the tool would skip a comment."""
    rows = zip(frequency / 1e9, values, strict=True)
    text = "".join(f"{f:.9g}\t{each.real:.9g}\t{each.imag:.9g}\t1\n" for f, each in rows)
    return lambda comments: text

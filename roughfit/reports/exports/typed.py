"""Material values refitted for a tool: for its export, and for the table in a fit's report."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roughfit.design.conversion.approximation_error import ApproximationError, band_points
from roughfit.design.conversion.refit import BAND_POINTS, in_form, refit, remainder
from roughfit.design.stated import solve_modes
from roughfit.errors import Notice
from roughfit.fitting.result import FittedLine
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import FORMS
from roughfit.reports.exports.sheet import Handover, Request
from roughfit.reports.exports.tools import TOOLS, Tool, places

LARGEST_LOSS_PERCENT, LARGEST_DELAY_PERCENT = 5.0, 1.0
# More of the loss than this, moved between dielectric and copper, ties the values to one section.
LARGEST_MOVED_SHARE = 0.05


def typed_values(tool: Tool, modes: Sequence[LineTerms], materials: Materials) -> tuple[Materials, Handover]:
    """The materials under the tool's conventions, and what to tell the user of them."""
    convention = tool.convention
    found = refit(modes, materials, convention)
    assumed = f"These values assume {tool.assumes}"
    if convention.foil and any(each.values for each in found.roughness.values()):
        others = [form for form in FORMS if form != convention.form]
        delay = max(remainder(modes, materials, in_form(found, form)).delay_percent for form in others)
        assumed += (
            f", and {convention.form} roughness. If your version applies roughness otherwise, the delay is off by up "
            f"to {delay:.1f} %: export with --form {' or '.join(others)}"
        )
    entries = tuple(tool.entries(found, float(modes[0].conductivity)))
    left = remainder(modes, materials, found)
    warnings = (*_bound_to_section(modes[0], materials, found), *misfit(left))
    return found, Handover(left, entries, (assumed + ".",), warnings)


def refitted(tool: Tool, request: Request) -> tuple[Materials, Handover]:
    """On the stated section, which is the one that a designer draws."""
    model, f = request.model, band_points(request.band, BAND_POINTS)
    tool = replace(tool, convention=replace(tool.convention, form=request.form or tool.convention.form))
    modes = [each.terms(f) for each in solve_modes(model.section, model.materials)]
    return typed_values(tool, modes, model.materials)


def misfit(left: ApproximationError) -> tuple[Notice, ...]:
    message = (
        f"This target cannot follow the line: the loss is off by up to {left.loss_percent:.1f} % and the delay by up "
        f"to {left.delay_percent:.1f} %. Export for a narrower --band, or as Touchstone."
    )
    is_far = left.loss_percent > LARGEST_LOSS_PERCENT or left.delay_percent > LARGEST_DELAY_PERCENT
    return (Notice("export-misfit", message),) * is_far


def tool_table(lines: Sequence[FittedLine], band: tuple[float, float]) -> list[tuple[Tool, Handover]]:
    """A row for each tool, from the modes of one coupon."""
    modes = [line.curve.solved.terms(band_points(band, BAND_POINTS)) for line in lines]
    return [(tool, typed_values(tool, modes, lines[0].materials)[1]) for tool in TOOLS.values()]


def _bound_to_section(terms: LineTerms, ours: Materials, theirs: Materials) -> list[Notice]:
    def dielectric_share(materials: Materials) -> float:
        line = terms.line(materials)
        leakage = line.conductance * np.abs(line.characteristic_impedance) ** 2
        return float(np.mean(leakage / (leakage + line.resistance)))

    moved = abs(dielectric_share(theirs) - dielectric_share(ours))
    causes = {
        f"{100 * moved:.0f} % of the loss moved between dielectric and copper": moved > LARGEST_MOVED_SHARE,
        "the roughness stands in for the finish": ours.finish and not theirs.finish,
        "Dk stands in for the capacitance of roughness": any(each.spike_height for each in ours.roughness.values()),
        "one roughness stands in for several": len(places(theirs.roughness)) < len(places(ours.roughness)),
    }
    if not any(causes.values()):
        return []
    message = (
        f"In this tool's terms {', and '.join(cause for cause, holds in causes.items() if holds)}, so the values "
        "suit only sections near this one. For another, run 'roughfit predict --materials' and export its result."
    )
    return [Notice("export-section-bound", message)]

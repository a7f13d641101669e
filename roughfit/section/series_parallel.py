"""A stripline's resistance as four parts: each side of the trace in series with its plane, then in parallel.

This is the circuit for tools whose solver gives only a total: each half comes from a section that is
mirrored about the trace.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Real, Value
from roughfit.section.geometry import Section
from roughfit.section.solver import SolvedSection, solve_section

# Each side of the trace with the plane that it faces.
HALVES = (("trace_top", "upper_plane"), ("trace_bottom", "lower_plane"))


def four_resistances(section: Section, frequency: Real, mode: str | None = None) -> dict[str, Real]:
    """The smooth resistance of each branch, in Ω/m. Each side of the trace includes half of its walls."""
    found: dict[str, Real] = {}
    for (side, plane), mirrored in zip(HALVES, _mirrored(section, mode), strict=True):
        skin, total = mirrored.skin_resistance, mirrored.terms(frequency).internal_impedance.real
        on_trace = (skin["trace_top"] + skin["trace_bottom"]) / sum(skin.values())
        found |= {side: 2 * total * on_trace, plane: 2 * total * (1 - on_trace)}
    return found


def series_parallel(
    section: Section, frequency: Real, loss_factors: Mapping[str, Value], mode: str | None = None
) -> Real:
    """The resistance in Ω/m with each of the four branches multiplied by its surface's loss factor."""
    resistances = four_resistances(section, frequency, mode)
    _, lower_half = _mirrored(section, mode)
    skin = lower_half.skin_resistance
    # The lower branch's half of the walls is etched and treated like the top.
    bottom_share = min(1.0, 2 * skin["trace_bottom"] / (skin["trace_top"] + skin["trace_bottom"]))
    factors = {
        **loss_factors,
        "trace_bottom": bottom_share * loss_factors["trace_bottom"] + (1 - bottom_share) * loss_factors["trace_top"],
    }
    upper, lower = (sum(factors[name] * resistances[name] for name in half) for half in HALVES)
    return np.asarray(upper * lower / (upper + lower))


def _mirrored(section: Section, mode: str | None) -> list[SolvedSection]:
    """The symmetric striplines that have the upper and the lower height on both sides."""
    if section.above is None:
        raise InputError("the four resistances are those of a stripline.")
    return [solve_section(replace(section, above=h, below=h), mode=mode) for h in (section.above, section.below)]

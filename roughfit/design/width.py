"""The width of trace that gives an impedance."""

from dataclasses import replace

import numpy as np

from roughfit.design.stated import solve_mode
from roughfit.errors import InputError
from roughfit.models.line import Materials
from roughfit.section.geometry import Section

NARROWEST, WIDEST = 10e-6, 20e-3
TOLERANCE = 2e-4
MOST_SOLVES = 20


def width_for_impedance(section: Section, materials: Materials, ohms: float, frequency: float) -> Section:
    """The section whose first mode has this Re Z_c. The walls' lean, `spacing` and `gap` stay as they are."""
    if not 1 <= ohms <= 1000:
        raise InputError(f"a target of {ohms:g} ohms is outside 1 to 1000. Check it.")
    widest = min(WIDEST, 100 * section.below)
    limits = np.log([NARROWEST + 2 * max(section.inset, 0), widest])
    # ln Z is nearly straight in ln width, so secants need only three or four field solves.
    place, slope = float(np.clip(np.log(section.width), *limits)), -0.5
    trial, miss = _tried(section, place, materials, ohms, frequency)
    for _ in range(MOST_SOLVES):
        if abs(miss) < TOLERANCE:
            return trial
        step = float(np.clip(place + np.clip(-miss / slope, -1.5, 1.5), *limits)) - place
        if abs(step) < 1e-9:
            break
        trial, next_miss = _tried(section, place + step, materials, ohms, frequency)
        place, slope, miss = place + step, min((next_miss - miss) / step, -0.02), next_miss
    raise InputError(
        f"no width gives {ohms:g} ohms: the nearest is {ohms * np.exp(miss):.1f} ohms at {trial.width * 1e6:.0f} um. "
        "Change the laminate's height or the target."
    )


def _tried(
    section: Section, log_width: float, materials: Materials, ohms: float, frequency: float
) -> tuple[Section, float]:
    width = float(np.exp(log_width))
    trial = replace(section, width=width, top_width=section.top_width and width - 2 * section.inset)
    line = solve_mode(trial, materials, trial.modes[0]).line(np.array([frequency]), materials)
    return trial, float(np.log(line.characteristic_impedance[0].real / ohms))

"""Plots of the lines as they were measured. Each takes two panels."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from roughfit.extraction.checks.diagnosis import first_mode
from roughfit.extraction.checks.finding import decibels
from roughfit.extraction.checks.inspection import Inspection
from roughfit.extraction.checks.tdr import Tdr
from roughfit.reports.common import canvas

# A reflection's nulls would otherwise set the scale.
DEEPEST_DB = -60


def transmission(panels: Sequence[Axes], inspection: Inspection) -> None:
    """Each line's transmission, and its reflection."""
    through, back = panels
    f = inspection.lines.frequency / 1e9
    lines = list(first_mode(inspection.lines))
    # Lines go by their numbers in the table, which keeps users' text out of the drawing.
    for number, (s, colour) in enumerate(zip(lines, cycle(canvas.SERIES)), start=1):
        passed, reflected = decibels(np.abs(s[:, 1, 0])), np.maximum(decibels(np.abs(s[:, 0, 0])), DEEPEST_DB)
        through.plot(*canvas.thinned(f, passed), color=colour, label=f"Line {number}", linewidth=1)
        back.plot(*canvas.thinned(f, reflected), color=colour, linewidth=0.7)
    if len(lines) <= len(canvas.SERIES):
        through.legend()
    canvas.over_frequency(through, "Transmission (dB)")
    canvas.over_frequency(back, "Reflection (dB)")


def reflectometry(panels: Sequence[Axes], tdr: Tdr) -> None:
    """Each line's impedance from the near end, and from the far end."""
    near, far = panels
    far.sharey(near)
    for end, (axes, name) in enumerate(((near, "near"), (far, "far"))):
        for ohms, colour in zip(tdr.ohms[:, end], cycle(canvas.SERIES)):
            axes.plot(*canvas.thinned(tdr.time * 1e9, ohms), color=colour, linewidth=1)
        if tdr.window:
            canvas.shade(axes, *np.array(tdr.window) * 1e9)
        axes.set_xlabel(f"Round trip from the {name} end (ns)")
    near.set_ylabel("Impedance (Ω)")

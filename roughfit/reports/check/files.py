"""The report of `roughfit check`."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import cycle

import numpy as np

from roughfit.extraction.checks.diagnosis import first_mode
from roughfit.extraction.checks.finding import decibels
from roughfit.extraction.checks.inspection import Inspection
from roughfit.extraction.checks.tdr import Tdr
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas
from roughfit.reports.common.findings import findings_record
from roughfit.reports.common.html import render
from roughfit.reports.common.record import FORMAT, json_text, versions

MOST_LABELS = 8


def check_files(inspection: Inspection) -> dict[str, str]:
    diagnosis = inspection.diagnosis
    pictures = {"transmission": canvas.picture(_transmission, inspection)}
    if diagnosis.reflectometry:
        pictures["tdr"] = canvas.picture(_tdr, diagnosis.reflectometry)
    record = {
        "format": FORMAT,
        "name": inspection.name,
        "warnings": [asdict(notice) for notice in inspection.warnings],
        **findings_record(diagnosis, inspection.delta_l),
        "ports": inspection.lines.ports,
        "inputs": [asdict(source) for source in inspection.sources],
        "versions": versions(),
    }
    return {
        "check.html": render("check/templates/page.html", inspection=inspection, pictures=pictures),
        "check.json": json_text(record),
    }


def _transmission(figure: Figure, inspection: Inspection) -> None:
    through, back = figure.row(2)
    f = inspection.lines.frequency / 1e9
    lines: Sequence[np.ndarray] = list(first_mode(inspection.lines))
    # Lines go by their numbers in the table, which keeps users' text out of the drawing.
    for k, (s, colour) in enumerate(zip(lines, cycle(canvas.SERIES))):
        name = f"Line {k + 1}" * (len(lines) <= MOST_LABELS)
        through.line(*canvas.thinned(f, decibels(np.abs(s[:, 1, 0]))), colour, name, width=1)
        back.line(*canvas.thinned(f, np.maximum(decibels(np.abs(s[:, 0, 0])), -60)), colour, width=0.7)
    canvas.over_frequency(through, "Transmission (dB)")
    canvas.over_frequency(back, "Reflection (dB)")


def _tdr(figure: Figure, tdr: Tdr) -> None:
    near, far = figure.row(2)
    far.y = near.y
    for end, (axes, name) in enumerate(((near, "near"), (far, "far"))):
        for ohms, colour in zip(tdr.ohms[:, end], cycle(canvas.SERIES)):
            axes.line(*canvas.thinned(tdr.time * 1e9, ohms), colour, width=1)
        if tdr.window:
            axes.shade(*np.array(tdr.window) * 1e9)
        axes.x.label = f"Round trip from the {name} end (ns)"
    near.y.label = "Impedance (Ω)"

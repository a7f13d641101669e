"""The report of `roughfit check`."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
from matplotlib.figure import Figure

from roughfit.extraction.checks.diagnosis import first_mode
from roughfit.extraction.checks.finding import decibels
from roughfit.extraction.checks.inspection import Inspection
from roughfit.extraction.checks.tdr import Tdr
from roughfit.reports import canvas
from roughfit.reports.findings import findings_record
from roughfit.reports.html import render
from roughfit.reports.record import FORMAT, json_text, versions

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
        "check.html": render("check.html", inspection=inspection, pictures=pictures),
        "check.json": json_text(record),
    }


def _transmission(figure: Figure, inspection: Inspection) -> None:
    through, back = figure.subplots(1, 2)
    f = inspection.lines.frequency / 1e9
    lines: Sequence[np.ndarray] = list(first_mode(inspection.lines))
    # Lines go by their numbers in the table, which keeps users' text out of the drawing.
    for k, s in enumerate(lines):
        through.plot(*canvas.thinned(f, decibels(np.abs(s[:, 1, 0]))), linewidth=1, label=f"Line {k + 1}")
        back.plot(*canvas.thinned(f, np.maximum(decibels(np.abs(s[:, 0, 0])), -60)), linewidth=0.7)
    for axes, label in ((through, "Transmission (dB)"), (back, "Reflection (dB)")):
        axes.set_ylabel(label)
        canvas.frequency_axis(axes)
    if len(lines) <= MOST_LABELS:
        through.legend(loc="lower left")


def _tdr(figure: Figure, tdr: Tdr) -> None:
    panels = figure.subplots(1, 2, sharey=True)
    figure.subplots_adjust(wspace=0.06)
    for end, (axes, name) in enumerate(zip(panels, ("near", "far"), strict=True)):
        for ohms in tdr.ohms[:, end]:
            axes.plot(*canvas.thinned(tdr.time * 1e9, ohms), linewidth=1)
        if tdr.window:
            axes.axvspan(*np.array(tdr.window) * 1e9, color=canvas.FAINT, alpha=0.35, linewidth=0)
        axes.set_xlabel(f"Round trip from the {name} end (ns)")
    panels[0].set_ylabel("Impedance (Ω)")

"""The report of `roughfit check`."""

from dataclasses import asdict

from roughfit.extraction.checks.inspection import Inspection
from roughfit.inputs.result import FORMAT
from roughfit.reports.check import plots
from roughfit.reports.common.canvas import picture, two_panels
from roughfit.reports.common.findings import findings_record
from roughfit.reports.common.html import render
from roughfit.reports.common.record import json_text, versions


def check_files(inspection: Inspection) -> dict[str, str]:
    diagnosis = inspection.diagnosis
    pictures = {"transmission": picture(plots.transmission, inspection, layout=two_panels)}
    if diagnosis.reflectometry:
        pictures["tdr"] = picture(plots.reflectometry, diagnosis.reflectometry, layout=two_panels)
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

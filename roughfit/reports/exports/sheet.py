"""What every export says of itself: a page for people, a record for scripts and a comment for its files."""

import textwrap
from dataclasses import asdict

from roughfit.design.conversion.export import Conversion
from roughfit.errors import hertz
from roughfit.inputs.result import FORMAT
from roughfit.reports.common.comments import comment_lines, warning_sentences
from roughfit.reports.common.record import json_text, versions
from roughfit.reports.common.summary import warning_lines


def export_sheet(conversion: Conversion) -> str:
    lines = [f"{conversion.request.model.name}, for {conversion.target.title}", ""]
    if entries := conversion.export.entries:
        width = max(len(each.name) for each in entries)
        lines += [f"  {each.name:{width}}  {each.text}" for each in entries]
        lines.append("")
    lines += [textwrap.fill(sentence, 100, break_on_hyphens=False) for sentence in _sentences(conversion)]
    return "\n".join([*lines, *warning_lines(conversion.warnings)])


def export_json(conversion: Conversion) -> str:
    request, export = conversion.request, conversion.export
    record = {
        "format": FORMAT,
        "name": request.model.name,
        "target": conversion.name,
        "band_hz": request.band,
        "entries": {each.name: {"value": each.value, "unit": each.unit} for each in export.entries},
        "largest_errors": asdict(export.error),
        "notes": [*export.notes, conversion.target.checked],
        "warnings": [asdict(notice) for notice in conversion.warnings],
        "inputs": {"result": asdict(request.model.source)},
        "versions": versions(),
    }
    return json_text(record)


def opening_comment(conversion: Conversion) -> list[str]:
    origin = f"From roughfit, for {conversion.request.model.name}. A model, not a measurement."
    return comment_lines([origin, *_sentences(conversion), *warning_sentences(conversion.warnings)])


def _sentences(conversion: Conversion) -> list[str]:
    error, (low, high) = conversion.export.error, conversion.request.band
    impedance = f", impedance {error.impedance_percent:.2f} %" if error.impedance_percent else ""
    errors = (
        f"Largest errors against roughfit's line, {hertz(low)} to {hertz(high)}: loss {error.loss_db_per_in:.4f} "
        f"dB/in and {error.loss_percent:.2f} %, delay {error.delay_ps_per_in:.3f} ps/in and "
        f"{error.delay_percent:.2f} %{impedance}."
    )
    return [errors, *conversion.export.notes, conversion.target.checked]

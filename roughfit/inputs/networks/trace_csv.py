"""Traces as analysers and field solvers export them to CSV, found by what the titles of their columns mean."""

import re
from dataclasses import replace

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.csv_table import CsvTable, parse_csv
from roughfit.inputs.networks.sweep import Sweep
from roughfit.inputs.networks.trace_titles import FORWARD, REVERSE, column_meanings
from roughfit.inputs.networks.traces import assemble, to_complex
from roughfit.models.basics import Complex, Real

_OPTION_LINE = re.compile(r'^[ \t"]*#[ \t,;]*(?:[kmg]?hz|[syzgh]|ri|ma|db|r[ \t]*[0-9]+)\b', re.MULTILINE)
_BARE_OPTION_LINE = re.compile(r"^[ \t]*#[ \t]*(?:!.*)?$", re.MULTILINE)
_TITLES = re.compile(r"^(?![ \t]*!)(?=.*(?:freq|stimulus)).*(?:s(?:[dcs]{2})?[1-9]{2}|formatted data)", re.MULTILINE)
_ANY_TABLE = re.compile(r'^(?![ \t]*!).*(?:freq|time|hz\b)|^"?[-+.\d][-+.\de" ]*[,;]', re.MULTILINE)
_BLOCK_MARK = re.compile(r'^[ \t"]*(begin|end)\b.*', re.IGNORECASE | re.MULTILINE)
_TIME_TITLE = r"^(time|t|distance)\d*\b|^(x )?[munpf]?s(ec|econds?)?$"
# Anritsu names its traces in a comment, and Keysight's FieldFox gives them one column each and one unit.
_NUMBERED_TRACES = re.compile(r'^"?! ?parameters?\b(.*)', re.IGNORECASE | re.MULTILINE)
_ONE_UNIT = re.compile(r'^"?! ?data unit[ ,;]+dbm?[ ,;"]*$', re.IGNORECASE | re.MULTILINE)
# In characters: where an instrument's comments stand.
PREAMBLE = 5000
# Read as kilohertz, a sweep that ends above this would pass 200 GHz.
SURELY_HERTZ = 2e8
_REMEDY = "Export every S-parameter as real and imaginary parts, or save a Touchstone file."


def is_trace_csv(head: str) -> bool:
    """Whether a file that begins so is a table, and has no Touchstone option line."""
    head = head.lower()
    if _OPTION_LINE.search(head):
        return False
    if _TITLES.search(head) or _BLOCK_MARK.search(head):
        return True
    return bool(_ANY_TABLE.search(head)) and not _BARE_OPTION_LINE.search(head)


def parse_trace_csv(text: str) -> Sweep:
    """A file's sweep, which these files leave in 50 Ω. Switch terms alone make a one-port, or S21 and S12."""
    preamble = text[:PREAMBLE]
    if "formatted data" in preamble.lower():
        raise InputError(f"it holds one trace as the screen showed it, and does not say which. {_REMEDY}")
    if _ONE_UNIT.search(preamble):
        raise InputError(f"it holds magnitudes in dB and no phase. {_REMEDY}")
    listing = _NUMBERED_TRACES.search(preamble)
    numbered = re.findall(r"[^\s,;:\"]+", listing[1]) if listing else []
    tables = [parse_csv(block) for block in _blocks(text)]
    columns = _trace_columns(tables, numbered)
    frequency = _frequency(tables[0])
    if any(not np.array_equal(_frequency(table), frequency) for table in tables[1:]):
        raise InputError("its channels have different frequencies. Save one channel, with all its terms.")

    angles = [parts["angle"] for parts in columns.values() if "angle" in parts]
    # In degrees, the phase of any line passes 2π.
    is_in_radians = not any((np.abs(angle) > 2 * np.pi).any() for angle in angles)
    traces = {name: _trace(name, parts, is_in_radians) for name, parts in columns.items()}
    switches = {direction: traces.pop(direction) for direction in (FORWARD, REVERSE) if direction in traces}
    if not traces and len(switches) == 1:
        traces = {"s11": next(iter(switches.values()))}
    elif not traces:
        nothing = np.zeros(len(frequency), dtype=complex)
        traces = {"s11": nothing, "s21": switches[FORWARD], "s12": switches[REVERSE], "s22": nothing}
    return replace(assemble(frequency, traces), switch_terms=switches)


def _trace_columns(tables: list[CsvTable], numbered: list[str]) -> dict[str, dict[str, Real]]:
    """The numbers of each part of each trace."""
    first = tables[0]
    if first.find(_TIME_TITLE) and not first.find("freq|hz"):
        raise InputError(
            "it is a time waveform, such as a TDR trace, and not a frequency sweep. "
            "Save the S-parameters as a Touchstone file."
        )
    columns: dict[str, dict[str, Real]] = {}
    for table in tables:
        for title, column in zip(table.columns, column_meanings(table.written_titles, numbered), strict=True):
            if not column:
                continue
            parts = columns.setdefault(column.trace, {})
            if column.part:
                values = table.numbers(title)
                if not np.array_equal(parts.setdefault(column.part, values), values, equal_nan=True):
                    raise InputError(f"it holds two different traces of {column.trace.capitalize()}. Remove one.")
    if not any(columns.values()):
        raise InputError(
            f"no column is titled with an S-parameter and its format, like 'S21(REAL)': the titles are "
            f"'{', '.join(first.written_titles)[:80]}'. {_REMEDY}"
        )
    return {name: parts for name, parts in columns.items() if parts}


def _blocks(text: str) -> list[str]:
    """Keysight's channels, each padded so that it keeps the file's line numbers."""
    marks = list(_BLOCK_MARK.finditer(text))
    if [mark[1].lower() for mark in marks] != ["begin", "end"] * (len(marks) // 2):
        raise InputError("the file is cut short: a BEGIN has no END. Save or copy it again.")
    if len(marks) > 32:
        raise InputError("it has more channels than a four-port has terms. Save one channel, with all its terms.")
    return [
        "\n" * text.count("\n", 0, begin.end()) + text[begin.end() : end.start()]
        for begin, end in zip(marks[::2], marks[1::2], strict=True)
    ] or [text]


def _frequency(table: CsvTable) -> Real:
    title = table.find("^(freq|frequency|stimulus)$")
    if title and table.is_unitless(title):
        frequency = table.numbers(title)
        # Several programs save hertz without saying so, and no other unit makes sense of such numbers.
        if table.find("trc") or frequency.max() > SURELY_HERTZ:
            return frequency
    frequency = table.frequency()
    for other in table.columns:
        if re.match(r"freq\d+ ", other) and not np.array_equal(table.frequency(other), frequency):
            raise InputError("its traces have different frequencies. Save one channel, with all its terms.")
    return frequency


def _trace(name: str, parts: dict[str, Real], is_in_radians: bool) -> Complex:
    parts = dict(parts)
    if "angle" in parts:
        parts.setdefault("rad" if is_in_radians else "deg", parts["angle"])
    if "rad" in parts:
        parts.setdefault("deg", np.degrees(parts["rad"]))
    # LibreVNA calls its decibels a magnitude.
    if "mag" in parts and (parts["mag"] < 0).any():
        parts.setdefault("db", parts["mag"])
    for form, first, second in (("ri", "re", "im"), ("db", "db", "deg"), ("ma", "mag", "deg")):
        if first in parts and second in parts:
            return to_complex(form, parts[first], parts[second])
    lacking = "no magnitude" if "deg" in parts else "no phase"
    raise InputError(f"{name.capitalize()} has {lacking}, and a fit takes both its magnitude and its phase. {_REMEDY}")

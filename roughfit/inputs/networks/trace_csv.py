"""Traces as analysers export them to CSV: Keysight's `S21(DB),S21(DEG)` and R&S's `re:Trc1_S21;im:Trc1_S21`."""

import re

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.csv_table import CsvTable, parse_csv
from roughfit.inputs.networks.traces import TRACE_NAME, assemble, to_complex
from roughfit.models.basics import Complex, Real

_OPTION_LINE = re.compile(r'^[ \t"]*#[ \t,;]*(?:[kmg]?hz|[syzgh]|ri|ma|db|r[ \t]*[0-9]+)\b', re.MULTILINE)
_TITLES = re.compile(r"^(?![ \t]*!)(?=.*(?:freq|stimulus)).*(?:s(?:[dcs]{2})?[1-9]{2}|formatted data)", re.MULTILINE)
_BLOCK_MARK = re.compile(r'^[ \t"]*(begin|end)\b.*', re.IGNORECASE | re.MULTILINE)
# In order of precedence, since "Log Mag (dB)" is no linear magnitude.
PARTS = {
    "rad": r"\brad(ians?)?\b",
    "deg": r"\b(deg|degrees?|ang|angle|phase)\b",
    "db": r"\b(db|log|logmag)\b",
    "re": r"\b(re|real)\b",
    "im": r"\b(im|imag|imaginary)\b",
    "mag": r"\b(mag|magnitude|lin|linmag)\b",
}
_REMEDY = "Export every S-parameter as real and imaginary parts, or save a Touchstone file."


def is_trace_csv(head: str) -> bool:
    """Whether a file that begins so has column titles or data blocks, and no Touchstone option line."""
    head = head.lower()
    return not _OPTION_LINE.search(head) and bool(_TITLES.search(head) or _BLOCK_MARK.search(head))


def parse_trace_csv(text: str) -> tuple[Real, Complex, Complex]:
    """Frequency, S-parameters and reference impedances, which these files leave at 50 Ω."""
    if "formatted data" in text[:2000].lower():
        raise InputError(f"it holds one trace as the screen showed it, and does not say which. {_REMEDY}")
    tables = [parse_csv(block) for block in _blocks(text)]
    frequency = _frequency(tables[0])
    columns: dict[str, dict[str, Real]] = {}
    for table in tables:
        if table is not tables[0] and not np.array_equal(_frequency(table), frequency):
            raise InputError("its channels have different frequencies. Save one channel, with all its terms.")
        for title in table.columns:
            name = TRACE_NAME.search(title)
            # R&S's older titles run the words together, as in "reTrc1_S21".
            words = TRACE_NAME.sub(" ", title).replace("trc", " ")
            part = next((part for part, pattern in PARTS.items() if re.search(pattern, words)), None)
            if name and part and "mem" not in words:
                values = table.numbers(title)
                if not np.array_equal(columns.setdefault(name[0], {}).setdefault(part, values), values, equal_nan=True):
                    raise InputError(f"it holds two different traces of {name[0].capitalize()}. Remove one.")
    if not columns:
        raise InputError(f"no column is titled with an S-parameter and its format, like 'S21(REAL)'. {_REMEDY}")
    s = assemble({name: _trace(name, parts) for name, parts in columns.items()})
    return frequency, s, np.full(s.shape[:2], 50 + 0j)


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
    # R&S always saves hertz, and did not always say so.
    return table.numbers("freq") if "freq" in table.columns and table.find("trc") else table.frequency()


def _trace(name: str, parts: dict[str, Real]) -> Complex:
    if "rad" in parts:
        parts = parts | {"deg": np.degrees(parts["rad"])}
    for form, first, second in (("ri", "re", "im"), ("db", "db", "deg"), ("ma", "mag", "deg")):
        if first in parts and second in parts:
            return to_complex(form, parts[first], parts[second])
    raise InputError(f"{name.capitalize()} is not saved with both its magnitude and its phase. {_REMEDY}")

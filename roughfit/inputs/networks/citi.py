"""CITI files. scikit-rf's reader takes quadratic time, and knows no segment lists."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import Sweep, check_size
from roughfit.inputs.networks.traces import TRACE_NAME, assemble, to_complex
from roughfit.models.basics import Complex, Real

PACKAGE = re.compile(r"^[ \t]*citifile\b.*", re.IGNORECASE | re.MULTILINE)
FORMS = {"ri": "ri", "magangle": "ma", "ma": "ma", "dbangle": "db", "db": "db"}
ENDS = {"begin": "end", "var_list_begin": "var_list_end", "seg_list_begin": "seg_list_end"}
_DAMAGED = "The file is damaged: save or copy it again."


def parse_citi(text: str) -> Sweep:
    """A file's sweep. The terms may be spread over several packages."""
    frequency = None
    arrays: dict[str, Complex] = {}
    for package in PACKAGE.split(text.lower())[1:]:
        own, found = _package(package)
        if own is not None and frequency is not None and not np.array_equal(own, frequency):
            raise InputError("its packages have different frequencies. Save one channel, with all its terms.")
        frequency = frequency if own is None else own
        for name, values in found:
            if not np.array_equal(arrays.setdefault(name, values), values, equal_nan=True):
                raise InputError(f"it holds {name.upper()} twice. Save one measurement a file.")
    traces = {name: values for name, values in arrays.items() if TRACE_NAME.fullmatch(name)}
    if not traces:
        raise InputError("it has no array named like 'DATA S[2,1] RI'. Save the S-parameters, not the calibration.")
    if frequency is None:
        raise InputError("it lists no frequencies. Save it with its frequency list, or as a Touchstone file.")
    if any(len(values) != len(frequency) for values in arrays.values()):
        raise InputError(f"its arrays and its frequency list differ in length. {_DAMAGED}")
    sweep = assemble(frequency, traces)
    in_order = sorted(arrays, key=lambda name: (len(name), name))
    stated = [arrays[name] for name in in_order if name.startswith("portz")]
    return replace(sweep, reference=np.array(stated).T) if len(stated) == sweep.s.shape[1] else sweep


def _package(text: str) -> tuple[Real | None, list[tuple[str, Complex]]]:
    frequency, points = None, 0
    variables: list[str] = []
    declared: list[tuple[str, str]] = []
    arrays = []
    lines = (line.strip(' \t",;') for line in text.split("\n"))
    for line in lines:
        keyword, *words = line.split() or [""]
        if keyword == "var":
            variables.append(words[0] if words else "")
            points = _points(words) or points
        elif keyword == "data" and len(words) > 1:
            declared.append((_array_name("".join(words[:-1])), words[-1]))
        elif keyword in ENDS:
            rows = _block(lines, ENDS[keyword])
            if not (declared if keyword == "begin" else variables):
                raise InputError(f"it has more {keyword.upper()} blocks than it declares. {_DAMAGED}")
            if keyword == "begin":
                name, form = declared.pop(0)
                if TRACE_NAME.fullmatch(name) or name.startswith("portz"):
                    arrays.append((name, _array(rows, name, form, points)))
            elif variables.pop(0).startswith("freq"):
                frequency = _segments(rows, points) if keyword == "seg_list_begin" else _numbers(rows, points, 1)[:, 0]
    if declared:
        raise InputError(f"the file is cut short: {declared[0][0][:20].upper()} has no data. Save or copy it again.")
    return frequency, arrays


def _array_name(word: str) -> str:
    """A name such as "s[2,1]" as "s21"."""
    name = re.sub(r"[\[\]_]", "", word)
    name = name.replace(",", "_" if re.search(r"\d\d", name) else "")
    return "s11" if name == "s" else name


def _points(words: list[str]) -> int:
    """The length of the sweep if this VAR line is the frequency's, else 0."""
    if len(words) != 3 or not re.fullmatch(r"[1-9][0-9]{0,11}", words[2]):
        raise InputError(f"a VAR line is not like 'VAR FREQ MAG 201'. {_DAMAGED}")
    if words[0].startswith("freq"):
        check_size(1, int(words[2]))
        return int(words[2])
    if words[2] != "1":
        raise InputError(f"it sweeps '{words[0][:20]}', not frequency alone. Save one frequency sweep a file.")
    return 0


def _block(lines: Iterator[str], end: str) -> list[str]:
    rows: list[str] = []
    for line in lines:
        if line in (end, "end"):
            return rows
        if line and not line.startswith(("!", "#", "comment")):
            rows.append(line)
    raise InputError(f"the file is cut short: a block has no {end.upper()}. Save or copy it again.")


def _array(rows: list[str], name: str, form: str, points: int) -> Complex:
    if form not in FORMS:
        raise InputError(f"{name[:20].upper()} is saved as '{form[:20]}', with no phase. Save it in the RI format.")
    return to_complex(FORMS[form], *_numbers(rows, points, 2).T)


def _numbers(rows: list[str], count: int, width: int) -> Real:
    if not rows or len(rows) != count:
        raise InputError(f"a block has {len(rows)} rows where {count} are declared. {_DAMAGED}")
    try:
        return np.array([row.replace(",", " ").split() for row in rows], dtype=float).reshape(count, width)
    except ValueError:
        raise InputError(f"a block's rows are not {width} numbers each, with decimal points. {_DAMAGED}") from None


def _segments(rows: list[str], points: int) -> Real:
    table = _numbers([row.removeprefix("seg") for row in rows], len(rows), 3)
    if not (np.abs(table) < 1e30).all() or (table[:, 2] < 1).any() or table[:, 2].sum() != points:
        raise InputError(f"its segments do not add up to {points} points. {_DAMAGED}")
    return np.concatenate([np.linspace(start, stop, int(count)) for start, stop, count in table])

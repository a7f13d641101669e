"""Columns of numbers from a CSV file, as a spreadsheet or an instrument saved it."""

import csv
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import HIGHEST_FREQUENCY, MOST_POINTS
from roughfit.inputs.quantities import FREQUENCY
from roughfit.models.basics import Real

_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_PLAIN_COLUMN = re.compile(r"(?:[-+.\de]++|nan)++", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
DELIMITERS = ("\t", ";", "|", ",", " ")


@dataclass(frozen=True)
class CsvTable:
    """Cells by column title. Titles are in lower case, with anything but letters and digits as one space."""

    columns: dict[str, list[str]]
    line_numbers: list[int]

    def find(self, pattern: str, excluding: str = "$^") -> str | None:
        """The first title that has `pattern` in it."""
        return next((t for t in self.columns if re.search(pattern, t) and not re.search(excluding, t)), None)

    def numbers(self, title: str) -> Real:
        """A column, with NaN for its empty cells."""
        if _PLAIN_COLUMN.fullmatch("".join(self.columns[title])):
            with suppress(ValueError):
                return np.array(self.columns[title], dtype=float)
        cells = [cell.replace("−", "-") for cell in self.columns[title]]
        for line, cell in zip(self.line_numbers, cells, strict=True):
            if cell and not _NUMBER.fullmatch(cell):
                raise InputError(f"line {line} has '{cell[:30]}' under '{title}', which is not a number. Correct it.")
        with_comma = [cell for cell in cells if "," in cell]
        elsewhere = with_comma and any(
            "," in cell and _NUMBER.fullmatch(cell) and not _GROUPED.fullmatch(cell)
            for column in self.columns.values()
            for cell in column
        )
        if with_comma and (any("." in cell for cell in cells) or not elsewhere):
            raise InputError(
                f"the comma in '{with_comma[0]}' under '{title}' could mark thousands or decimals. "
                "Save the numbers with decimal points and no separators."
            )
        return np.array([float(cell.replace(",", ".") or "nan") for cell in cells])

    def frequency(self) -> Real:
        """The frequency column in Hz, by the unit in its title."""
        title = self.find(r"freq|^f\b|hz\b")
        unit = title and re.search(r"\b([kmgt]?hz)\b", title.replace("frequency", " ").replace("freq", " "))
        if not title or not unit:
            raise InputError("no column is titled with a frequency and its unit. Title one like 'Frequency (GHz)'.")
        frequency = self.numbers(title) * FREQUENCY.units[unit[1]]
        if not ((frequency >= 0) & (frequency <= HIGHEST_FREQUENCY)).all():
            raise InputError(f"'{title}' has an empty cell or runs outside 0 to 2 THz. Check the unit in its title.")
        return frequency


def parse_csv(text: str) -> CsvTable:
    """The first block of numeric rows, under the last row of titles before it."""
    lines = [(k, line) for k, line in enumerate(text.split("\n"), start=1) if line.strip(' \t,;"')]
    if len(lines) > MOST_POINTS:
        raise InputError(f"{len(lines):,} rows are over the limit of {MOST_POINTS:,}. Save fewer.")
    if not lines:
        raise InputError("the table holds no rows. Save it again.")
    middle = [line for _, line in lines[len(lines) // 2 :][:3]]
    # Beside another delimiter, commas are decimal marks.
    delimiter = next((d for d in DELIMITERS if all(d in line.strip() for line in middle)), ",")
    if delimiter == "," and all(re.fullmatch(r"\s*[-+\d,eE]*\d( +[-+\d,eE]+)+\s*", line) for line in middle):
        delimiter = " "
    try:
        rows = [
            (
                k,
                [
                    cell.strip()
                    for cell in next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
                ],
            )
            for k, line in lines
        ]
    except csv.Error:
        raise InputError("this is not a table. Save it as CSV.") from None
    is_data = [_has_two_numbers(cells) for _, cells in rows]
    first = next((k for k in range(len(rows)) if all(is_data[k : k + 2])), 0)
    if not first:
        raise InputError("no row of column titles stands above the numbers. Add one, with the units.")
    titles = rows[first - 1][1]
    above = rows[first - 2][1] if first > 1 else []
    # Units may have a row of their own under the names.
    if len(above) == len(titles) and not any("freq" in title.lower() for title in titles) and all(above[:2]):
        titles = [f"{name} {unit}" for name, unit in zip(above, titles, strict=True)]
    last = len(rows) - is_data[::-1].index(True)
    body = [
        (k, cells) for k, cells in rows[first:last] if cells != rows[first - 1][1] and cells[0][:1] not in ("#", "!")
    ]
    for k, cells in body:
        if len(cells) < len([t for t in titles if t]) or any(cells[len(titles) :]):
            raise InputError(
                f"line {k} has {len(cells)} cells under {len(titles)} titles. Correct it, or save it again."
            )
    columns: dict[str, list[str]] = {}
    for index, title in enumerate(titles):
        name = " ".join(re.findall(r"[a-z0-9]+", title.lower().replace("ε", "eps ").replace("σ", " std ")))
        if name and name in columns:
            raise InputError(f"two columns are titled '{title}'. Remove or rename one.")
        if name:
            columns[name] = [(cells[index : index + 1] or [""])[0] for _, cells in body]
    return CsvTable(columns, [k for k, _ in body])


def _has_two_numbers(cells: list[str]) -> bool:
    numbers = (True for cell in cells if _NUMBER.fullmatch(cell.replace("−", "-")))
    return next(numbers, False) and next(numbers, False)

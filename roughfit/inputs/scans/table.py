"""The block of numbers in a text file, and the lines above it."""

import re
from dataclasses import dataclass

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Real

MOST_POINTS = 2048**2
MOST_TITLE_LINES = 500
# A wider table is a matrix of heights.
MOST_COLUMNS = 15
RUN = 4
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_DROPOUT = re.compile(r"|[+-]?(?:nan|inf)|#?n/?a|null|none|bad|nodata|\*+|-+|\?", re.IGNORECASE)
X_TITLE, Y_TITLE, Z_TITLE = (rf"(?i)\W*(?:{name})(?![a-z])" for name in ("x", "y", "z|height"))
_TYPOGRAPHY = {"−": "-", "\xa0": " ", "\u202f": " "}


@dataclass(frozen=True)
class Table:
    """`values` has NaN for a dropout. `names` are the columns' titles, if the line above has one for each."""

    header: list[str]
    names: list[str]
    values: Real


def parse_table(text: str) -> Table:
    """Cells may be set apart by commas, semicolons, tabs, bars or spaces, and may have decimal commas."""
    for typed, plain in _TYPOGRAPHY.items():
        text = text.replace(typed, plain)
    lines = text.split("\n")
    if len(lines) > MOST_POINTS + MOST_TITLE_LINES:
        raise InputError(f"it has over {MOST_POINTS:,} rows. Crop the scan.")
    filled = [index for index, line in enumerate(lines) if line.strip(' \t,;|"')]
    if not filled:
        raise InputError("it holds no numbers. Export the scan as a table of heights.")
    delimiter = _delimiter([lines[index] for index in filled[len(filled) // 2 :][:50]])
    rows = _data_rows(lines, filled, delimiter)
    typical = _cells(lines[rows[len(rows) // 2]], delimiter)
    width = max(len(typical), 1)
    # A trailing delimiter may come and go.
    least = width - (not "".join(typical[-1:]).strip())
    if width > MOST_COLUMNS and (width - 2) * (len(rows) - 1) > MOST_POINTS:
        raise InputError(f"it has over {MOST_POINTS:,} points. Crop the scan.")
    header = [lines[index] for index in filled[: MOST_TITLE_LINES + 1] if index < rows[0]]
    names = _names([line for line in header if re.search(r"\w", line)], delimiter, width)
    wanted = _titled_columns(names)
    values = np.array([_numbers(_row(lines[n], n + 1, delimiter, least, width), wanted, n + 1) for n in rows])
    used = np.flatnonzero(np.isfinite(values).any(axis=0))
    if not len(used) or (wanted and len(used) < len(wanted)):
        raise InputError("its heights or positions are all blank. Export the scan again.")
    columns = slice(used[0], used[-1] + 1)
    return Table(header, [names[n] for n in wanted] or names[columns], values[:, columns])


def _delimiter(sample: list[str]) -> str | None:
    """None is any run of spaces, or a single column."""
    for mark in ";\t|":
        if sum(mark in line.strip() for line in sample) > len(sample) / 2:
            return mark
    sample = [line.strip() for line in sample if not re.search("[a-df-z]{4}", line)] or sample
    if not any("," in line for line in sample):
        return None
    text = "\n".join(sample)
    if "." in text or '","' in text or ',"' in text or not all(_is_data(_cells(line, None)) for line in sample):
        return ","
    # "3,25" is a height with a decimal comma, unless the numbers before the commas count up.
    firsts = [line.partition(",")[0] for line in sample]
    return "," if all(map(str.isdecimal, firsts)) and (np.diff(np.array(firsts, float)) > 0).all() else None


def _cells(line: str, delimiter: str | None) -> list[str]:
    if '"' in line:
        line = re.sub(r'"([^"]*)"', lambda quoted: quoted[1].replace(",", "."), line)
    return line.split(delimiter)


def _is_data(cells: list[str]) -> bool:
    return all(_NUMBER.fullmatch(cell.strip()) or _DROPOUT.fullmatch(cell.strip()) for cell in cells)


def _data_rows(lines: list[str], filled: list[int], delimiter: str | None) -> list[int]:
    """All but titles and footers. A line that is mostly numbers stays, so that its fault is reported."""

    def is_text(index: int) -> bool:
        cells = [cell for cell in _cells(lines[index], delimiter)[:20] if cell.strip()]
        is_remark = re.match(r"\s*#(?![A-Z/0]+[!?]|N/A)|\W*$", lines[index])
        return bool(is_remark) or 2 * sum(_is_data([cell]) for cell in cells) <= len(cells)

    # A title may hold a stray number, so the table starts with the first run of rows that are not text.
    starts = range(min(len(filled), MOST_TITLE_LINES))
    start = next((n for n in starts if not any(map(is_text, filled[n : n + RUN]))), None)
    if start is None:
        raise InputError("it holds no table of numbers. Export the scan as a table of heights.")
    stop = len(filled)
    while stop > len(filled) - MOST_TITLE_LINES and is_text(filled[stop - 1]):
        stop -= 1
    return filled[start:stop]


def _row(line: str, number: int, delimiter: str | None, least: int, width: int) -> list[str]:
    cells = _cells(line if delimiter == "," else line.replace(",", "."), delimiter)
    if len(cells) < least or any(cell.strip() for cell in cells[width:]):
        raise InputError(f"line {number} has {len(cells)} cells where others have {width}. Export the scan again.")
    return [*cells, ""][:width]


def _titled_columns(names: list[str]) -> list[int]:
    """Where titles name both x and the height, any other columns but y are passed over."""
    x, y, z = (
        [n for n, name in enumerate(names) if re.match(title, name)][:1] for title in (X_TITLE, Y_TITLE, Z_TITLE)
    )
    return x + y + z if x and z else []


def _numbers(cells: list[str], wanted: list[int], line: int) -> list[float]:
    cells = [cells[n] for n in wanted] or cells
    try:
        return list(map(float, cells))
    except ValueError:
        return [_number(cell.strip(), line) for cell in cells]


def _number(cell: str, line: int) -> float:
    if _NUMBER.fullmatch(cell):
        return float(cell)
    if _DROPOUT.fullmatch(cell):
        return np.nan
    raise InputError(f"line {line}: '{cell[:40]}' is not a number. Correct it, or write NaN for a dropout.")


def _names(header: list[str], delimiter: str | None, width: int) -> list[str]:
    """From the last line of titles, and from the one before it too if the last holds only units."""
    rows = []
    for line in header[-2:]:
        # A unit in brackets belongs to the word before it.
        titles = re.sub(r"(?<=\w) +(?=[(\[])", "", line.lstrip("#! "))
        padding = [""] if delimiter else []
        rows.append([titles] if width == 1 else [*_cells(titles, delimiter), *padding][:width])
    rows = [row for row in rows if len(row) == width]
    if len(rows) == 2 and all(re.fullmatch(r"\W*(?:[nuµμmc]?m|mil|[uµμ]?in)?\W*", cell) for cell in rows[1]):
        return [f"{name} {unit}" for name, unit in zip(*rows, strict=True)]
    return rows[-1] if rows else []

"""The rows of a manifest, from CSV or Excel."""

import csv
import io
import re
import warnings
import zipfile
from itertools import islice
from pathlib import Path

from roughfit.errors import InputError, blaming
from roughfit.inputs.text import MEGABYTE, UNREADABLE, read_text

LARGEST_FILE = 20 * MEGABYTE
LARGEST_UNPACKED = 200 * MEGABYTE
MOST_ROWS, MOST_COLUMNS = 100_000, 200
_KEY_TITLE = re.compile(r"(coupon|file[ _]?\d*)", re.IGNORECASE)


def read_manifest(path: Path) -> list[tuple[int, dict[str, str]]]:
    """Each row's number and its filled cells by title. Title rows above the column titles are passed over."""
    is_workbook = path.suffix.lower() in (".xlsx", ".xlsm") and path.is_file()
    text = "" if is_workbook else read_text(path, LARGEST_FILE)[0]
    with blaming(path):
        if UNREADABLE in text:
            raise InputError("it is in an unknown character encoding. Save it as CSV UTF-8, or as .xlsx.")
        for rows in _sheets(path) if is_workbook else (_split(text, mark) for mark in "\t;,|"):
            if len(rows) > MOST_ROWS:
                raise InputError(f"it has over {MOST_ROWS:,} rows. Split the lot.")
            top = next((k for k, row in enumerate(rows[:50]) if any(map(_KEY_TITLE.fullmatch, row))), None)
            if top is not None:
                return _titled(rows[top], rows[top + 1 :], top + 2)
        raise InputError("no column is titled 'coupon' or 'file'. Title the columns like: name, file, length.")


def _titled(titles: list[str], rows: list[list[str]], first: int) -> list[tuple[int, dict[str, str]]]:
    named = [title.lower() for title in titles if title]
    if len(set(named)) < len(named):
        raise InputError("two columns have the same title. Rename one.")
    for number, row in enumerate(rows, start=first):
        if any(cell for k, cell in enumerate(row) if k >= len(titles) or not titles[k]):
            raise InputError(f"row {number} has a cell under no title. Title its column, or quote a cell's commas.")
    cells = [{title: cell for title, cell in zip(titles, row, strict=False) if cell} for row in rows if row != titles]
    return [(number, row) for number, row in enumerate(cells, start=first) if row]


def _split(text: str, delimiter: str) -> list[list[str]]:
    try:
        rows = islice(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), MOST_ROWS + 1)
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error:
        return []


def _sheets(path: Path) -> list[list[list[str]]]:
    """Cells as they were last calculated. No formula is run."""
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"it unpacks to over {LARGEST_UNPACKED // MEGABYTE} MB. Save the one sheet as CSV.")
        with warnings.catch_warnings(action="ignore"), path.open("rb") as file:
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
            found = [islice(sheet.iter_rows(max_col=MOST_COLUMNS, values_only=True), MOST_ROWS + 1) for sheet in sheets]
            return [[["" if cell is None else str(cell).strip() for cell in row] for row in rows] for rows in found]
    except InputError:
        raise
    except Exception:  # openpyxl has no one error for a damaged workbook.
        raise InputError("it is not a readable Excel workbook. Save it again as .xlsx, without a password.") from None

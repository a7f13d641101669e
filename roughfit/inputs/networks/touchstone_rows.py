"""The data rows of a Touchstone file, as a table with one row for each frequency."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isqrt

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Real

_NUMBER = re.compile(r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)", re.ASCII | re.IGNORECASE)
_PLAIN_BYTES = b"0123456789.eE+- \t\n"
_TO_PLAIN = str.maketrans({"−": "-", "d": "e", ";": " ", '"': " "})
_TWO_WORDS = re.compile(r"[^\s;](?:[^\S\n]|;)+[^\s;]")
_OTHER_SPACE = re.compile(r"[^\S \n]")
# As Windows programs print what is not a number.
_WINDOWS_NAN = re.compile(r"[+-]?(?:1\.#(?:qnan|snan|ind|inf)0*(?:e[+-]\d+)?|nan\(ind\))")
NOISE_COLUMNS = 5
# In characters. Text is converted a piece at a time, which bounds the memory that it takes.
PIECE = 1_000_000


@dataclass(frozen=True)
class Rows:
    """All numbers in order, and for each row that has any, how many it has and its line in the file."""

    numbers: Real
    counts: np.ndarray
    lines: np.ndarray

    @property
    def rows_a_point(self) -> int:
        """Only a point's first row has an odd count of numbers: the frequency, then pairs."""
        later_points = np.flatnonzero(self.counts[1:] % 2)
        return int(later_points[0]) + 1 if len(later_points) else len(self.counts)

    @property
    def ports(self) -> int | None:
        """The number of ports that the first point shows, if it is a whole matrix."""
        size = int(self.counts[: self.rows_a_point].sum())
        ports = isqrt(size // 2)
        return ports if ports and size == 1 + 2 * ports**2 else None


def parse_rows(data: str) -> Rows:
    """The numbers of a file's text in which every line but the data is blank."""
    data = _plain(data)
    counts, numbers = [], []
    for piece in _pieces(data):
        counts.append(_words_by_line(piece))
        if counts[-1].any():
            try:
                numbers.append(np.loadtxt([piece.replace("\n", " ")], comments=None, ndmin=1))
            except ValueError:
                raise InputError(f"{_first_fault(data)}, which is not a number. Save the file again.") from None
    if not numbers:
        raise InputError("the file holds no data. Save the measurement again.")
    by_line = np.concatenate(counts)
    filled = np.flatnonzero(by_line)
    return Rows(np.concatenate(numbers), by_line[filled], filled + 1)


def point_table(rows: Rows, ports: int, size: int) -> Real:
    """The `size` numbers of each frequency, without any noise block."""
    counts = rows.counts[: _noise_start(rows, size)] if ports == 2 else rows.counts
    ends = np.cumsum(counts)
    starts = ends - counts

    def first_line(row: int) -> int:
        return int(rows.lines[np.searchsorted(starts, starts[row] // size * size)])

    overrunning = np.flatnonzero(starts // size != (ends - 1) // size)
    if len(overrunning):
        raise InputError(
            f"the point at line {first_line(overrunning[0])} does not have the {size} numbers of a {ports}-port file. "
            "The file is damaged: save or copy it again."
        )
    if left_over := ends[-1] % size:
        raise InputError(
            f"the file is cut short: the point at line {first_line(-1)} has {left_over} of its {size} numbers. "
            "Save or copy it again."
        )
    return rows.numbers[: ends[-1]].reshape(-1, size)


def _noise_start(rows: Rows, size: int) -> int | None:
    """The first of the closing rows of five numbers, if the frequency starts again there."""
    others = np.flatnonzero(rows.counts != NOISE_COLUMNS)
    if not len(others) or others[-1] + 1 == len(rows.counts):
        return None
    row = int(others[-1]) + 1
    before = int(rows.counts[:row].sum())
    return row if before % size == 0 and rows.numbers[before] <= rows.numbers[before - size] else None


def _plain(data: str) -> str:
    """Numbers as Python spells them. Commas are decimal marks only where no number has a point."""
    if data.isascii() and not data.encode().translate(None, _PLAIN_BYTES):
        return data
    is_spaced = bool(_TWO_WORDS.search(data))
    data = _OTHER_SPACE.sub(" ", _WINDOWS_NAN.sub("nan", data.lower())).translate(_TO_PLAIN).replace(", ", " ")
    return data.replace(",", "." if is_spaced and "." not in data else " ")


def _pieces(data: str) -> Iterator[str]:
    start = 0
    while start < len(data):
        end = data.find("\n", start + PIECE) + 1 or len(data)
        yield data[start:end]
        start = end


def _words_by_line(piece: str) -> np.ndarray:
    characters = np.frombuffer(f"{piece}\n".encode(errors="replace"), dtype=np.uint8)
    is_word = characters > ord(" ")
    word_ends = np.flatnonzero(is_word[:-1] > is_word[1:])
    line_ends = np.flatnonzero(characters == ord("\n"))
    counts = np.diff(np.searchsorted(word_ends, line_ends), prepend=0)
    return counts[:-1] if piece.endswith("\n") else counts


def _first_fault(data: str) -> str:
    for number, line in enumerate(data.split("\n"), start=1):
        for word in line.split():
            if not _NUMBER.fullmatch(word):
                return f"line {number} holds '{word[:30]}'"
    return "it holds a word"

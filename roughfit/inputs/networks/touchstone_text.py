"""Touchstone text taken apart and checked, so that scikit-rf only ever sees one plain dialect.

Left alone, it takes a sweep that steps back for noise data, misreads `R75` and triangular two-ports,
and refuses decimal commas, reordered options and some comments.
"""

import re
from dataclasses import dataclass, field
from math import isqrt

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import check_size

_NUMBER = r"(?>[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?))"
_NUMBERS = re.compile(rf"{_NUMBER}(?: {_NUMBER})*+", re.ASCII)
_STARTS_NUMERIC = re.compile(r'["\s]*[+\-−]?[.,]?\d[\d.,]*(?:[edED][+\-−]?\d+)?(?:[\s;,"]|$)')
_PLAIN = str.maketrans({"−": "-", "d": "e", ";": " ", '"': " "})
_PLAIN_BYTES = b"0123456789.e+- \t\n"
_UNITS = ("hz", "khz", "mhz", "ghz")
_DATA_ROW = re.compile(r'\n[ \t"]*[-+.\d]', re.ASCII)
NOISE_COLUMNS = 5
# Enough characters to hold any header and the first few points.
HEAD = 50_000


@dataclass(frozen=True)
class Options:
    """The option line, with the standard's defaults."""

    unit: str = "ghz"
    parameter: str = "s"
    form: str = "ma"
    resistance: tuple[float, ...] = (50.0,)


@dataclass
class TouchstoneText:
    """A file's parts. `rows` holds each data line's number in the file and its tidied text."""

    options: Options | None = None
    keywords: dict[str, str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    rows: list[tuple[int, str]] = field(default_factory=list)

    @property
    def is_triangular(self) -> bool:
        return self.keywords.get("matrix format", "full") != "full"

    def count(self, keyword: str) -> int | None:
        """The whole number that a keyword declares."""
        text = self.keywords.get(keyword)
        if text is not None and not re.fullmatch(r"[0-9]{1,9}", text):
            raise InputError(f"[{keyword}] is '{text[:20]}', not a whole number. Save the file again.")
        return None if text is None else int(text)


def check_head(text: str, file_name: str) -> None:
    """Refuse a large file that is past the limits from its first points and a count of its rows, without parsing it."""
    if len(text) < 100 * HEAD:
        return
    try:
        parts = split_text(text[:HEAD].rpartition("\n")[0])
        ports = port_count(parts, file_name)
    except InputError:
        return  # Reading the whole file tells what is wrong, if anything is.
    starts = [k for k, (_, row) in enumerate(parts.rows) if row.count(" ") % 2 == 0]
    rows_a_point = starts[1] - starts[0] if len(starts) > 1 and starts[0] == 0 else 1 + 2 * ports**2
    # Three numbers to a row, or one, would make every row look like a point's first.
    numbers = sum(row.count(" ") + 1 for _, row in parts.rows[:rows_a_point])
    check_size(ports, len(_DATA_ROW.findall(text)) // rows_a_point if numbers > ports * (ports + 1) else 0)


def split_text(text: str) -> TouchstoneText:
    """Sort the lines into options, keywords, comments and data."""
    parts = TouchstoneText()
    titles: set[str] = set()
    keyword, skipping, is_in_data = "", False, False
    for number, whole in enumerate(text.split("\n"), start=1):
        # The common case first: a row that plainly follows other data.
        row = whole.strip()
        if is_in_data and row[:1].isdigit() and row[-1].isdigit() and "!" not in row and _STARTS_NUMERIC.match(row):
            parts.rows.append((number, row))
            continue
        is_in_data = False
        line, mark, comment = whole.partition("!")
        line = line.strip().strip('",;').strip()
        if not line:
            if mark:
                parts.comments.append(comment.strip())
        elif line.startswith("[") and "]" in line:
            name, _, argument = line[1:].lower().partition("]")
            keyword = " ".join(name.replace("_", " ").replace("-", " ").split())
            if keyword in ("begin information", "noise data", "end"):
                skipping = True
            elif keyword in ("end information", "network data"):
                skipping = False
            elif not skipping:
                parts.keywords[keyword] = argument.strip()
        elif skipping:
            continue
        elif line.startswith("#"):
            keyword = ""
            _take_options(parts, line, number)
        elif keyword == "reference" or (keyword == "mixed mode order" and line[0].isalpha()):
            parts.keywords[keyword] += " " + line.lower()
        elif _STARTS_NUMERIC.match(line) and (parts.options or parts.rows or len(line.split()) > 8):
            parts.rows.append((number, line))
            is_in_data = True
        elif not parts.rows:
            titles.add(line)
        elif line not in titles:
            raise InputError(f"line {number} ('{line[:40]}') is not data. Remove it, or start it with '!'.")
    if parts.options is None:
        raise InputError(
            "no option line such as '# GHz S RI R 50', so the units are unknown. "
            "Export the measurement as a Touchstone file."
        )
    if not parts.rows:
        raise InputError("the file holds no data. Save the measurement again.")
    parts.rows = _tidy(parts.rows)
    return parts


def _take_options(parts: TouchstoneText, line: str, number: int) -> None:
    words = re.findall(r"[a-z]+|\d+(?:[.,]\d+)?(?:e[+-]?\d+)?|-", line.lower(), re.ASCII)
    chosen = {
        slot: [word for word in words if word in choices]
        for slot, choices in (("unit", _UNITS), ("parameter", tuple("syzgh")), ("form", ("ri", "ma", "db")))
    }
    ohms = tuple(float(word.replace(",", ".")) for word in words if word[0].isdigit())
    known = {"r", "ohm", "ohms", *(word for found in chosen.values() for word in found)}
    if (
        any(word not in known and not word[0].isdigit() for word in words)
        or any(len(found) > 1 for found in chosen.values())
        or not all(0 < value < 1e6 for value in ohms)
    ):
        raise InputError(f"line {number} ('{line[:40]}') is not an option line. Write it like '# GHz S RI R 50'.")
    options = Options(resistance=ohms or (50.0,), **{slot: found[0] for slot, found in chosen.items() if found})
    if parts.options not in (None, options):
        raise InputError(f"line {number} changes the units or format midway. Save each sweep as its own file.")
    parts.options = options


def _tidy(rows: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Numbers as Python spells them. Commas are decimal marks only where no number has a point."""
    block = "\n".join([line for _, line in rows]).lower()
    # Most files need nothing done, and their numbers are checked only if they fail to parse.
    if block.isascii() and not block.encode().translate(None, _PLAIN_BYTES):
        lines = block.split("\n")
        lines = [" ".join(line.split()) for line in lines] if "  " in block or "\t" in block else lines
        return [(row[0], line) for row, line in zip(rows, lines, strict=True)]
    spaced = any(len(line.replace(";", " ").split()) > 1 for _, line in rows[:50])
    block = block.translate(_PLAIN).replace(", ", " ").replace(",", "." if spaced and "." not in block else " ")
    tidied = [(row[0], " ".join(line.split())) for row, line in zip(rows, block.split("\n"), strict=True)]
    check_numbers(tidied)
    return tidied


def check_numbers(rows: list[tuple[int, str]]) -> None:
    for number, line in rows:
        if not _NUMBERS.fullmatch(line):
            word = next((word for word in line.split() if not _NUMBERS.fullmatch(word)), line)
            raise InputError(f"line {number} holds '{word[:30]}', which is not a number. Save the file again.")


def port_count(parts: TouchstoneText, file_name: str) -> int:
    """The declared number of ports, else what the rows show, else what the name says."""
    if declared := parts.count("number of ports"):
        return declared
    # Only a record's first row has an odd count of numbers: the frequency, then pairs.
    counts = [row.count(" ") + 1 for _, row in parts.rows[:400]]
    second = next((k for k, count in enumerate(counts) if k and count % 2), len(counts))
    shown = isqrt(sum(counts[:second]) // 2)
    suffixes = re.findall(r"\.[sghyz]([1-9]\d?)p", file_name.lower(), re.ASCII)
    if shown and sum(counts[:second]) == 1 + 2 * shown**2 and (shown > 1 or not suffixes):
        return shown
    if not suffixes:
        raise InputError("the number of ports is unclear. Give the file its proper suffix, such as .s2p.")
    return int(suffixes[-1])


def records(parts: TouchstoneText, ports: int) -> list[str]:
    """One line of numbers for each frequency, without any noise block."""
    size = 1 + (ports * (ports + 1) if parts.is_triangular else 2 * ports**2)
    is_one_a_row = all(row.count(" ") == size - 1 for _, row in parts.rows)
    complete = [row for _, row in parts.rows] if is_one_a_row else []
    pending, have, first = [], 0, 0
    for index, (number, row) in enumerate([] if is_one_a_row else parts.rows):
        count = row.count(" ") + 1
        if not have:
            first = number
            if ports == 2 and count == NOISE_COLUMNS and complete and _is_noise(parts.rows[index:], complete[-1]):
                break
        pending.append(row)
        have += count
        if have > size:
            raise InputError(
                f"the point at line {first} does not have the {size} numbers of a {ports}-port file. "
                "The file is damaged: save or copy it again."
            )
        if have == size:
            complete.append(" ".join(pending))
            pending, have = [], 0
    if have:
        raise InputError(
            f"the file is cut short: the point at line {first} has {have} of its {size} numbers. Save or copy it again."
        )
    declared = parts.count("number of frequencies")
    if declared not in (None, len(complete)):
        raise InputError(
            f"it declares {declared} frequencies but holds {len(complete)}, so it is cut short or was edited. "
            "Save or copy it again."
        )
    return complete


def _is_noise(rest: list[tuple[int, str]], last_record: str) -> bool:
    check_numbers([rest[0], (rest[0][0] - 1, last_record)])
    restarts = float(rest[0][1].partition(" ")[0]) <= float(last_record.partition(" ")[0])
    return restarts and all(row.count(" ") + 1 == NOISE_COLUMNS for _, row in rest)

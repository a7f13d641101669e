"""Touchstone text taken apart into its options, keywords, comments and numbers.

scikit-rf's reader takes a sweep that steps back for noise data, misreads `R75` and triangular two-ports,
and refuses decimal commas, reordered options and some comments.
"""

import re
from dataclasses import dataclass, field

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import check_size
from roughfit.inputs.networks.touchstone_rows import Rows, parse_rows

_STARTS_NUMERIC = re.compile(r'["\s]*[+\-−]?(?:[.,]?\d[\d.,]*(?:[edED][+\-−]?\d+)?(?:[\s;,"]|$)|(?i:nan|inf)\b|1\.#)')
_PLAIN_ROWS = re.compile(r"[-+.0-9eE \t\n]*\n")
_SIZE = r"\d+(?:[.,]\d*)?(?:e[+-]?\d+)?"
# Such as "50", "50+j0" and, as scikit-rf once wrote it, "(50+0j)".
IMPEDANCE = re.compile(rf"({_SIZE})(?: ?([+-]) ?(?:j ?([+-]?{_SIZE})|({_SIZE}) ?[ij]))?", re.ASCII)
_UNITS = ("hz", "khz", "mhz", "ghz")
_DATA_ROW = re.compile(r'\n[ \t"]*[-+.\d]', re.ASCII)
# Enough characters to hold any header and the first few points.
HEAD = 50_000


@dataclass(frozen=True)
class Options:
    """The option line, with the standard's defaults."""

    unit: str = "ghz"
    parameter: str = "s"
    form: str = "ma"
    resistance: tuple[complex, ...] = (50.0,)


@dataclass
class Header:
    """All of a file but its numbers."""

    options: Options | None = None
    keywords: dict[str, str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)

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
        header, rows = split_text(text[: 4 * HEAD].rpartition("\n")[0])
        ports = port_count(header, rows, file_name)
    except InputError:
        return  # Reading the whole file tells what is wrong, if anything is.
    # Three numbers to a row, or one, would make every row look like a point's first.
    shows_a_point = rows.rows_a_point < len(rows.counts) and rows.counts[: rows.rows_a_point].sum() > ports**2 + ports
    check_size(ports, len(_DATA_ROW.findall(text)) // rows.rows_a_point if shows_a_point else 0)


def split_text(text: str) -> tuple[Header, Rows]:
    """Sort the lines into options, keywords, comments and data."""
    header = Header()
    # The text with every line but the data left blank, so that it keeps the file's line numbers.
    data: list[str] = []
    titles: set[str] = set()
    keyword, skipping, has_data = "", False, False
    position, number = 0, 0
    while position < len(text):
        end = text.find("\n", position) + 1 or len(text)
        line, mark, comment = text[position:end].partition("!")
        line = line.strip().strip('",;').strip()
        position, number, row = end, number + 1, "\n"
        if not line:
            if mark:
                header.comments.append(comment.strip())
        elif line.startswith("[") and "]" in line:
            name, _, argument = line[1:].lower().partition("]")
            keyword = " ".join(name.replace("_", " ").replace("-", " ").split())
            if keyword in ("begin information", "noise data", "end"):
                skipping = True
            elif keyword in ("end information", "network data"):
                skipping = False
            elif not skipping:
                header.keywords[keyword] = argument.strip()
        elif skipping:
            pass
        elif line.startswith("#"):
            keyword = ""
            _take_options(header, line, number)
        elif keyword == "reference" or (keyword == "mixed mode order" and line[0].isalpha()):
            header.keywords[keyword] += " " + line.lower()
        elif _STARTS_NUMERIC.match(line) and (header.options or has_data or len(line.split()) > 8):
            row, has_data = f"{line}\n", True
            # In most files, this takes all the rest at once.
            if following := _PLAIN_ROWS.match(text, position):
                row += following[0]
                position, number = following.end(), number + following[0].count("\n")
        elif not has_data:
            titles.add(line)
        elif line not in titles:
            raise InputError(f"line {number} ('{line[:40]}') is not data. Remove it, or start it with '!'.")
        data.append(row)
    if header.options is None:
        raise InputError(
            "no option line such as '# GHz S RI R 50', so the units are unknown. "
            "Export the measurement as a Touchstone file."
        )
    return header, parse_rows("".join(data))


def impedances(text: str) -> list[complex]:
    """Every real or complex number in a text that is in lower case."""
    found = []
    for real, sign, after_j, before_j in IMPEDANCE.findall(text.replace(",", ".")):
        imaginary = float(after_j or before_j or 0)
        found.append(complex(float(real), -imaginary if sign == "-" else imaginary))
    return found


def _take_options(header: Header, line: str, number: int) -> None:
    words = re.findall(r"[a-z]+|-", IMPEDANCE.sub(" ", line.lower()), re.ASCII)
    chosen = {
        slot: [word for word in words if word in choices]
        for slot, choices in (("unit", _UNITS), ("parameter", tuple("syzgh")), ("form", ("ri", "ma", "db")))
    }
    ohms = tuple(impedances(line.lower()))
    known = {"r", "ohm", "ohms", *(word for found in chosen.values() for word in found)}
    if (
        any(word not in known for word in words)
        or any(len(found) > 1 for found in chosen.values())
        or not all(0 < value.real < 1e6 for value in ohms)
    ):
        raise InputError(f"line {number} ('{line[:40]}') is not an option line. Write it like '# GHz S RI R 50'.")
    options = Options(resistance=ohms or (50.0,), **{slot: found[0] for slot, found in chosen.items() if found})
    if header.options not in (None, options):
        raise InputError(f"line {number} changes the units or format midway. Save each sweep as its own file.")
    header.options = options


def port_count(header: Header, rows: Rows, file_name: str) -> int:
    """The declared number of ports, else what the rows show, else what the name says."""
    if declared := header.count("number of ports"):
        return declared
    suffixes = re.findall(r"\.[sghyz]([1-9]\d{0,2})p", file_name.lower(), re.ASCII)
    if (shown := rows.ports) and (shown > 1 or not suffixes):
        return shown
    if not suffixes:
        raise InputError("the number of ports is unclear. Give the file its proper suffix, such as .s2p.")
    return int(suffixes[-1])

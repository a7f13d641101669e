"""The lengths that a set of file names could mean."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from roughfit.inputs.quantities import LENGTH

_UNIT = r"[ _-]?(inches|inch|in|mils|mil|mm|cm|um)(?![a-z])"
# "2_5mm" is 2.5 mm in "line_2_5mm" and 5 mm in "board_2_5mm", so both readings are tried.
_NUMBERS = (r"(?<![\d.,])(\d{1,6}(?:[.,p]\d{1,4})?)", r"(?<![\d.,])(\d{1,6}(?:[.,p_]\d{1,4})?)")
_SUFFIX = re.compile(r"(\.(s\dp|ts|cti|citi|csv|txt|dat))+$")
BARE_UNITS = ("mm", "in", "cm", "mil")


@dataclass(frozen=True)
class Reading:
    """A length for each file, such as "2.5 mm". If `is_guess`, the names gave no unit."""

    texts: tuple[str, ...]
    metres: tuple[float, ...]
    is_guess: bool


def readings(paths: Sequence[Path]) -> list[Reading]:
    """Every reading that gives two lengths or more, those with units first."""
    found = []
    for is_guess in (False, True):
        for words in ([path.name for path in paths], [path.absolute().parent.name for path in paths]):
            names = [_SUFFIX.sub("", unicodedata.normalize("NFKC", word).lower().replace("μ", "u")) for word in words]
            for pairs in _bare(names) if is_guess else _with_units(names):
                numbers = [(float(re.sub("[,p_]", ".", number)), unit) for number, unit in pairs]
                texts = tuple(f"{number:.10g} {unit}" for number, unit in numbers)
                found.append(Reading(texts, tuple(number * LENGTH.units[unit] for number, unit in numbers), is_guess))
    return [reading for reading in dict.fromkeys(found) if len(set(reading.metres)) > 1]


def _with_units(names: list[str]) -> Iterator[Sequence[tuple[str, str]]]:
    for number in _NUMBERS:
        matches = [re.findall(number + _UNIT, name, re.ASCII) for name in names]
        # A thru is the line of no length.
        matches = [own or [("0", "mm")] * ("thru" in name) for own, name in zip(matches, names, strict=True)]
        yield from zip(*matches, strict=False)
        yield from zip(*(own[::-1] for own in matches), strict=False)


def _bare(names: list[str]) -> Iterator[Sequence[tuple[str, str]]]:
    for numbers in zip(*(re.findall(_NUMBERS[0], name, re.ASCII)[::-1] for name in names), strict=False):
        values = sorted({float(re.sub("[,p]", ".", number)) for number in numbers})
        # 1, 2, 3 counts the files.
        if values[-1] - values[0] != len(values) - 1:
            yield from ([(number, unit) for number in numbers] for unit in BARE_UNITS)

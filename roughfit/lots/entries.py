"""The coupons of a lot, from a folder or a manifest."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from roughfit.errors import InputError, blaming
from roughfit.inputs.coupon.reader import Coupon, build_coupon, read_tables
from roughfit.inputs.text import locate
from roughfit.lots.manifest import read_manifest

MOST_COUPONS = 20_000
_LENGTH = r"\d+(?:[.,p]\d+)? ?(?:inch|in|mm|mil|cm|um)"
_MEASUREMENT = re.compile(r"\.(s\dp|ts|cti|citi)$", re.IGNORECASE)
_LINE_COLUMN = re.compile(r"(file|length)[ _]?(\d*) ?(?:[(\[](\w+)[)\]])?")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """One coupon: a coupon file, with any `lines` and dotted `overrides` put into it."""

    name: str
    labels: Mapping[str, str]
    file: Path | None
    lines: Sequence[tuple[Path, str]] = ()
    overrides: Mapping[str, str] = field(default_factory=dict)
    folder_name: str = ""
    fault: str = ""

    def coupon(self) -> Coupon:
        if self.fault:
            raise InputError(self.fault)
        tables, source = read_tables(self.file) if self.file else ({}, None)
        if self.lines:
            lines = [{"file": str(file.absolute()), "length": length} for file, length in self.lines]
            tables |= {"name": self.name, "line": lines}
        with blaming(self.file):
            for path, value in self.overrides.items():
                *places, key = path.split(".")
                table: Any = tables
                for place in places:
                    table = table.setdefault(place, {}) if isinstance(table, dict) else None
                if not isinstance(table, dict):
                    raise InputError(f"the column '{path}' names no key of a table. Rename it.")
                table[key] = value
            return build_coupon(tables, self.file or Path("manifest"), source)


def find_entries(source: Path, pattern: str | None, template: Path | None, skipping: Path) -> tuple[list[Entry], int]:
    """The coupons, and how many measurement files the pattern left out. `skipping` is the output folder."""
    if template:
        Entry("", {}, template).coupon()
    unmatched = 0
    if source.is_dir():
        files = sorted(
            p for p in source.rglob("*") if p.is_file() and skipping.resolve() / "coupons" not in p.resolve().parents
        )
        if pattern:
            entries, unmatched = _by_pattern(source, files, pattern, template)
        else:
            own = [p for p in files if p.suffix.lower() == ".toml" and not (template and p.samefile(template))]
            entries = [Entry(_file_name(p.relative_to(source)), {}, p) for p in own]
    elif pattern:
        raise InputError(f"{source} is not a folder, and --pattern goes with one.")
    else:
        entries = _by_manifest(source, template)
    if not 0 < len(entries) <= MOST_COUPONS:
        raise InputError(
            f"{source} gives {len(entries)} coupons, and a lot has 1 to {MOST_COUPONS:,}. A folder needs coupon "
            'files, or a --pattern such as "{panel}_{length}.s2p".'
        )
    return _with_folders(entries), unmatched


def _file_name(relative: Path) -> str:
    parts = relative.with_suffix("").parts
    return "/".join(parts[:-1] if len(parts) > 1 and parts[-1] == "coupon" else parts)


def _by_pattern(folder: Path, files: Sequence[Path], pattern: str, template: Path | None) -> tuple[list[Entry], int]:
    pieces = re.split(r"\{([^{}]*)\}", pattern.replace("\\", "/"))
    fields = pieces[1::2]
    if fields.count("length") != 1 or len(set(fields)) < len(fields) or not all(fields) or len(fields) > 8:
        raise InputError('the pattern needs {length} and up to 7 other fields, each once, like "{panel}_{length}.s2p".')
    literals = [re.escape(piece).replace(r"\*", "[^/]*") for piece in pieces[::2]]
    groups = [f"({_LENGTH})" if name == "length" else "([^/]+?)" for name in fields]
    expression = re.compile("".join(map("".join, zip(literals, [*groups, ""], strict=True))), re.IGNORECASE)
    found, unmatched = defaultdict(list), 0
    for file in files:
        if match := expression.fullmatch(file.relative_to(folder).as_posix()):
            labels = dict(zip(fields, match.groups(), strict=True))
            length = re.sub(r"(?<=\d)[pP](?=\d)", ".", labels.pop("length"))
            found[tuple(labels.items())].append((file, length))
        else:
            unmatched += bool(_MEASUREMENT.search(file.name))
    entries = [
        Entry("_".join(value for _, value in labels) or folder.resolve().name, dict(labels), template, lines)
        for labels, lines in found.items()
    ]
    return entries, unmatched


def _by_manifest(path: Path, template: Path | None) -> list[Entry]:
    """Rows of one name make one coupon. A row names a coupon file, or lines with their lengths."""
    named: dict[str, Entry] = {}
    for number, row in read_manifest(path):
        entry = _row_entry(row, path.parent, template, number)
        if earlier := named.get(entry.name):
            stated = [{**each.labels, **each.overrides, "template": each.file} for each in (earlier, entry)]
            clashes = [key for key in stated[0].keys() & stated[1].keys() if stated[0][key] != stated[1][key]]
            fault = earlier.fault or entry.fault
            if clashes and not fault:
                fault = f"its rows differ in {', '.join(sorted(clashes))}. Give each coupon its own name."
            labels, overrides = {**earlier.labels, **entry.labels}, {**earlier.overrides, **entry.overrides}
            entry = replace(
                earlier,
                labels=labels,
                overrides=overrides,
                lines=[*earlier.lines, *entry.lines],
                fault=fault,
            )
        named[entry.name] = entry
    return list(named.values())


def _row_entry(row: Mapping[str, str], folder: Path, template: Path | None, number: int) -> Entry:
    name, labels, overrides = "", {}, {}
    parts: dict[str, dict[str, str]] = defaultdict(dict)
    for title, cell in row.items():
        key = title.lower()
        if key in ("coupon", "template", "file") and cell.lower().endswith(".toml"):
            template = locate(cell, folder)
            name = name or (_file_name(Path(cell.replace("\\", "/"))) if key != "template" else "")
        elif column := _LINE_COLUMN.fullmatch(key):
            parts[column[2]][column[1]] = f"{cell} {column[3] or ''}".strip()
        elif key in ("name", "coupon"):
            name = cell
        elif re.fullmatch(r"(section|dielectric|roughness|finish|measurement|fit)(\.\w+)+", key):
            overrides[key] = cell
        else:
            labels[title] = cell
    lines = [(locate(part["file"], folder), part.get("length", "")) for part in parts.values() if "file" in part]
    fault = ""
    if not lines and not template:
        fault = f"row {number} names no coupon file and no lines. Fill it in."
    elif any(not length for _, length in lines):
        fault = f"row {number} has a file with no length. Fill it in."
    # With no name, the rows of one coupon are those whose labels agree.
    name = name or ("_".join(labels.values()) if len(lines) == 1 else "") or f"row {number}"
    return Entry(name, labels, template, lines, overrides, fault=fault)


def _with_folders(entries: Sequence[Entry]) -> list[Entry]:
    """A folder name that is safe on any system, and that depends on no other coupon unless they collide."""
    plain = [re.sub(r"[^\w-]+", "_", entry.name).strip("_-")[:60] for entry in entries]
    counts = Counter(name.casefold() for name in plain)
    named = []
    for index, (entry, name) in enumerate(zip(entries, plain, strict=True)):
        if counts[name.casefold()] > 1 or not name or _WINDOWS_DEVICE.fullmatch(name):
            identity = repr((entry.name, sorted(entry.labels.items()), index if not entry.labels else 0))
            name = f"{name}_{hashlib.sha256(identity.encode(errors='replace')).hexdigest()[:8]}"
        named.append(replace(entry, folder_name=name))
    return named

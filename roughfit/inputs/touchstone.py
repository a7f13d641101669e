"""Touchstone files to networks. scikit-rf parses text only: given a path, it would try to unpickle it."""

import io
import re
from os import PathLike
from pathlib import Path

import numpy as np
import skrf
from skrf.io.touchstone import Touchstone

from roughfit.inputs.mixed_mode import from_mixed_mode
from roughfit.inputs.sweep import MOST_POINTS, Measurement, tidy_sweep
from roughfit.inputs.text import MEGABYTE, read_text
from roughfit.inputs.touchstone_text import Options, TouchstoneText, port_count, records, split_text
from roughfit.models.basics import Complex
from roughfit.problems import InputError, blaming

LARGEST_FILE = 500 * MEGABYTE
MOST_PORTS = 4
_ONLY_NUMBERS = re.compile(r"[-+.\de\s]+", re.ASCII)


def read_network(path: str | PathLike[str]) -> skrf.Network:
    """Read a Touchstone 1 or 2 file, with its sweep sorted, repeats averaged and 0 Hz dropped."""
    return read_measurement(Path(path)).network


def read_measurement(path: Path) -> Measurement:
    """A file's network, with its hash and a warning for each repair that could change a result."""
    text, source = read_text(path, LARGEST_FILE)
    with blaming(path):
        parts = split_text(text)
        ports = port_count(parts, path.name)
        if ports > MOST_PORTS:
            raise InputError(f"{ports} ports are over the limit of {MOST_PORTS}. Save only this line's ports.")
        lines = records(parts, ports)
        if len(lines) > MOST_POINTS:
            raise InputError(f"{len(lines):,} points are over the limit of {MOST_POINTS:,}. Save a coarser sweep.")
        options = parts.options or Options()
        reference = _reference(parts, options, ports, len(lines))
        parsed = _parse(parts, options, ports, lines, reference)
        order = parts.keywords.get("mixed mode order", "").split()
        return tidy_sweep(parsed.f, from_mixed_mode(parsed.s, order) if order else parsed.s, reference, source)


def _parse(parts: TouchstoneText, options: Options, ports: int, lines: list[str], reference: Complex) -> Touchstone:
    matrix = parts.keywords.get("matrix format", "full")
    if matrix not in ("full", "lower", "upper"):
        raise InputError(f"[Matrix Format] is '{matrix[:20]}'. It must be Full, Lower or Upper.")
    by_rows = parts.is_triangular or "12_21" in parts.keywords.get("two port data order", "")
    # Version 1 saves Y, Z, G and H already divided by the reference.
    ohms = reference[0].real if parts.keywords.get("version", "1").startswith("2") else np.ones(ports)
    header = [
        "[Version] 2.0",
        f"# {options.unit} {options.parameter} {options.form} r 50",
        f"[Number of Ports] {ports}",
        f"[Two-Port Data Order] {'12_21' if by_rows else '21_12'}",
        f"[Reference] {' '.join(map(str, ohms))}",
        f"[Matrix Format] {matrix}",
        "[Network Data]",
    ]
    stream = io.StringIO("\n".join(header + lines))
    stream.name = "tidied.ts"
    try:
        with np.errstate(all="ignore"):
            return Touchstone(stream)
    except (ValueError, IndexError, np.linalg.LinAlgError):
        raise InputError(
            f"its {options.parameter.upper()}-parameters cannot be converted. Save them as S-parameters."
        ) from None


def _reference(parts: TouchstoneText, options: Options, ports: int, points: int) -> Complex:
    """The reference impedance at each point and port."""
    if (by_point := _simulator_impedances(parts.comments, ports, points)) is not None:
        return by_point
    try:
        stated = [float(word.replace(",", ".")) for word in parts.keywords.get("reference", "").split()]
    except ValueError:
        stated = [np.nan]
    ohms = stated or options.resistance
    if len(ohms) not in (1, ports) or not all(0 < value < 1e6 for value in ohms):
        raise InputError("the reference impedance must be one positive number, or one for each port. Correct it.")
    return np.broadcast_to(np.array(ohms, dtype=complex), (points, ports))


def _simulator_impedances(comments: list[str], ports: int, points: int) -> Complex | None:
    """HFSS states its port impedances in a comment after each point, which may wrap."""
    blocks: list[list[str]] = []
    inside = False
    for comment in map(str.lower, comments):
        numbers = comment.removeprefix("port impedance")
        if numbers != comment:
            blocks.append([])
        inside = (inside or numbers != comment) and bool(_ONLY_NUMBERS.fullmatch(numbers))
        if inside:
            blocks[-1] += numbers.split()
    blocks = [block for block in blocks if block]
    if len(blocks) != points:
        return None
    try:
        values = np.array(blocks, dtype=float).view(complex)
        values = values if values.shape[1] == ports else values.reshape(points, ports, ports).diagonal(0, 1, 2)
    except ValueError:
        values = np.array([np.nan])
    if not (np.isfinite(values).all() and (values.real > 0).all()):
        raise InputError("its '! Port Impedance' comments are damaged. Export it again, renormalized to 50 ohms.")
    return values

"""Measurement files to networks. scikit-rf parses text only: given a path, it would try to unpickle it."""

import io
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
import skrf
from skrf.io.touchstone import Touchstone

from roughfit.errors import InputError, Notice, blaming
from roughfit.inputs.networks.citi import PACKAGE, parse_citi
from roughfit.inputs.networks.mixed_mode import from_mixed_mode
from roughfit.inputs.networks.sweep import MOST_COUPON_POINTS, MOST_LINES, Measurement, check_size, tidy_sweep
from roughfit.inputs.networks.touchstone_comments import analyser_impedances, from_commented_modes, simulator_impedances
from roughfit.inputs.networks.touchstone_text import (
    HEAD,
    Options,
    TouchstoneText,
    check_head,
    check_numbers,
    port_count,
    records,
    split_text,
)
from roughfit.inputs.networks.trace_csv import is_trace_csv, parse_trace_csv
from roughfit.inputs.text import MEGABYTE, Source, read_text
from roughfit.models.basics import Complex

LARGEST_FILE = 500 * MEGABYTE


def read_network(path: str | PathLike[str]) -> skrf.Network:
    """Read a Touchstone, CITI or trace CSV file, with its sweep sorted, repeats averaged and 0 Hz dropped."""
    return read_measurement(Path(path)).network


def read_measurement(path: Path) -> Measurement:
    """A file's network, with its hash and a warning for each repair that could change a result."""
    text, source = read_text(path, LARGEST_FILE)
    with blaming(path):
        if PACKAGE.search(text[:HEAD]):
            return tidy_sweep(*parse_citi(text), source)
        if is_trace_csv(text[:HEAD]):
            return tidy_sweep(*parse_trace_csv(text), source)
        return _touchstone(text, source)


def read_measurements(paths: Sequence[Path]) -> list[Measurement]:
    """The lines of one coupon. Where their file names are alike, the networks' names take in the folder."""
    if len(paths) > MOST_LINES:
        raise InputError(f"{len(paths)} files are over the limit of {MOST_LINES}. Give the lines of one coupon.")
    read: list[Measurement] = []
    for path in paths:
        read.append(read_measurement(path))
        # The lines share a sweep, so the first tells what all will come to.
        if len(read[0].network.f) * len(paths) > MOST_COUPON_POINTS:
            raise InputError(
                f"{len(paths)} files of {len(read[0].network.f):,} points are over the limit of "
                f"{MOST_COUPON_POINTS:,} points in all. Use fewer lines or a coarser sweep."
            )
    if len({path.name for path in paths}) < len(paths):
        for each, path in zip(read, paths, strict=True):
            each.network.name = "/".join(path.parts[-2:])
    return read


def _touchstone(text: str, source: Source) -> Measurement:
    check_head(text, source.name)
    parts = split_text(text)
    ports = port_count(parts, source.name)
    check_size(ports, 0)
    lines = records(parts, ports)
    check_size(ports, len(lines))
    options = parts.options or Options()
    reference = _reference(parts, options, ports, len(lines))
    parsed = _parse(parts, options, ports, lines, reference)
    notices = []
    if order := parts.keywords.get("mixed mode order", "").replace(", ", ",").split():
        s = from_mixed_mode(parsed.s, order)
    else:
        s, inferred = from_commented_modes(parsed.s, parts.comments)
        if inferred:
            message = (
                "its comments leave its layout open, and its data look mixed-mode, so they were read so. "
                "To be sure, save the single-ended four-port."
            )
            notices.append(Notice("mixed-mode-inferred", message).about(source.name))
    commented = analyser_impedances(parts.comments, ports)
    if commented is not None and not np.allclose(commented, reference):
        reference = np.broadcast_to(commented, reference.shape)
        message = "its 'PortZ' comment and its option line give different reference impedances. The comment was used."
        notices.append(Notice("port-impedance", message).about(source.name))
    measurement = tidy_sweep(parsed.f, s, reference, source)
    return replace(measurement, notices=(*notices, *measurement.notices))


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
        check_numbers(parts.rows)
        raise InputError(
            f"its {options.parameter.upper()}-parameters cannot be converted. Save them as S-parameters."
        ) from None


def _reference(parts: TouchstoneText, options: Options, ports: int, points: int) -> Complex:
    """The reference impedance at each point and port."""
    if (by_point := simulator_impedances(parts.comments, ports, points)) is not None:
        return by_point
    try:
        stated = [float(word.replace(",", ".")) for word in parts.keywords.get("reference", "").split()]
    except ValueError:
        stated = [np.nan]
    ohms = stated or options.resistance
    if len(ohms) not in (1, ports) or not all(0 < value < 1e6 for value in ohms):
        raise InputError("the reference impedance must be one positive number, or one for each port. Correct it.")
    return np.broadcast_to(np.array(ohms, dtype=complex), (points, ports))

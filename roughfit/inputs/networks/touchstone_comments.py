"""What instruments and solvers say only in a Touchstone file's comments: port impedances, and mixed mode."""

import re
from itertools import groupby, product

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.traces import TRACE_NAME, assemble, waves
from roughfit.models.basics import Complex

_ONLY_NUMBERS = re.compile(r"[-+.\de\s]+", re.ASCII)
_SIZE = r"\d+(?:[.,]\d*)?(?:e[+-]?\d+)?"
_PORT_Z = re.compile(rf"port ?\d+ ?: ?({_SIZE})(?: ?([+-]) ?j ?([+-]?{_SIZE}))?", re.ASCII)
# The two orders in which analysers save a pair's modes.
MODE_ORDERS = (("d1", "d2", "c1", "c2"), ("d1", "c1", "d2", "c2"))
HEADER_COMMENTS = 200


def simulator_impedances(comments: list[str], ports: int, points: int) -> Complex | None:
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


def analyser_impedances(comments: list[str], ports: int) -> Complex | None:
    """R&S and Keysight state the true references as `! PortZ Port1:50+j0 ...`, whatever the option line says."""
    stated = [
        complex(float(real.replace(",", ".")), float(imaginary.replace(",", ".") or 0) * (-1 if sign == "-" else 1))
        for comment in map(str.lower, comments[:HEADER_COMMENTS])
        if comment.startswith("portz")
        for real, sign, imaginary in _PORT_Z.findall(comment)
    ]
    if stated and len(stated) != ports and len(set(stated)) > 1:
        raise InputError("its '! PortZ' comment does not give one impedance a port. Save it again, in 50 ohms.")
    return np.resize(stated, ports) if stated else None


def from_commented_modes(s: Complex, comments: list[str]) -> tuple[Complex, bool]:
    """Single-ended data of a version 1 file, and whether the data had to settle what the comments left open."""
    header = "\n".join(comments[:HEADER_COMMENTS]).lower()
    ports = s.shape[1]
    # Keysight also names the terms under "Correction", but not in the order of the columns.
    sections = [part for part in re.split(r"(?=measurements|freq|correction)", header) if part[:4] != "corr"]
    named = [[name for name, _ in groupby(TRACE_NAME.findall(section))] for section in sections]
    lists = [names[: ports**2] for names in named if len(set(names[: ports**2])) == ports**2]
    mixed = [names for names in lists if all(len(name) == 5 for name in names)]
    columns = (s.transpose(0, 2, 1) if ports == 2 else s).reshape(len(s), -1).T
    if mixed and len(mixed) == len(lists):
        return assemble(dict(zip(mixed[-1], columns, strict=True))), False
    if ports != 4 or not (mixed or (not lists and re.search("balanced topology|mixed.mode", header))):
        return s, False
    # Another program has added titles of its own, or there are none.
    orders = mixed or [[f"s{a[0]}{b[0]}{a[1]}{b[1]}" for a, b in product(order, repeat=2)] for order in MODE_ORDERS]
    traces = min((dict(zip(names, columns, strict=True)) for names in orders), key=_conversion_over_contrast)
    return (assemble(traces), True) if _conversion_over_contrast(traces) < 0.5 else (s, False)


def _conversion_over_contrast(traces: dict[str, Complex]) -> float:
    """A pair's modes differ and barely couple, while its legs couple and barely differ."""
    with np.errstate(all="ignore"):
        conversion = sum(np.nansum(np.abs(v)) for name, v in traces.items() if waves(name)[0][0] != waves(name)[1][0])
        contrast = sum(
            np.nansum(np.abs(values - traces.get(name.replace("dd", "cc"), values))) for name, values in traces.items()
        )
        return float(conversion / (contrast + 1e-300))

"""What instruments and solvers say only in a Touchstone file's comments: port impedances, waves, and mixed mode."""

import re
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from roughfit.errors import InputError, Notice
from roughfit.inputs.networks.mixed_mode import COMMON_PER_DIFFERENTIAL
from roughfit.inputs.networks.sweep import Sweep
from roughfit.inputs.networks.touchstone_text import IMPEDANCE, impedances
from roughfit.inputs.networks.traces import TRACE_NAME, assemble, waves
from roughfit.models.basics import Complex

_ONLY_NUMBERS = re.compile(r"[-+.\de\s]+", re.ASCII)
_PORT_Z = re.compile(rf"port ?\d+ ?: ?({IMPEDANCE.pattern})", re.ASCII)
_WAVES = re.compile(r"\b(power|pseudo|travel)(?:l?ing)?[ -]?(?:waves?|definition)\b")
# R&S's "1 -> D1,2", a table's "S13 = SDC11", and a field solver's "Port[1] = Diff1".
_ASSIGNED_PORT = re.compile(r"^(?:port ?)?(\d+) *(?:-+>|=>|[=:]) *([dc] ?\d+ ?, ?\d+|s? ?\d+) *$", re.MULTILINE)
_ASSIGNED_TERM = re.compile(r"\bs([1-4])([1-4]) *(?:-+>|=>|[=:]) *(s[dc]{2}[1-9]{2})\b")
_NAMED_PORT = re.compile(r"^port ?\[\d\] *= *(?:(d)iff|(c)omm)[a-z_ ]*(\d)$", re.MULTILINE)
# The two orders in which analysers save a pair's modes.
MODE_ORDERS = (("d1", "d2", "c1", "c2"), ("d1", "c1", "d2", "c2"))
HEADER_COMMENTS = 200
# Data are those of modes if these convert into each other by under this share of what they differ.
LOOKS_MODAL = 0.5
INFERRED = Notice(
    "mixed-mode-inferred",
    "its comments leave its layout open, and its data look mixed-mode, so they were read so. "
    "To be sure, save the single-ended four-port.",
)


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
        impedances(match[1])[0]
        for comment in map(str.lower, comments[:HEADER_COMMENTS])
        if comment.startswith("portz")
        for match in _PORT_Z.finditer(comment)
    ]
    if stated and len(stated) != ports and len(set(stated)) > 1:
        raise InputError("its '! PortZ' comment does not give one impedance a port. Save it again, in 50 ohms.")
    return np.resize(stated, ports) if stated else None


def wave_definition(comments: list[str]) -> str | None:
    """scikit-rf's name for the kind of waves, if a comment gives it. It matters only in a complex reference."""
    match = _WAVES.search(_header(comments))
    return match[1].replace("travel", "traveling") if match else None


def with_commented_modes(sweep: Sweep, comments: list[str]) -> Sweep:
    """The sweep of a version 1 file, with its modes named if its comments or its references show it to have any."""
    header, ports = _header(comments), sweep.s.shape[1]
    if modes := _assigned_ports(header, ports):
        return replace(sweep, modes=modes)
    if ports not in (2, 4):
        return sweep
    terms = list(product(range(ports), repeat=2))
    if names := _assigned_terms(header, ports):
        return _renamed(sweep, {name: sweep.s[:, i, j] for name, (i, j) in zip(names, terms, strict=True)})

    lists = _listed_terms(header, ports)
    mixed = [names for names in lists if all(len(name) == 5 for name in names)]
    # A two-port's columns run S11, S21, S12, S22.
    columns = [sweep.s[:, j, i] if ports == 2 else sweep.s[:, i, j] for i, j in terms]
    if mixed and len(mixed) == len(lists):
        return _renamed(sweep, dict(zip(mixed[-1], columns, strict=True)))
    if ports != 4:
        return sweep
    # Another program has added titles of its own, or there are none.
    orders = mixed or [_term_names(order) for order in MODE_ORDERS if _fits_references(order, sweep.reference[0])]
    if not orders and not lists and re.search("balanced topology|mixed.mode", header):
        orders = [_term_names(order) for order in MODE_ORDERS]
    readings = [dict(zip(names, columns, strict=True)) for names in orders]
    traces = min(readings, key=_conversion_over_contrast, default=None)
    if traces and _conversion_over_contrast(traces) < LOOKS_MODAL:
        return _renamed(sweep, traces).noting(INFERRED)
    return sweep


def _header(comments: list[str]) -> str:
    return "\n".join(comments[:HEADER_COMMENTS]).lower()


def _assigned_ports(header: str, ports: int) -> tuple[str, ...]:
    """The mode of each port, if the comments assign any port a mode, with the test ports numbered from 1."""
    assigned = {int(port): mode.replace(" ", "") for port, mode in _ASSIGNED_PORT.findall(header)}
    if not any("," in mode for mode in assigned.values()):
        return ()
    if sorted(assigned) != list(range(1, ports + 1)):
        raise InputError(f"its comments assign modes, but not to each of its {ports} ports. Save it single-ended.")
    legs = [[int(leg) for leg in re.findall(r"\d+", assigned[port])] for port in sorted(assigned)]
    used = sorted({leg for own in legs for leg in own})
    return tuple(
        (assigned[port][0] if len(own) == 2 else "s") + ",".join(str(used.index(leg) + 1) for leg in own)
        for port, own in enumerate(legs, start=1)
    )


def _assigned_terms(header: str, ports: int) -> list[str]:
    """The true name of each term, row by row, if the comments name the terms or the ports."""
    named = [differential + common + number for differential, common, number in _NAMED_PORT.findall(header)]
    if len(set(named)) == len(named) == ports:
        return _term_names(tuple(named))
    table = {(int(row), int(column)): name for row, column, name in _ASSIGNED_TERM.findall(header)}
    if not table:
        return []
    places = [(row + 1, column + 1) for row, column in product(range(ports), repeat=2)]
    if sorted(table) == places and len(set(table.values())) == len(places):
        return [table[place] for place in places]
    # Part of a table is enough if it fits only one of the usual orders.
    usual = [dict(zip(places, _term_names(order[:ports]), strict=True)) for order in MODE_ORDERS]
    fitting = [names for names in usual if table.items() <= names.items()]
    if len(fitting) > 1:
        return []
    if not fitting:
        raise InputError("its comments rename some terms as mixed-mode, but not each once. Save it single-ended.")
    return list(fitting[0].values())


def _listed_terms(header: str, ports: int) -> list[list[str]]:
    """Each list of the columns' names that the comments hold."""
    # Keysight also names the terms under "Correction", but not in the order of the columns.
    sections = [part for part in re.split(r"(?=measurements|freq|correction)", header) if part[:4] != "corr"]
    named = [[name for name, _ in groupby(TRACE_NAME.findall(section))] for section in sections]
    return [names[: ports**2] for names in named if len(set(names[: ports**2])) == ports**2]


def _term_names(order: tuple[str, ...]) -> list[str]:
    return [f"s{row[0]}{column[0]}{row[1]}{column[1]}" for row, column in product(order, repeat=2)]


def _fits_references(order: tuple[str, ...], ohms: Complex) -> bool:
    """Whether the references are those of modes in this order, such as 100, 25, 100 and 25 Ω."""
    return bool(np.allclose(ohms, [ohms[0] * (1 if mode[0] == "d" else COMMON_PER_DIFFERENTIAL) for mode in order]))


def _renamed(sweep: Sweep, traces: dict[str, Complex]) -> Sweep:
    named = assemble(sweep.frequency, traces)
    return replace(sweep, s=named.s, modes=named.modes)


def _conversion_over_contrast(traces: dict[str, Complex]) -> float:
    """A pair's modes differ and barely couple, while its legs couple and barely differ."""
    with np.errstate(all="ignore"):
        conversion = sum(np.nansum(np.abs(v)) for name, v in traces.items() if waves(name)[0][0] != waves(name)[1][0])
        contrast = sum(
            np.nansum(np.abs(values - traces.get(name.replace("dd", "cc"), values))) for name, values in traces.items()
        )
        return float(conversion / (contrast + 1e-300))

"""Named traces, such as S21 or Sdd21, put together as one matrix."""

import re
from collections.abc import Mapping
from itertools import product

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import MOST_NAMED, Sweep, check_size
from roughfit.models.basics import Complex, Real
from roughfit.models.launch import REFERENCE

# Ports past 9 are parted by an underscore.
TRACE_NAME = re.compile(r"s(?:[dcs]{2})?(?:[1-9]\d?_[1-9]\d?|[1-9]{2})(?![0-9])")
# A mode ("d", "c", or "s" for single-ended) and a port number.
Wave = tuple[str, int]


def waves(name: str) -> tuple[Wave, Wave]:
    """The response and the stimulus of a trace that is named in lower case."""
    letters = name.rstrip("0123456789_")
    modes, numbers = letters[1:] or "ss", name.removeprefix(letters)
    response, stimulus = numbers.split("_") if "_" in numbers else tuple(numbers)
    return (modes[0], int(response)), (modes[1], int(stimulus))


def trace_name(response: Wave, stimulus: Wave) -> str:
    modes = response[0] + stimulus[0]
    mark = "_" if max(response[1], stimulus[1]) > 9 else ""
    return f"s{'' if modes == 'ss' else modes}{response[1]}{mark}{stimulus[1]}"


def to_complex(form: str, first: Real, second: Real) -> Complex:
    """From real and imaginary parts ("ri"), or a magnitude ("ma") or decibels ("db") and degrees."""
    with np.errstate(all="ignore"):
        if form == "ri":
            return first + 1j * second
        return (10 ** (first / 20) if form == "db" else first) * np.exp(1j * np.radians(second))


def assemble(frequency: Real, traces: Mapping[str, Complex]) -> Sweep:
    """The traces as one matrix in 50 Ω. A pair may have been saved in its differential mode only."""
    terms = {waves(name): values for name, values in traces.items()}
    ports = sorted({wave for term in terms for wave in term})
    single = [port for port in ports if port[0] == "s"]
    if len(single) == 4 and all(term in terms for term in product(single, repeat=2)):
        ports = single
    check_size(len(ports), len(frequency))
    if missing := [trace_name(*term).capitalize() for term in product(ports, repeat=2) if term not in terms]:
        raise InputError(
            f"it lacks {', '.join(missing[:MOST_NAMED])}. Removing the launches takes every term: save them all, "
            "best as a Touchstone file."
        )
    s = np.moveaxis(np.array([[terms[row, column] for column in ports] for row in ports]), -1, 0)
    return Sweep(frequency, s, np.full(s.shape[:2], REFERENCE, dtype=complex), _modes(ports))


def _modes(ports: list[Wave]) -> tuple[str, ...]:
    """The modes of a pair whose legs run from 1 to 2 and from 3 to 4, or none if the ports are single-ended."""
    modes, numbers = "".join(mode for mode, _ in ports), [number for _, number in ports]
    if set(modes) == {"s"}:
        return ()
    if modes == "dd":
        return "d1,3", "d2,4"
    if modes != "ccdd" or numbers[:2] != numbers[2:]:
        raise InputError(
            "its mixed-mode terms are not those of a pair with two balanced ports. Save the single-ended four-port."
        )
    return "c1,3", "c2,4", "d1,3", "d2,4"

"""Named traces, such as S21 or Sdd21, put together as one matrix."""

import re
from collections.abc import Mapping
from itertools import product

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.mixed_mode import from_mixed_mode
from roughfit.inputs.networks.sweep import check_size
from roughfit.models.basics import Complex, Real

TRACE_NAME = re.compile(r"s(?:[dcs]{2})?[1-9]{2}(?![0-9])")
# A mode ("d", "c", or "s" for single-ended) and a port number.
Wave = tuple[str, str]


def waves(name: str) -> tuple[Wave, Wave]:
    """The response and the stimulus of a trace that is named in lower case."""
    modes = name[1:-2] or "ss"
    return (modes[0], name[-2]), (modes[1], name[-1])


def to_complex(form: str, first: Real, second: Real) -> Complex:
    """From real and imaginary parts ("ri"), or a magnitude ("ma") or decibels ("db") and degrees."""
    with np.errstate(all="ignore"):
        if form == "ri":
            return first + 1j * second
        return (10 ** (first / 20) if form == "db" else first) * np.exp(1j * np.radians(second))


def assemble(traces: Mapping[str, Complex]) -> Complex:
    """Single-ended S-parameters, or the two-port of a pair that was saved in its differential mode only."""
    terms = {waves(name): values for name, values in traces.items()}
    ports = sorted({wave for term in terms for wave in term})
    single = [port for port in ports if port[0] == "s"]
    if len(single) == 4 and all(term in terms for term in product(single, repeat=2)):
        ports = single
    check_size(len(ports), len(next(iter(terms.values()))))
    if missing := [_name(*term) for term in product(ports, repeat=2) if term not in terms]:
        raise InputError(
            f"it lacks {', '.join(missing)}. Removing the launches takes every term: save them all, "
            "best as a Touchstone file."
        )
    s = np.moveaxis(np.array([[terms[row, column] for column in ports] for row in ports]), -1, 0)
    modes, numbers = "".join(mode for mode, _ in ports), [number for _, number in ports]
    if set(modes) == {"s"} or modes == "dd":
        return s
    if modes != "ccdd" or numbers[:2] != numbers[2:]:
        raise InputError(
            "its mixed-mode terms are not those of a pair with two balanced ports. Save the single-ended four-port."
        )
    return from_mixed_mode(s, ["c1,3", "c2,4", "d1,3", "d2,4"])


def _name(response: Wave, stimulus: Wave) -> str:
    modes = response[0] + stimulus[0]
    return f"S{modes * (modes != 'ss')}{response[1]}{stimulus[1]}"

"""Which ports of a file a line runs between."""

from collections.abc import Sequence

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.networks.sweep import LARGEST_S, Sweep
from roughfit.models.basics import Real

# Paths show at the lowest frequencies, before loss and coupling set in: the first 2 %, and enough for a median.
LOW_END_PART, LOW_END_POINTS = 50, 3
# A trace passes more than this there, and crosstalk less than this share of what the trace does.
THROUGH = 0.2


def through_paths(sweep: Sweep) -> list[tuple[int, int]]:
    """The pairs of ports, numbered from 1, that pass more to each other than to any other."""
    sizes = _low_transmissions(sweep)
    partners = sizes.argmax(axis=0)
    return [
        (near + 1, int(far) + 1)
        for near, far in enumerate(partners)
        if near < far and partners[far] == near and sizes[far, near] > THROUGH
    ]


def check_path(sweep: Sweep, ports: Sequence[int]) -> None:
    """Refuse ports whose signal comes out at a port that is not among them."""
    sizes, own = _low_transmissions(sweep), np.array(ports) - 1
    for port in own:
        strongest = sizes[:, port].max()
        if strongest > THROUGH and sizes[own, port].max() < THROUGH * strongest:
            raise InputError(
                f"port {port + 1} runs to port {sizes[:, port].argmax() + 1}, which is not among the stated "
                f"{', '.join(map(str, ports))}. Correct 'ports' in its [[line]], or have 'roughfit init' find them."
            )


def _low_transmissions(sweep: Sweep) -> Real:
    lowest = np.argsort(sweep.frequency)[: max(LOW_END_POINTS, len(sweep.frequency) // LOW_END_PART)]
    sizes = np.abs(sweep.s[lowest])
    typical = np.median(np.where(sizes < LARGEST_S, sizes, 0), axis=0)
    np.fill_diagonal(typical, 0)
    return typical

"""Bring the networks of one coupon onto one frequency grid and one reference impedance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import skrf
from scipy.interpolate import CubicSpline

from roughfit.errors import InputError, Notice, hertz
from roughfit.extraction.gamma.steps import step_delay
from roughfit.models.basics import Complex, Mask, Real
from roughfit.models.launch import REFERENCE

# Fewer leave too little to estimate the noise from, beside the parameters of a fit.
FEWEST_POINTS = 10
# Files round their frequencies differently.
SAME_FREQUENCY = 1e-7
# Past two radians a step, a spline cannot follow the reflections of a line.
LARGEST_TURN_PER_STEP = 2.0
# A file whose sweep is this much wider than the shared one loses enough to be worth a warning.
WIDER_SWEEP = 1.05
# Points that every file holds are better than interpolated ones, if they are this share of the grid and of the band.
ENOUGH_POINTS, ENOUGH_BAND = 0.25, 0.9


def name_of(network: skrf.Network, index: int) -> str:
    """What messages call a network."""
    return network.name or f"line {index + 1}"


def align(networks: Sequence[skrf.Network]) -> tuple[Real, list[Complex], list[Notice]]:
    """The shared frequencies, and each network's S-parameters there."""
    names = [name_of(network, index) for index, network in enumerate(networks)]
    low, high = max(network.f[0] for network in networks), min(network.f[-1] for network in networks)
    inside = [n.f[(n.f >= low * (1 - SAME_FREQUENCY)) & (n.f <= high * (1 + SAME_FREQUENCY))] for n in networks]
    grid = min(inside, key=len)
    spans = "; ".join(
        f"{name} has {len(n.f)} from {hertz(n.f[0])} to {hertz(n.f[-1])}"
        for name, n in zip(names, networks, strict=True)
    )
    if len(grid) < FEWEST_POINTS:
        raise InputError(
            f"the files share no frequency band of {FEWEST_POINTS} points or more ({spans}). "
            "Measure every line with the same sweep, and check each file's frequency unit."
        )
    notices = []
    if any(n.f[-1] - n.f[0] > WIDER_SWEEP * (high - low) for n in networks):
        message = f"Only {hertz(low)} to {hertz(high)} is in every file, and the rest is not used ({spans})."
        notices.append(Notice("bands-differ", message))
    shared = np.all([_nearest(network.f, grid).is_same for network in networks], axis=0)
    if shared.sum() >= max(FEWEST_POINTS, ENOUGH_POINTS * len(grid)) and np.ptp(grid[shared]) > ENOUGH_BAND * (
        high - low
    ):
        grid = grid[shared]
    elif not shared.all():
        message = f"The files' frequencies differ, so they were interpolated to {len(grid)} shared points."
        notices.append(Notice("grids-differ", message))
    matrices = [_resample(network, grid, name) for network, name in zip(networks, names, strict=True)]
    return grid, matrices, notices


def same_reference(networks: Sequence[skrf.Network]) -> list[skrf.Network]:
    """The networks in one reference impedance: their own if it is real and all share it, and else 50 Ω."""
    first = networks[0].z0[0, 0]
    if not first.imag and all(np.allclose(network.z0, first) for network in networks):
        return list(networks)
    copies = [network.copy() for network in networks]
    for network in copies:
        if not np.allclose(network.z0, REFERENCE):
            network.renormalize(REFERENCE, s_def="power")
    return copies


def remove_switch_terms(s: Complex, forward: Complex, reverse: Complex) -> Complex:
    """Two-port ratios as an analyser with perfect terminations would have read them (Marks, 1997)."""
    incident = np.ones_like(s)
    incident[:, 1, 0] = s[:, 1, 0] * forward
    incident[:, 0, 1] = s[:, 0, 1] * reverse
    return s @ np.linalg.inv(incident)


class _Nearest(NamedTuple):
    point: np.ndarray
    is_same: Mask


def _nearest(frequency: Real, grid: Real) -> _Nearest:
    """For each frequency of the grid, the index of the nearest measured point, and whether the two are the same."""
    index = np.searchsorted((frequency[1:] + frequency[:-1]) / 2, grid)
    return _Nearest(index, np.abs(frequency[index] - grid) <= SAME_FREQUENCY * grid)


def _resample(network: skrf.Network, grid: Real, name: str) -> Complex:
    """The S-parameters on the grid, by splines with the delay taken out: straight lines would add loss."""
    index, present = _nearest(network.f, grid)
    if present.all():
        return network.s[index]
    f, terms = network.f, network.s.reshape(len(network.f), -1)
    delays = np.array([step_delay(f, term)[0] for term in terms.T])
    main_delay = delays[np.argmax(np.median(np.abs(terms), axis=0))]
    if network.nports > 1 and 2 * np.pi * abs(main_delay) * np.median(np.diff(f)) > LARGEST_TURN_PER_STEP:
        raise InputError(
            f"the files' frequencies differ, and the steps of {name} are too coarse to interpolate. "
            "Measure every line with the same sweep."
        )
    # Reflections lie between no delay and twice the transmission's, so that one delay centres every term.
    flat = terms * np.exp(2j * np.pi * f * main_delay)[:, None]
    resampled = CubicSpline(f, flat)(grid) * np.exp(-2j * np.pi * grid * main_delay)[:, None]
    return resampled.reshape(len(grid), *network.s.shape[1:])

"""From the networks of a coupon to its propagation constant."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import skrf

from roughfit.extraction import sanity
from roughfit.extraction.alignment import align, name_of, remove_switch_terms, same_reference
from roughfit.extraction.branch import seed_branch
from roughfit.extraction.multiline import solve_lines
from roughfit.extraction.noise import point_noise, running_median
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.tolerances import LENGTH_DEVIATION
from roughfit.models.basics import Complex, Real
from roughfit.problems import InputError

# Launches that differ in delay act just as a length error does, and no data can tell the two apart.
LAUNCH_DELAY_DEVIATION = 0.2e-12


def extract_gamma(
    networks: Sequence[skrf.Network],
    lengths: Sequence[float],
    *,
    length_deviations: Sequence[float] | None = None,
    switch_terms: tuple[skrf.Network, skrf.Network] | None = None,
    expected_dk_eff: float | None = None,
) -> Propagation:
    """γ(f) from two or more two-ports that differ only in length, given in metres.

    `switch_terms` are the forward and reverse one-ports of uncorrected data. `expected_dk_eff`
    matters only where the sweep is too coarse to count the turns of the phase.
    """
    names = [name_of(network, index) for index, network in enumerate(networks)]
    sanity.check_lines(networks, lengths, names)
    for term in switch_terms or ():
        if term.nports != 1:
            raise InputError(f"{term.name}: a switch term must be a one-port file. Check [measurement].")
    frequency, matrices, notices = align([*same_reference(networks), *(switch_terms or ())])
    if switch_terms:
        *matrices, forward, reverse = matrices
        matrices = [remove_switch_terms(s, forward[:, 0, 0], reverse[:, 0, 0]) for s in matrices]
    deviations = [LENGTH_DEVIATION] * len(lengths) if length_deviations is None else length_deviations
    found = _solve(
        frequency, np.array(matrices), np.array(lengths, float), np.array(deviations), names, expected_dk_eff
    )
    return replace(found, notices=(*notices, *found.notices))


def _solve(
    frequency: Real,
    s: Complex,
    lengths: Real,
    deviations: Real,
    names: list[str],
    expected_dk_eff: float | None,
) -> Propagation:
    sanity.check_terms(s, lengths, names)
    # A reading of exactly nothing has no transfer matrix.
    measured = (np.abs(s[..., 0, 1] * s[..., 1, 0]) > 1e-24).all(axis=0)
    frequency, s = frequency[measured], s[:, measured]
    short, long = np.argmin(lengths), np.argmax(lengths)
    span = float(np.ptp(lengths))
    seed = seed_branch(frequency, s[long, :, 1, 0] / s[short, :, 1, 0], span, expected_dk_eff)
    notices = sanity.check_seed(seed, span, names[short], names[long])

    estimate = seed.exponent / span
    with np.errstate(all="ignore"):
        for _ in range(2):
            # A loss that is positive tells the forward wave from the backward one where their phases meet.
            solution = solve_lines(s, lengths, np.abs(estimate.real) + 1j * estimate.imag)
            solved = np.isfinite(solution.gamma) & np.isfinite(solution.relative_noise)
            estimate = running_median(frequency, np.where(solved, solution.gamma, estimate), 7)
    sanity.check_solved(solved, names)
    frequency, gamma = frequency[solved], solution.gamma[solved]
    noise = point_noise(frequency, gamma, solution.relative_noise[solved], span)
    notices += sanity.check_lengths(gamma, noise, solution.misses[:, solved], lengths, deviations, names)

    offsets = lengths - lengths.mean()
    errors = np.hypot(deviations, LAUNCH_DELAY_DEVIATION * span / seed.delay)
    scale_deviation = float(np.linalg.norm(offsets * errors) / (offsets @ offsets))
    return Propagation(frequency, gamma, noise, span, scale_deviation, notices=tuple(notices))


def gms_network(propagation: Propagation) -> skrf.Network:
    """The generalized modal S-parameters of the length difference: no reflection, and S21 = e^{−γΔL}."""
    s = np.exp(-propagation.gamma * propagation.span)[:, None, None] * (1 - np.eye(2))
    return skrf.Network(frequency=skrf.Frequency.from_f(propagation.frequency, unit="hz"), s=s, name="gms")

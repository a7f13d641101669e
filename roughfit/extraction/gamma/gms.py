"""From the networks of a coupon to its propagation constants."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import skrf

from roughfit.errors import InputError, Notice
from roughfit.extraction.gamma import pair, sanity, terms
from roughfit.extraction.gamma.alignment import align, name_of, remove_switch_terms, same_reference
from roughfit.extraction.gamma.branch import seed_branch
from roughfit.extraction.gamma.multiline import solve_lines
from roughfit.extraction.gamma.noise import point_noise, running_median
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.coupon.tolerances import LENGTH_DEVIATION
from roughfit.models.basics import Complex, Real
from roughfit.models.line import COMMON, DIFFERENTIAL

# Launches that differ in delay act just as a length error does, and no data can tell the two apart.
LAUNCH_DELAY_DEVIATION = 0.2e-12
# Below −26 dB of mode conversion the modes are solved apart, which keeps nearly equal ones from mixing.
COUPLED_CONVERSION = 0.05
LARGE_CONVERSION = 0.1


@dataclass(frozen=True)
class Lines:
    """A coupon's lines on one grid. `s` has the axes line, frequency, port, port."""

    frequency: Real
    s: Complex
    lengths: Real
    deviations: Real
    names: tuple[str, ...]
    ports: tuple[Ports, ...] = ()
    notices: tuple[Notice, ...] = ()
    reference: float = 50.0
    has_switch_terms: bool = False

    @property
    def modal(self) -> Complex:
        """A pair's mixed-mode S-parameters."""
        return np.array([pair.to_modes(s, ports) for s, ports in zip(self.s, self.ports, strict=True)])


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
    if any(network.nports == 4 for network in networks):
        raise InputError("four-ports have two modes. Use extract_modes.")
    return solve_modes(gather(networks, lengths, length_deviations, switch_terms), expected_dk_eff)[0]


def extract_modes(
    networks: Sequence[skrf.Network],
    lengths: Sequence[float],
    *,
    length_deviations: Sequence[float] | None = None,
    ports: Ports | None = None,
    expected_dk_eff: float | None = None,
) -> tuple[Propagation, ...]:
    """The differential and the common mode of single-ended four-ports, or the one mode of two-ports.

    `ports` is the near pair and the far pair, such as ((1, 3), (2, 4)), and is detected if absent.
    """
    return solve_modes(gather(networks, lengths, length_deviations, ports=ports), expected_dk_eff)


def bare_line_gamma(network: skrf.Network, length: float, length_deviation: float = 0.0) -> Propagation:
    """γ(f) of a two-port that is already de-embedded, with an ideal thru as the second line."""
    s = np.tile(1 - np.eye(2, dtype=complex), (len(network.f), 1, 1))
    thru = skrf.Network(frequency=network.frequency, s=s, z0=network.z0[:, :1].repeat(2, axis=1), name="no line at all")
    return extract_gamma([thru, network], [0, length], length_deviations=[0, length_deviation])


def gather(
    networks: Sequence[skrf.Network],
    lengths: Sequence[float] | None,
    deviations: Sequence[float] | None = None,
    switch_terms: tuple[skrf.Network, skrf.Network] | None = None,
    ports: Ports | None = None,
) -> Lines:
    """Check the networks, and bring them onto one grid with their ports known. Unknown `lengths` become 0."""
    names = tuple(name_of(network, index) for index, network in enumerate(networks))
    if lengths is not None:
        sanity.check_lines(networks, lengths)
    sanity.check_networks(networks, names)
    terms.check_conduction([network.s for network in networks], names)
    if switch_terms and (networks[0].nports != 2 or any(term.nports != 1 for term in switch_terms)):
        raise InputError("switch terms must be one-port files, and go with two-port lines. Check [measurement].")
    if ports and networks[0].nports != 4:
        raise InputError("'ports' goes with four-port files. Remove it from [measurement].")
    referred = same_reference(networks)
    frequency, matrices, notices = align([*referred, *(switch_terms or ())])
    if referred[0] is not networks[0]:
        message = "The reference impedances differ between the files or their ports, so all were converted to 50 Ω."
        notices.append(Notice("references-differ", message))
    if switch_terms:
        *matrices, forward, reverse = matrices
        matrices = [remove_switch_terms(s, forward[:, 0, 0], reverse[:, 0, 0]) for s in matrices]
    s, metres = np.array(matrices), np.array([0] * len(networks) if lengths is None else lengths, dtype=float)
    numbering = []
    if networks[0].nports == 4:
        numbering = [ports] * len(s) if ports else pair.detect_ports(frequency, s, metres)
        for each, own, name in zip(s, numbering, names, strict=True):
            pair.check_legs(each, own, name)
    # As they were read, since correction and interpolation blur the tell-tale constants.
    terms.check_terms([network.s for network in networks], names)
    spreads = np.full(len(s), LENGTH_DEVIATION) if deviations is None else np.array(deviations, dtype=float)
    reference = float(referred[0].z0.real.mean())
    return Lines(frequency, s, metres, spreads, names, tuple(numbering), tuple(notices), reference, bool(switch_terms))


def solve_modes(lines: Lines, expected_dk_eff: float | None = None) -> tuple[Propagation, ...]:
    """Every mode's γ. The first carries the warnings that concern the coupon as a whole."""
    modes = _pair_modes(lines, expected_dk_eff) if lines.ports else [_solve(lines, expected_dk_eff)]
    notices = tuple(dict.fromkeys([*lines.notices, *(notice for mode in modes for notice in mode.notices)]))
    return tuple(replace(mode, notices=() if k else notices) for k, mode in enumerate(modes))


def _pair_modes(lines: Lines, expected_dk_eff: float | None) -> list[Propagation]:
    modal = lines.modal
    modes = []
    for mode, ports in ((DIFFERENTIAL, pair.DIFFERENTIAL_PORTS), (COMMON, pair.COMMON_PORTS)):
        s = modal[:, :, ports][:, :, :, ports]
        terms.check_terms(list(s), lines.names, f"S{mode[0] * 2}")
        modes.append(replace(_solve(replace(lines, s=s), expected_dk_eff), mode=mode))
    # Only where the differential mode stands clear of the noise, which would pass for conversion.
    strong = np.abs(modal[:, :, 2, 0]) > 0.03 * np.abs(modal[:, :, 2, 0]).max()
    conversion = [
        np.quantile(each[clear], 0.9)
        for each, clear in zip(pair.mode_conversion(modal), strong, strict=True)
        if clear.any()
    ]
    if max(conversion) > COUPLED_CONVERSION and all(len(m.frequency) == len(lines.frequency) for m in modes):
        estimates = np.array([running_median(mode.frequency, mode.gamma, 7) for mode in modes])
        offsets = lines.lengths - lines.lengths.mean()
        gammas = offsets @ pair.coupled_exponents(modal, lines.lengths, estimates) / (offsets @ offsets)
        modes = [
            replace(
                mode,
                gamma=gamma,
                noise=point_noise(
                    mode.frequency, gamma, running_median(mode.frequency, mode.noise + 0j, 21).real, mode.span
                ),
            )
            for mode, gamma in zip(modes, gammas, strict=True)
        ]
    if max(conversion) > LARGE_CONVERSION:
        message = (
            f"Up to {20 * np.log10(max(conversion)):.0f} dB of the transmission changes mode. If the launches or "
            "cables cause it, it has been removed. If the pair itself is skewed, its modes are not the symmetric "
            "ones that the model has: route it at an angle to the weave."
        )
        modes[0] = replace(modes[0], notices=(*modes[0].notices, Notice("mode-conversion", message)))
    return modes


def _solve(lines: Lines, expected_dk_eff: float | None) -> Propagation:
    lengths, names = lines.lengths, lines.names
    terms.check_distinct(lines.s, lengths, names)
    # A reading of exactly nothing has no transfer matrix.
    measured = (np.abs(lines.s[..., 0, 1] * lines.s[..., 1, 0]) > 1e-24).all(axis=0)
    sanity.check_solved(measured, names)
    frequency, s = lines.frequency[measured], lines.s[:, measured]
    short, long = np.argmin(lengths), np.argmax(lengths)
    span = float(np.ptp(lengths))
    seed = seed_branch(frequency, s[long, :, 1, 0] / s[short, :, 1, 0], span, expected_dk_eff)
    notices = sanity.check_seed(seed, span, names[short], names[long], expected_dk_eff)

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
    notices += sanity.check_lengths(gamma, noise, solution.misses[:, solved], lengths, lines.deviations, names)

    if lost := len(lines.frequency) - len(frequency):
        message = f"{lost} points have no transmission or no solution in some line, and were left out."
        notices.append(Notice("invalid-points", message))

    offsets = lengths - lengths.mean()
    leverage = offsets / (offsets @ offsets)
    # Repeats of one length may be of one trace, whose errors of length and launch do not average out.
    trace = np.unique(lengths, return_inverse=True)[1]
    length_deviation = float(np.linalg.norm(np.bincount(trace, leverage * lines.deviations)))
    launch_deviation = float(np.linalg.norm(np.bincount(trace, leverage))) * LAUNCH_DELAY_DEVIATION * span / seed.delay
    return Propagation(frequency, gamma, noise, span, length_deviation, launch_deviation, notices=tuple(notices))


def gms_network(propagation: Propagation) -> skrf.Network:
    """A mode's generalized S-parameters over the length difference: no reflection, and S21 = e^{−γΔL}."""
    s = np.exp(-propagation.gamma * propagation.span)[:, None, None] * (1 - np.eye(2))
    return skrf.Network(frequency=skrf.Frequency.from_f(propagation.frequency, unit="hz"), s=s, name="gms")

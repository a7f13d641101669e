"""Four-port lines: which port is which, and the two modes."""

from itertools import permutations

import numpy as np

from roughfit.errors import InputError
from roughfit.extraction.gamma.steps import step_delay
from roughfit.extraction.gamma.terms import low_end_magnitudes
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.networks.mixed_mode import mode_matrix
from roughfit.models.basics import Complex, Real

# Each way that two legs can run, as the usual numbering has them.
NUMBERINGS: tuple[Ports, ...] = (((1, 3), (2, 4)), ((1, 2), (3, 4)), ((1, 2), (4, 3)))
# A leg that passes under this share of what the other does, 8 dB less, is open.
OPEN_LEG = 0.4
# In Hz: below this, no pair on a coupon has yet coupled its power from one leg into the other.
LEGS_APART_BELOW = 1e9
# Of the line's delay: crosstalk before this is from the near end. It is sampled at so many times.
EARLY, EARLY_SAMPLES = 0.7, 60
# The usual numbering stands unless the other has this many times its early crosstalk energy.
CLEARLY_CROSSED = 4
# Ports of the mixed-mode matrix that `to_modes` gives.
NEAR_DIFFERENTIAL, NEAR_COMMON, FAR_DIFFERENTIAL, FAR_COMMON = range(4)
DIFFERENTIAL_PORTS, COMMON_PORTS = [NEAR_DIFFERENTIAL, FAR_DIFFERENTIAL], [NEAR_COMMON, FAR_COMMON]


def detect_ports(frequency: Real, s: Complex, lengths: Real) -> list[Ports]:
    """Each line's near and far pair. The legs show at low frequency, before they trade their power."""
    numberings = [_strongest_numbering(line) for line in s]
    oriented = {}
    for ports in set(numberings):
        # The longest line best parts the near end's crosstalk from the far end's.
        alike = [k for k, own in enumerate(numberings) if own == ports]
        longest = max(alike, key=lambda k: lengths[k])
        oriented[ports] = _oriented(frequency, s[longest], ports)
    found = [oriented[ports] for ports in numberings]
    if frequency[0] < LEGS_APART_BELOW:
        return found
    # Up here a long pair may have traded its power already, and only seem to cross over.
    of_shortest = found[int(np.argmin(lengths))]
    return [of_shortest if set(ports[0]) == set(of_shortest[0]) else ports for ports in found]


def check_legs(s: Complex, ports: Ports, name: str) -> None:
    """Refuse a pair with an open leg, or with `ports` that do not run through."""
    low = low_end_magnitudes(s)
    near, far = np.array(ports) - 1
    # Whichever far port a leg's power has reached.
    first, second = np.linalg.norm(low[far[:, None], near], axis=0)
    if max(first, second) < OPEN_LEG * max(max(_leg_transmissions(low, other)) for other in NUMBERINGS):
        raise InputError(f"{name}: the stated ports do not run through. Remove 'ports' to have them detected.")
    if min(first, second) < OPEN_LEG * max(first, second):
        leg = 1 if second < first else 0
        raise InputError(
            f"{name}: the leg from port {ports[0][leg]} to port {ports[1][leg]} is open, or was not measured. "
            "Check its cables, connectors and trace, and measure again."
        )


def to_modes(s: Complex, ports: Ports) -> Complex:
    """Mixed-mode S-parameters, in the order near differential, near common, far differential, far common."""
    matrix = mode_matrix([f"{mode}{a},{b}" for a, b in ports for mode in "dc"], 4)
    return matrix @ s @ matrix.T


def differential(s: Complex, ports: Ports) -> Complex:
    """The two-port of the differential mode alone."""
    first, second = np.array(ports).T - 1
    rows = s[:, first] - s[:, second]
    return (rows[..., first] - rows[..., second]) / 2


def mode_conversion(modal: Complex) -> Real:
    """The transmission into the other mode over that within the modes, at each line and frequency."""
    through = np.abs(modal[..., 2:, :2]) ** 2
    return np.sqrt((through[..., 0, 1] + through[..., 1, 0]) / (through[..., 0, 0] + through[..., 1, 1] + 1e-300))


def coupled_exponents(modal: Complex, lengths: Real, gammas: Complex) -> Complex:
    """γ·(l − l_shortest) by mode, line and frequency, from the 4×4 eigenvalues nearest to `gammas`.

    These hold whatever the launches convert between the modes (Shlepnev and others, 2010).
    """
    near, back, through, far = modal[..., :2, :2], modal[..., :2, 2:], modal[..., 2:, :2], modal[..., 2:, 2:]
    inverse = np.linalg.inv(through)
    t = np.block([[back - near @ inverse @ far, near @ inverse], [-inverse @ far, inverse]])
    shortest = np.argmin(lengths)
    values = np.linalg.eigvals(t @ np.linalg.inv(t[shortest]))
    expected = np.moveaxis(gammas[:, None] * (lengths - lengths[shortest])[:, None], 0, -1)
    expected_values = np.exp(np.concatenate([expected, -expected], axis=-1))
    corrections = _matched_log_ratios(values, expected_values)
    growing, decaying = corrections[..., :2], corrections[..., 2:]
    return np.moveaxis(expected + (growing - decaying) / 2, -1, 0)


def _matched_log_ratios(values: Complex, expected: Complex) -> Complex:
    """log(value/expected) for each of four expected eigenvalues, in the pairing that leaves the least in all."""
    log_ratios = np.log(values[..., :, None] / expected[..., None, :])
    pairings = np.array(list(permutations(range(4))))
    by_pairing = log_ratios[..., pairings, np.arange(4)]
    best = np.abs(by_pairing).sum(axis=-1).argmin(axis=-1)
    return np.take_along_axis(by_pairing, best[..., None, None], axis=-2)[..., 0, :]


def _strongest_numbering(s: Complex) -> Ports:
    """The numbering whose two legs pass the most at low frequency."""
    low = low_end_magnitudes(s)
    return max(NUMBERINGS, key=lambda ports: sum(_leg_transmissions(low, ports)))


def _leg_transmissions(sizes: Real, ports: Ports) -> list[float]:
    near_pair, far_pair = ports
    return [float(sizes[far - 1, near - 1]) for near, far in zip(near_pair, far_pair, strict=True)]


def _oriented(frequency: Real, s: Complex, ports: Ports) -> Ports:
    """`ports` with the second leg turned so that its near end lies beside the first leg's.

    Only near-end crosstalk arrives early.
    """
    (first, second), (first_far, second_far) = ports
    delay, period = step_delay(frequency, s[:, first_far - 1, first - 1])
    times = np.linspace(0, EARLY * (delay % period), EARLY_SAMPLES)
    crosstalk = np.hanning(len(frequency))[:, None] * s[:, [second - 1, second_far - 1], first - 1]
    early = np.exp(2j * np.pi * np.outer(times, frequency)) @ crosstalk
    usual, crossed = np.sum(np.abs(early) ** 2, axis=0)
    return ((first, second_far), (first_far, second)) if crossed > CLEARLY_CROSSED * usual else ports

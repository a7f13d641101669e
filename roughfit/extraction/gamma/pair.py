"""Four-port lines: which port is which, and the two modes."""

from itertools import permutations

import numpy as np

from roughfit.errors import InputError
from roughfit.extraction.gamma.branch import step_delay
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.networks.mixed_mode import mode_matrix
from roughfit.models.basics import Complex, Real

# Each way that two legs can run, as the usual numbering has them.
NUMBERINGS: tuple[Ports, ...] = (((1, 3), (2, 4)), ((1, 2), (3, 4)), ((1, 2), (4, 3)))
OPEN_LEG = 0.4
LEGS_APART_BELOW = 1e9
DIFFERENTIAL_PORTS, COMMON_PORTS = [0, 2], [1, 3]


def detect_ports(frequency: Real, s: Complex, lengths: Real) -> list[Ports]:
    """Each line's near and far pair. The legs show at low frequency, before they trade their power."""
    low = np.median(np.abs(s[:, : max(3, len(frequency) // 50)]), axis=1)
    legs = [max(NUMBERINGS, key=lambda ports: sum(_legs(each, ports))) for each in low]
    longest = {ports: max((k for k in range(len(s)) if legs[k] == ports), key=lambda k: lengths[k]) for ports in legs}
    oriented = {ports: _oriented(frequency, s[k], ports) for ports, k in longest.items()}
    found = [oriented[ports] for ports in legs]
    if frequency[0] < LEGS_APART_BELOW:
        return found
    # Up here a long pair may have traded its power already, and only seem to cross over.
    surest = found[int(np.argmin(lengths))]
    return [surest if set(ports[0]) == set(surest[0]) else ports for ports in found]


def check_legs(s: Complex, ports: Ports, name: str) -> None:
    """Both legs conduct."""
    low = np.median(np.abs(s[: max(3, len(s) // 50)]), axis=0)
    near, far = np.array(ports) - 1
    # Whichever far port a leg's power has reached.
    first, second = np.linalg.norm(low[far[:, None], near], axis=0)
    if max(first, second) < OPEN_LEG * max(max(_legs(low, other)) for other in NUMBERINGS):
        raise InputError(f"{name}: the stated ports do not run through. Remove 'ports' to have them detected.")
    if min(first, second) < OPEN_LEG * max(first, second):
        leg = int(second < first)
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
    # The principal log of each eigenvalue over each of the four expected ones.
    gaps = np.log(values[..., :, None] / np.exp(np.concatenate([expected, -expected], axis=-1))[..., None, :])
    orders = np.array(list(permutations(range(4))))
    choices = gaps[..., orders, np.arange(4)]
    best = np.abs(choices).sum(axis=-1).argmin(axis=-1)
    gap = np.take_along_axis(choices, best[..., None, None], axis=-2)[..., 0, :]
    return np.moveaxis(expected + (gap[..., :2] - gap[..., 2:]) / 2, -1, 0)


def _legs(sizes: Real, ports: Ports) -> list[float]:
    return [float(sizes[far - 1, near - 1]) for near, far in zip(*ports, strict=True)]


def _oriented(frequency: Real, s: Complex, ports: Ports) -> Ports:
    """Which end of the second leg lies beside the first's. Only near-end crosstalk arrives early."""
    (first, second), (first_far, second_far) = ports
    delay, period = step_delay(frequency, s[:, first_far - 1, first - 1])
    times = np.linspace(0, 0.7 * (delay % period), 60)
    early = np.exp(2j * np.pi * np.outer(times, frequency)) @ (
        np.hanning(len(frequency))[:, None] * s[:, [second - 1, second_far - 1], first - 1]
    )
    usual, crossed = np.sum(np.abs(early) ** 2, axis=0)
    return ((first, second_far), (first_far, second)) if crossed > 4 * usual else ports

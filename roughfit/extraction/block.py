"""A Touchstone file as one part of a channel: in 50 Ω, with its ports in order, from DC."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from roughfit.errors import InputError, Notice, hertz
from roughfit.extraction.gamma.branch import step_delay
from roughfit.extraction.gamma.pair import check_legs, detect_ports
from roughfit.inputs.coupon.channel import Block
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.networks.sweep import Measurement
from roughfit.inputs.text import Source
from roughfit.models.basics import Complex, Real
from roughfit.models.launch import REFERENCE
from roughfit.models.line import DIFFERENTIAL, MODE_SCALE, SINGLE

FEWEST_POINTS = 10
HIGHEST_START = 100e6
LARGEST_GAIN = 1.02
# Of the through wave's phase, from one point to the next.
LARGEST_TURN = 0.25


@dataclass(frozen=True)
class PlacedBlock:
    """`s` has the near ports first. A two-port is `single` or, in 100 Ω, `differential`; a four-port has no `mode`."""

    source: Source
    frequency: Real
    s: Complex
    delay: float
    mode: str | None
    ports: Ports | None
    notices: tuple[Notice, ...]

    def at(self, frequency: Real) -> Complex:
        """Splines with the delay taken out, and straight lines from the first point to a real value at DC."""
        # Echoes lie between no delay and twice the through wave's, so that one delay centres every term.
        flat = self.s * self._unwinding(self.frequency)
        found = CubicSpline(self.frequency, flat)(np.maximum(frequency, self.frequency[0]))
        share = np.minimum(frequency / self.frequency[0], 1)[:, None, None]
        return (share * found + (1 - share) * flat[0].real) / self._unwinding(frequency)

    def _unwinding(self, frequency: Real) -> Complex:
        return np.exp(2j * np.pi * frequency * self.delay)[:, None, None]


def place_block(block: Block, measurement: Measurement, is_differential: bool) -> PlacedBlock:
    network, name = measurement.network.copy(), measurement.source.name
    f, mode, ports = network.f, None, None
    if network.nports not in (2, 4) or len(f) < FEWEST_POINTS:
        raise InputError(f"{name}: a block needs 2 or 4 ports and {FEWEST_POINTS} points or more. Save it so.")
    if network.nports == 2:
        if block.ports:
            raise InputError(f"{name}: 'ports' is for four-ports. To turn a two-port round, use flip = true.")
        mode = block.mode if is_differential else SINGLE
        if mode is None:
            raise InputError(
                f'{name} is a two-port in a differential channel. Add mode = "{SINGLE}" if it is one leg, to be '
                f'put on both, or mode = "{DIFFERENTIAL}" if it is the pair\'s differential mode.'
            )
    reference = REFERENCE * MODE_SCALE[mode or SINGLE]
    notices = list(measurement.notices)
    if mode == DIFFERENTIAL and np.allclose(network.z0, REFERENCE):
        message = f"{name} is a differential two-port that says 50 ohms. That is taken as 50 ohms a leg, 100 across."
        notices.append(Notice("block-reference", message))
    elif not np.allclose(network.z0, reference):
        network.renormalize(reference, s_def="power")
    s = network.s
    if network.nports == 4:
        ports = block.ports or detect_ports(f, s[None], np.ones(1))[0]
        check_legs(s, ports, name)
        order = np.ravel(ports) - 1
        s = s[:, order[:, None], order]
    half = s.shape[1] // 2
    s = np.roll(s, half, axis=(1, 2)) if block.flip else s
    delay, period = step_delay(f, _through(s))
    # Steps cannot tell a delay from one a whole period later, but no block is early by much.
    delay += period * (delay < -0.1 * period)
    notices += _doubts(name, f, s, delay)
    return PlacedBlock(measurement.source, f, s, delay, mode, ports, tuple(notices))


def _through(s: Complex) -> Complex:
    return s[:, 1, 0] if s.shape[1] == 2 else s[:, 2, 0] + s[:, 3, 1] - s[:, 2, 1] - s[:, 3, 0]


def _doubts(name: str, f: Real, s: Complex, delay: float) -> list[Notice]:
    notices = []
    if (gain := np.linalg.norm(s, 2, axis=(1, 2)).max()) > LARGEST_GAIN:
        message = f"{name} gains up to {100 * (gain - 1):.0f} %, which no passive part does. Check its calibration."
        notices.append(Notice("block-not-passive", message))
    if delay * np.diff(f).max() > LARGEST_TURN:
        message = (
            f"{name} has steps of up to {hertz(np.diff(f).max())}, too coarse for its delay, so its echoes are unsure "
            f"between its points. Save it in steps under {hertz(LARGEST_TURN / delay)}."
        )
        notices.append(Notice("block-coarse", message))
    if f[0] > HIGHEST_START:
        message = f"{name} starts at {hertz(f[0])}. Below that it is extrapolated, so the level of its TDR may drift."
        notices.append(Notice("block-starts-high", message))
    return notices

"""A line between two imperfect launches, as an analyser would see it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Complex, Real
from roughfit.models.line import COMMON, DIFFERENTIAL, MODE_SCALE, PerUnitLength

REFERENCE = 50.0


@dataclass(frozen=True)
class Launch:
    """A lossy 50 Ω feed, then a via as a pi of capacitance and inductance. The loss is at 10 GHz."""

    feed_delay: float = 50e-12
    feed_nepers: float = 0.015
    via_delay: float = 3e-12
    capacitance: float = 60e-15
    inductance: float = 110e-12

    def varied(self, spread: float, random: np.random.Generator) -> "Launch":
        """Another copy as a board would have it. The connector's own delay is machined and stays."""
        loss, delay, capacitance, inductance = 1 + spread * random.standard_normal(4)
        return Launch(
            self.feed_delay,
            self.feed_nepers * loss,
            self.via_delay * delay,
            self.capacitance * capacitance,
            self.inductance * inductance,
        )

    def chain(self, frequency: Real) -> Complex:
        """The ABCD matrix, from the analyser to the trace."""
        s = 2j * np.pi * frequency
        exponent = s * (self.feed_delay + self.via_delay) + (1 + 1j) * self.feed_nepers * np.sqrt(frequency / 1e10)
        pad = _matrix(1, 0, s * self.capacitance / 2, 1)
        return _uniform(exponent, REFERENCE) @ pad @ _matrix(1, s * self.inductance, 0, 1) @ pad


def line_parameters(
    modes: Sequence[PerUnitLength], length: float, ends: tuple[Launch, Launch] | None = None
) -> Complex:
    """S-parameters in 50 Ω of a length of line, bare or between two launches.

    One mode gives a two-port. A differential and a common mode give a four-port whose legs run from
    port 1 to 2 and from 3 to 4.
    """
    if len(modes) == 1:
        return _two_port(modes[0], 1.0, length, ends)
    odd, even = (
        _two_port(each, MODE_SCALE[mode], length, ends)
        for each, mode in zip(modes, (DIFFERENTIAL, COMMON), strict=True)
    )
    return np.block([[even + odd, even - odd], [even - odd, even + odd]]) / 2


def _two_port(line: PerUnitLength, scale: float, length: float, ends: tuple[Launch, Launch] | None) -> Complex:
    exponent = line.gamma * length
    # Past this the transmission is below any noise, and cosh would soon overflow.
    chain = _uniform(np.minimum(exponent.real, 300) + 1j * exponent.imag, line.characteristic_impedance / scale)
    if ends:
        near, far = (launch.chain(line.frequency) for launch in ends)
        chain = near @ chain @ _matrix(far[:, 1, 1], far[:, 0, 1], far[:, 1, 0], far[:, 0, 0])
    a, b, c, d = chain[:, 0, 0], chain[:, 0, 1] / REFERENCE, chain[:, 1, 0] * REFERENCE, chain[:, 1, 1]
    return _matrix(a + b - c - d, 2, 2, d + b - c - a) / (a + b + c + d)[:, None, None]


def _uniform(exponent: Complex, impedance: Complex | float) -> Complex:
    cosh, sinh = np.cosh(exponent), np.sinh(exponent)
    return _matrix(cosh, impedance * sinh, sinh / impedance, cosh)


def _matrix(*entries: Complex | float) -> Complex:
    return np.stack(np.broadcast_arrays(*entries), axis=-1).reshape(-1, 2, 2)

"""What a channel does to a signal, for each kind of copper and for a measurement."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import skrf

from roughfit.design.prediction import Prediction
from roughfit.errors import Notice
from roughfit.extraction.block import PlacedBlock
from roughfit.inputs.coupon.channel import Channel, Signal
from roughfit.models.basics import INCH, Complex, Real, loss_db_per_inch
from roughfit.models.cascade import differential_mode, reordered
from roughfit.models.launch import REFERENCE
from roughfit.models.waveforms import RISE_TIMES_BAND, Eye, TimeGrid, eye

MEASURED = "measured"
# An open end reads as this reflection, so that its impedance stays finite.
LARGEST_REFLECTION = 0.999


@dataclass(frozen=True)
class PlacedTrace:
    line: Prediction
    length: float

    @property
    def delay(self) -> float:
        """The slower mode's phase delay, low in the band."""
        f = np.array([self.line.sweep.stop / 10])
        beta = max(each.line(f, self.line.materials).gamma[0].imag for each in self.line.solved)
        return float(beta * self.length / (2 * np.pi * f[0]))

    def loss_margins(self, frequency: float) -> Real:
        """How far the first mode's loss in dB may lie below and above the model's, from the materials."""
        f, solved = np.array([frequency]), self.line.solved[0]
        nominal = loss_db_per_inch(solved.line(f, self.line.materials).gamma)
        ends = self.line.intervals(f).get(solved.mode)
        return np.zeros(2) if ends is None else (ends[:, 0, 0] - nominal) * self.length / INCH


@dataclass(frozen=True)
class Response:
    """`insertion` and `reflection` are S21 and S11, differential for a pair. Waveforms are in V/s, V and Ω."""

    s: Complex
    insertion: Complex
    reflection: Complex
    impulse: Real
    pulse: Real
    tdr: Real
    eye: Eye


@dataclass(frozen=True)
class ChannelAnalysis:
    """`responses` holds "smooth", "non-causal", "causal" and perhaps "measured", on the `grid`'s axes."""

    channel: Channel
    parts: tuple[PlacedTrace | PlacedBlock, ...]
    measured: PlacedBlock | None
    grid: TimeGrid
    responses: Mapping[str, Response]
    warnings: tuple[Notice, ...] = ()

    @property
    def is_differential(self) -> bool:
        return self.responses["causal"].s.shape[-1] == 4

    @property
    def delay(self) -> float:
        return sum(each.delay for each in self.parts)

    def network(self, copper: str = "causal") -> skrf.Network:
        """The channel in 50 Ω. A pair's legs run from port 1 to 2 and from 3 to 4."""
        frequency = skrf.Frequency.from_f(self.grid.frequency, unit="hz")
        return skrf.Network(frequency=frequency, s=reordered(self.responses[copper].s), name="channel")


def tdr_rise_time(grid: TimeGrid, signal: Signal) -> float:
    """No faster than the band allows, since loss does not soften the first echoes."""
    return max(signal.rise_time, RISE_TIMES_BAND / grid.top)


def respond(s: Complex, grid: TimeGrid, signal: Signal, is_differential: bool) -> Response:
    """Source and load match the reference: 50 Ω, or 100 Ω across a pair."""
    reflection, insertion = differential_mode(s)[:, :, 0].T
    echo = np.clip(grid.step(reflection, tdr_rise_time(grid, signal)), -LARGEST_REFLECTION, LARGEST_REFLECTION)
    tdr = REFERENCE * (1 + is_differential) * (1 + echo) / (1 - echo)
    pulse = signal.swing * grid.pulse(insertion, signal.rise_time)
    impulse = grid.impulse(insertion, signal.rise_time)
    return Response(s, insertion, reflection, impulse, pulse, tdr, eye(pulse, grid.samples))


def decibels(s: Complex) -> Real:
    """As a loss, which is positive."""
    return -20 * np.log10(np.maximum(np.abs(s), 1e-15))

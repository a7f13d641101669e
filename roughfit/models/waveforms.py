"""From S-parameters on an even grid from DC to waveforms and an eye."""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Complex, Real

# A Gaussian edge's rise from 10 to 90 %, in standard deviations of its slope.
RISE_PER_SIGMA = 2.5631
# The rise times the frequency at which an edge's spectrum is down to 2 %.
RISE_TIMES_BAND = 1.14
EYE_SAMPLES = 32
SHORTEST_RECORD, FEWEST_BITS, ECHO_DELAYS = 20e-9, 64, 6
# x¹³ + x¹² + x² + x + 1.
PRBS_TAPS = (13, 12, 2, 1)


@dataclass(frozen=True)
class TimeGrid:
    """A record of `bits` unit intervals, of which the first `lead` come before the stimulus."""

    bit_rate: float
    top: float
    bits: int
    lead: int = 4

    @classmethod
    def covering(cls, bit_rate: float, top: float, delay: float) -> "TimeGrid":
        """Long enough for a few round trips and the slow tail of the skin effect."""
        return cls(bit_rate, top, max(FEWEST_BITS, int(max(SHORTEST_RECORD, ECHO_DELAYS * delay) * bit_rate) + 1))

    @property
    def points(self) -> int:
        return int(self.top * self.bits / self.bit_rate * (1 + 1e-12)) + 1

    @property
    def frequency(self) -> Real:
        return np.arange(self.points) * (self.bit_rate / self.bits)

    @property
    def samples(self) -> int:
        """In a unit interval."""
        return EYE_SAMPLES * int(np.ceil(8 * self.top / self.bit_rate / EYE_SAMPLES))

    @property
    def time(self) -> Real:
        return (np.arange(self.bits * self.samples) / self.samples - self.lead) / self.bit_rate

    def impulse(self, transfer: Complex, rise_time: float) -> Real:
        """The response to a Gaussian of unit area, in 1/s."""
        f, count = self.frequency, self.bits * self.samples
        spectrum = transfer * edge_spectrum(f, rise_time) * np.exp(-2j * np.pi * f * self.lead / self.bit_rate)
        return np.fft.irfft(spectrum, count) * self.bit_rate * self.samples

    def step(self, transfer: Complex, rise_time: float) -> Real:
        """The response to a unit step."""
        slope = self.impulse(transfer, rise_time)
        return (np.cumsum(slope) - slope / 2) / (self.bit_rate * self.samples)

    def pulse(self, transfer: Complex, rise_time: float) -> Real:
        """The response to one bit of unit height that starts at time 0."""
        x = self.frequency / self.bit_rate
        return self.impulse(transfer * np.sinc(x) * np.exp(-1j * np.pi * x), rise_time) / self.bit_rate


@dataclass(frozen=True)
class Eye:
    """`traces` has a row for each bit, over two unit intervals. The `width` is in unit intervals, at 0 V."""

    traces: Real
    height: float
    width: float


def edge_spectrum(frequency: Real, rise_time: float) -> Real:
    return np.exp(-2 * (np.pi * frequency * rise_time / RISE_PER_SIGMA) ** 2)


def prbs() -> Real:
    """PRBS13, as ±1."""
    bits = [1] * PRBS_TAPS[0]
    while len(bits) < 2 ** PRBS_TAPS[0] - 1:
        bits.append(sum(bits[-tap] for tap in PRBS_TAPS) % 2)
    return 2.0 * np.array(bits) - 1


def eye(pulse: Real, samples: int) -> Eye:
    """The eye of a repeating PRBS13. `pulse` is the response to a bit as high as the swing."""
    symbols, coarse = prbs(), pulse[:: samples // EYE_SAMPLES]
    peak, count = int(np.argmax(np.abs(coarse))), len(symbols) * EYE_SAMPLES
    # A pair whose legs are swapped has the same eye.
    folded = np.bincount(np.arange(len(coarse)) % count, coarse * np.sign(coarse[peak]), count)
    by_phase = np.fft.rfft(folded.reshape(-1, EYE_SAMPLES), axis=0) * np.fft.rfft(symbols / 2)[:, None]
    wave = np.fft.irfft(by_phase, len(symbols), axis=0).ravel()
    offsets = np.arange(-EYE_SAMPLES, EYE_SAMPLES + 1)

    def around(centre: int) -> Real:
        return wave[(EYE_SAMPLES * np.arange(len(symbols))[:, None] + centre + offsets) % count]

    traces = around(peak)
    ones, zeros = traces[symbols > 0].min(axis=0), traces[symbols < 0].max(axis=0)
    fine = np.linspace(offsets[0], offsets[-1], 4001)
    opening = fine[np.interp(fine, offsets, np.minimum(ones, -zeros)) > 0]
    centre = round(opening.mean()) if len(opening) else offsets[np.argmax(ones - zeros)]
    width = len(opening) * (fine[1] - fine[0]) / EYE_SAMPLES
    return Eye(around(peak + centre), max(float((ones - zeros).max()), 0.0), float(width))

"""What lies between a trace and its file: launches, cables and the analyser's noise.

Two-ports are ABCD matrices, one for each frequency.
"""

from dataclasses import astuple, dataclass

import numpy as np
from skrf.network import a2s

PORT_IMPEDANCE = 50.0
NEPERS_PER_DB = np.log(10) / 20
VIA_IMPEDANCE = 45.0
# A feed's impedance and delay are machined or etched, and repeat this much better than a solder joint or a via.
FEED_REPEATABILITY = 0.1
# One standard deviation of a test cable's change between sweeps: 0.015 dB and 0.6° at 40 GHz.
DRIFT_DB_AT_40_GHZ, DRIFT_DELAY = 0.015, 0.04e-12


def series(impedance):
    one = np.ones_like(impedance)
    return np.moveaxis([[one, impedance], [0 * one, one]], -1, 0)


def shunt(admittance):
    return series(admittance).transpose(0, 2, 1)


def line(impedance, gamma_length):
    cosh, sinh = np.cosh(gamma_length), np.sinh(gamma_length)
    return np.moveaxis([[cosh, impedance * sinh], [sinh / impedance, cosh]], -1, 0)


def flipped(abcd):
    """A reciprocal two-port seen from its other end: A and D swap."""
    return abcd[:, ::-1, ::-1].transpose(0, 2, 1)


@dataclass(frozen=True)
class Launch:
    """A connector, a lossy feed, and a via with two pads and a back-drilled stub, in SI."""

    feed_impedance: float
    feed_delay: float
    feed_db_at_40_ghz: float
    connector_inductance: float
    connector_capacitance: float
    outer_pad: float
    via_inductance: float
    inner_pad: float
    stub_delay: float

    def copy_as_made(self, random, spread):
        """This design as built once, each part off by the fraction `spread` (one standard deviation)."""
        errors = spread * random.standard_normal(len(astuple(self)))
        errors[:2] *= FEED_REPEATABILITY
        return Launch(*(astuple(self) * np.exp(errors)))

    def abcd(self, f):
        s = 2j * np.pi * f
        skin_loss = (1 + 1j) * NEPERS_PER_DB * self.feed_db_at_40_ghz * np.sqrt(f / 40e9)
        connector = series(s * self.connector_inductance) @ shunt(s * self.connector_capacitance)
        feed = line(self.feed_impedance, s * self.feed_delay + skin_loss)
        stub = np.tanh(s * self.stub_delay) / VIA_IMPEDANCE
        via = shunt(s * self.outer_pad) @ series(s * self.via_inductance) @ shunt(s * self.inner_pad + stub)
        return connector @ feed @ via


def draw_launch(random):
    """A design whose worst reflection up to 40 GHz is about −25 to −12 dB."""
    return Launch(
        feed_impedance=random.uniform(48.5, 51.5),
        feed_delay=random.uniform(35e-12, 70e-12),
        feed_db_at_40_ghz=random.uniform(0.1, 0.4),
        connector_inductance=random.uniform(10e-12, 30e-12),
        connector_capacitance=random.uniform(4e-15, 12e-15),
        outer_pad=random.uniform(25e-15, 50e-15),
        via_inductance=random.uniform(100e-12, 170e-12),
        inner_pad=random.uniform(15e-15, 35e-15),
        stub_delay=random.uniform(0.5e-12, 1.4e-12),
    )


def launched(random, f, trace, launch, spread):
    """The S-parameters of a trace between two copies of a launch."""
    near, far = (launch.copy_as_made(random, spread).abcd(f) for _ in range(2))
    return a2s(near @ trace @ flipped(far), PORT_IMPEDANCE)


def swept(random, f, s, noise_db):
    """S-parameters as one sweep records them, through cables that have moved since the calibration."""
    loss = NEPERS_PER_DB * DRIFT_DB_AT_40_GHZ * np.outer(np.sqrt(f / 40e9), random.standard_normal(2))
    phase = 2 * np.pi * DRIFT_DELAY * np.outer(f, random.standard_normal(2))
    cables = np.exp(-loss - 1j * phase)
    noise = 10 ** (noise_db / 20) * (random.standard_normal((*s.shape, 2)) @ [1, 1j]) / np.sqrt(2)
    return cables[:, :, None] * s * cables[:, None, :] + noise

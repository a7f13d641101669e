"""Per-unit-length impedance as γ·Z_c, from a line without its launches (Dmitriev-Zdorov, 2020).

It needs no section and no Df. But R is a small angle of Z_c, so it needs excellent de-embedding.
"""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import skrf

from roughfit.errors import InputError, Notice, blaming
from roughfit.extraction.band import choose_band
from roughfit.extraction.coupon import MeasuredCoupon
from roughfit.extraction.gamma.gms import bare_line_gamma
from roughfit.extraction.pul import Separation
from roughfit.inputs.coupon.schema import DEEMBEDDED
from roughfit.inputs.networks.touchstone import read_network
from roughfit.models.basics import Real
from roughfit.models.line import PerUnitLength

BINS = 40
# IEEE 370 splits the fixture by a time gate, which spoils the top of the sweep.
GATED_BAND = 0.7
TWO_X_THRU_BIAS = Notice(
    "direct-approximate",
    "IEEE 370 takes the trace in the 2x-thru to have a real impedance, so R from γ·Z_c reads low and G high: by about "
    "a quarter with 2 in of trace there. Use a 2x-thru with almost no trace, or a [section].",
)


@dataclass(frozen=True)
class DirectImpedance:
    """The line, averaged into bins, and its resistance split at the tangent R_s·√f."""

    line: PerUnitLength
    separation: Separation
    skin_resistance: float

    @property
    def loss_tangent(self) -> Real:
        """G/ωC, which is Df for a line in one dielectric."""
        return self.line.admittance.real / self.line.admittance.imag


def extract_direct(
    network: skrf.Network,
    length: float,
    two_x_thru: skrf.Network | None = None,
    band: tuple[float, float] | None = None,
) -> DirectImpedance:
    """R, L, G and C of a de-embedded two-port, or of one less its `two_x_thru` by IEEE 370.

    `length` is that of the line that is left, in metres.
    """
    if network.nports != 2:
        raise InputError("the direct impedance takes two-port files.")
    bare = network if two_x_thru is None else _less_fixture(network, two_x_thru)
    measured = bare_line_gamma(bare, length)
    low_edge, high_edge = choose_band(measured, band)
    measured = measured.within((low_edge, high_edge if two_x_thru is None else min(high_edge, GATED_BAND * bare.f[-1])))
    (_, b), (c, _) = bare.a[np.isin(bare.f, measured.frequency)].transpose(1, 2, 0)
    # B and C are Z_c and 1/Z_c times sinh γl, so they say nothing of it at each half wave.
    weight = np.abs(np.tanh(measured.gamma * length).clip(-1, 1) * np.exp(-measured.gamma * length)) ** 2
    impedance = replace(measured, gamma=np.sqrt(b / c), noise=weight**-0.5)
    gamma, mean = replace(measured, noise=impedance.noise).binned(BINS), impedance.binned(BINS)
    f, line = gamma.frequency, PerUnitLength(gamma.frequency, gamma.gamma * mean.gamma, gamma.gamma / mean.gamma)

    ratio = line.resistance / np.sqrt(f)
    kinks = np.abs(np.diff(np.pad(ratio, 1, mode="reflect", reflect_type="odd"), 2))
    noise = np.convolve(np.pad(kinks, 3, mode="reflect"), np.ones(7) / 7, "valid") / 2 + 1e-4 * np.abs(ratio)
    # DC resistance lifts R/√f below the tangent point, and roughness above it.
    low = f <= max(2e9, 3 * f[0])
    skin_resistance = float(np.min(np.convolve(np.pad(ratio, 1, mode="edge"), np.ones(3) / 3, "valid")[low]))
    if skin_resistance <= 0:
        raise InputError("the line's resistance comes out negative, so it is not de-embedded well enough for γ·Z_c.")
    smooth = skin_resistance * np.sqrt(f)
    above = f >= f[low][np.argmin(ratio[low])]
    separation = Separation(f[above], line.resistance[above], smooth[above], smooth[above], (noise * np.sqrt(f))[above])
    return DirectImpedance(line, separation, skin_resistance)


def direct_impedance(measured: MeasuredCoupon) -> DirectImpedance | None:
    """From the longest line, if the coupon asks for it. A 2x-thru is the shortest line."""
    coupon = measured.coupon
    if coupon.impedance_from is None:
        return None
    with blaming(coupon.source and coupon.source.name):
        if not coupon.lines or coupon.switch_terms:
            raise InputError("'impedance_from' needs calibrated Touchstone files.")
        short, *_, long = sorted(coupon.lines * 2, key=lambda line: line.length.value)
        if coupon.impedance_from == DEEMBEDDED:
            return extract_direct(read_network(long.file), long.length.value, None, measured.bands[0])
        length = long.length.value - short.length.value
        return extract_direct(read_network(long.file), length, read_network(short.file), measured.bands[0])


def _less_fixture(network: skrf.Network, two_x_thru: skrf.Network) -> skrf.Network:
    from skrf.calibration.deembedding import IEEEP370_SE_NZC_2xThru

    f = network.f
    harmonics = f[0] * np.arange(1, len(f) + 1)
    if len(f) != len(two_x_thru.f) or not (np.allclose(f, harmonics, 1e-6) and np.allclose(f, two_x_thru.f, 1e-6)):
        raise InputError("IEEE 370 needs both files on one even sweep whose step equals its start. Measure them so.")
    with warnings.catch_warnings(action="ignore"):
        return IEEEP370_SE_NZC_2xThru(two_x_thru, z0=float(network.z0[0, 0].real)).deembed(network)

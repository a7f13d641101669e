"""The 95 % intervals of a line's curves: from the uncertainty of its materials, or of its measurement."""

from collections.abc import Iterable

import numpy as np

from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import Real, effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials, PerUnitLength

QUANTITIES = ("loss_db_per_in", "dk_eff", "zc_real_ohm")
# The ends of a normal distribution's 95 % interval, in standard deviations.
NORMAL_ENDS = (-1.96, 1.96)


def line_quantities(line: PerUnitLength) -> Real:
    """Each of `QUANTITIES`, as [quantity, frequency]."""
    gamma = line.gamma
    return np.array([loss_db_per_inch(gamma), effective_dk(line.frequency, gamma), line.characteristic_impedance.real])


def envelope(terms: LineTerms, materials: Iterable[Materials]) -> Real:
    """The least and the most of each of `QUANTITIES` over the materials, as [end, quantity, frequency]."""
    low = np.full((len(QUANTITIES), len(terms.frequency)), np.inf)
    high = -low
    for each in materials:
        found = line_quantities(terms.line(each))
        low, high = np.minimum(low, found), np.maximum(high, found)
    return np.array([low, high])


def measured_loss_interval(measured: Propagation) -> Real:
    """The loss in dB/in that the noise, the lengths and the launches allow, as [end, frequency]."""
    feeds = measured.differences.feed_error(measured.frequency) / measured.span
    systematic = np.hypot(measured.length_deviation * measured.gamma.real, feeds)
    return loss_db_per_inch(measured.gamma + np.outer(NORMAL_ENDS, np.hypot(measured.noise, systematic)))

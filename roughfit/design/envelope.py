"""The 95 % interval of a predicted line that the uncertainty of its materials leaves."""

from collections.abc import Iterable

import numpy as np

from roughfit.models.basics import Real, effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials

QUANTITIES = ("loss_db_per_in", "dk_eff", "zc_real_ohm")


def envelope(terms: LineTerms, materials: Iterable[Materials]) -> Real:
    """The least and the most of each of `QUANTITIES` over the materials, as [end, quantity, frequency]."""
    ends = np.full((2, len(QUANTITIES), len(terms.frequency)), np.inf)
    ends[1] = -np.inf
    for each in materials:
        line = terms.line(each)
        gamma = line.gamma
        found = [loss_db_per_inch(gamma), effective_dk(line.frequency, gamma), line.characteristic_impedance.real]
        ends[0], ends[1] = np.minimum(ends[0], found), np.maximum(ends[1], found)
    return ends

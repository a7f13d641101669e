"""The gradient model (Gold and Helmreich, 2017): conductivity rises with depth as the heights' distribution.

K depends on Rq/δ alone, so it is tabulated once and a fit only looks it up.
"""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import ndtr

from roughfit.models.basics import Complex, Real, Value, skin_depth

# The impedance is seen from this many Rq above the mean surface, as in scikit-rf. The electric field
# ends about there, so this plane gives the right delay with the capacitance left as it is.
REACH = 5.0
SLICES = 500
RATIOS = np.geomspace(1e-4, 1e3, 141)


def gradient(frequency: Real, rq: Value, conductivity: Value) -> Complex:
    """K for normally distributed heights. Unlike the other models' it never levels off."""
    ratio = rq / skin_depth(frequency, conductivity)
    return 1 + ratio * _excess_per_ratio()(np.log(np.clip(ratio, RATIOS[0], RATIOS[-1])))


@cache
def _excess_per_ratio() -> CubicSpline:
    """Carry the impedance up from the bulk through thin uniform slices, in units of the smooth one."""
    step = 2 * REACH / SLICES
    factor = np.ones(len(RATIOS), dtype=complex)
    for root in np.sqrt(ndtr(REACH - step * (np.arange(SLICES) + 0.5))):
        tanh = np.tanh((1 + 1j) * RATIOS * step * root)
        factor = (factor + tanh / root) / (1 + factor * tanh * root)
    return CubicSpline(np.log(RATIOS), (factor - 1) / RATIOS)

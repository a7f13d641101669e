"""What a time-domain reflectometer reads on a long, uniform line."""

from collections.abc import Callable

import numpy as np
from scipy.special import sici

from roughfit.models.basics import Complex, Real

# The edges of the steps in ωt over which the reflection is taken as constant. It changes by little in any of them.
_EDGES = np.geomspace(1e-4, 100, 100)
_CENTRES = np.sqrt(_EDGES[1:] * _EDGES[:-1])
_WEIGHTS = np.diff([0, *sici(_EDGES[1:-1])[0], np.pi / 2]) * 2 / np.pi
# The line is evaluated at this many frequencies, and interpolated between them.
SAMPLES = 48


def step_impedance(impedance: Callable[[Real], Complex], time: Real, reference: float) -> Real:
    """The reading in Ω at each round-trip time, of a line whose Z_c at any frequencies is `impedance`.

    A causal step response is (2/π)·∫ Re Γ(ω)·sin(ωt)/ω dω. It climbs as the line's resistance adds up.
    """
    wanted = _CENTRES / (2 * np.pi * time[:, None])
    frequency = np.geomspace(wanted.min(), wanted.max(), SAMPLES)
    line = impedance(frequency)
    reflection = ((line - reference) / (line + reference)).real
    step = np.interp(np.log(wanted), np.log(frequency), reflection) @ _WEIGHTS
    return reference * (1 + step) / (1 - step)

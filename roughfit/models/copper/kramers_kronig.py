"""The causal factor of a loss form that has none in closed form.

The factor (jx)^p has tan(π/4 + πp/2) times as much inductance as loss. So the Kramers-Kronig
integral is a product in the Mellin transform, which is one FFT over ln x.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from roughfit.models.basics import Complex, Real

# A loss form grows at least as √x and ends flat, so dividing by x^TILT makes both of its ends vanish.
TILT = 0.25
REACH, KEPT, SAMPLES = 100.0, 40.0, 2**16


def causal_form(loss_form: Callable[[Real], Real], x: Real) -> Complex:
    """F with Re F − Im F = loss_form(x), for x proportional to frequency."""
    loss, inductance = loss_form(x), np.interp(np.log(x), *_inductance_table(loss_form))
    return (inductance + loss + 1j * (inductance - loss)) / 2


@cache
def _inductance_table(loss_form: Callable[[Real], Real]) -> tuple[Real, Real]:
    place, step = np.linspace(-REACH, REACH, SAMPLES, retstep=True)
    power = TILT + 2j * np.pi * np.fft.rfftfreq(SAMPLES, step)
    spectrum = np.fft.rfft(loss_form(np.exp(place)) * np.exp(-TILT * place))
    inductance = np.fft.irfft(spectrum * np.tan(np.pi / 4 + np.pi * power / 2)) * np.exp(TILT * place)
    kept = np.abs(place) < KEPT
    return place[kept], inductance[kept]

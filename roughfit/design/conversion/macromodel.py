"""A length of line as ideal delays and a few stable poles, for a circuit simulator.

In the line's own impedance, S21 = T(s)·e^(−sτ) and S11 = N(s) + F(s)·e^(−2sτ): the through wave and
the echoes of the near and the far end. With the delay taken out, each is smooth at any length. The
poles are fixed, so the fit is linear and cannot be unstable.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from roughfit.design.conversion.approximation_error import FAINTEST
from roughfit.models.basics import Complex, Mask, Real
from roughfit.models.line import PerUnitLength

LOWEST_FREQUENCY = 1e3
POLES_PER_DECADE = 2.5
# Dispersion is no minimum-phase effect, so an open line may need resonant poles, and some of its delay to go with them.
RESONANCES = (0, 6, 12, 24, 48)
PERIODS_OF_MARGIN = (0.0, 0.06, 0.25, 0.5, 1.0, 2.0, 4.0)
HIGH_RESONANCES = np.array([3, 5, 9, 16]) * (-0.4 + 1j)
OUTSIDE_WEIGHT = 3e-3
ROUNDS = 150
RIDGE = 1e-5
# How much an error in S11 counts beside one in S21.
ECHO_SHARE = 0.2
GOOD_ENOUGH = 1e-3


@dataclass(frozen=True)
class Macromodel:
    """Each of `through`, `near` and `far` holds a weight for each column of `basis`."""

    impedance: float
    delay: float
    real_poles: Real
    resonant_poles: Complex
    through: Real
    near: Real
    far: Real

    def parts(self, frequency: Real) -> Complex:
        return (basis(frequency, self.real_poles, self.resonant_poles) @ np.c_[self.through, self.near, self.far]).T

    def scattering(self, frequency: Real) -> tuple[Complex, Complex]:
        """S11 and S21 in `impedance`."""
        (through, near, far), turn = self.parts(frequency), np.exp(-2j * np.pi * frequency * self.delay)
        return near + far * turn**2, through * turn

    def largest_gain(self, top: float) -> float:
        """The largest singular value, |S11 ± S21|, on a grid from DC to far above every pole."""
        f = np.concatenate([[0], np.geomspace(LOWEST_FREQUENCY / 10, 1e3 * top, 1200), np.linspace(0, 3 * top, 900)])
        through, near, far = self.parts(f)
        # Where the grid cannot follow the delay's phase, every phase is tried.
        phase = 2 * np.pi * f * self.delay
        offsets = np.where(phase > 6, np.linspace(0, np.pi, 16, endpoint=False)[:, None], 0)
        turn = np.exp(-1j * (phase + offsets))
        return float(max(np.abs(near + far * turn**2 + sign * through * turn).max() for sign in (1, -1)))


def basis(frequency: Real, real_poles: Real, resonant_poles: Complex) -> Complex:
    """1, a low-pass for each real pole, then the low-passes and the band-passes of the resonant ones, in Hz."""
    s = 1j * frequency[:, None]
    size, damping = np.abs(resonant_poles), -2 * resonant_poles.real
    denominator = s**2 + damping * s + size**2
    return np.hstack([np.ones_like(s), real_poles / (s + real_poles), size**2 / denominator, size * s / denominator])


def line_scattering(line: PerUnitLength, length: float, impedance: float) -> tuple[Complex, Complex]:
    """S11 and S21 of a uniform line."""
    echo = (line.characteristic_impedance - impedance) / (line.characteristic_impedance + impedance)
    wave = np.exp(-line.gamma * length)
    ringing = 1 - (echo * wave) ** 2
    return echo * (1 - wave**2) / ringing, (1 - echo**2) * wave / ringing


def fit_macromodel(line_at: Callable[[Real], PerUnitLength], length: float, top: float) -> Macromodel:
    """The smallest passive model that follows the line from DC to `top`, or else the nearest one."""
    best: tuple[float, Macromodel] | None = None
    for error, model in _attempts(line_at, length, top):
        if best is None or error < 0.9 * best[0]:
            gain = max(model.largest_gain(top), 1.0)
            passive = replace(model, through=model.through / gain, near=model.near / gain, far=model.far / gain)
            if best is None or error + gain - 1 < 0.9 * best[0]:
                best = error + gain - 1, passive
        if best[0] < GOOD_ENOUGH:
            break
    assert best
    return best[1]


def _attempts(
    line_at: Callable[[Real], PerUnitLength], length: float, top: float
) -> Iterator[tuple[float, Macromodel]]:
    coarse = np.geomspace(LOWEST_FREQUENCY / 10, top, 200)
    # A long line passes nothing well below the top, and its poles are better spent where it does.
    reach = float(coarse[line_at(coarse).gamma.real * length < -np.log(FAINTEST / 10)].max(initial=top / 1e3))
    even = np.linspace(0, 3 * reach, 451)[1:]
    f = np.unique(np.concatenate([coarse, even, np.geomspace(top, 300 * top, 120)]))
    line, inside = line_at(f), f <= top
    impedance = float(np.median(line.characteristic_impedance.real[inside & (f > reach / 10)]))
    s11, s21 = line_scattering(line, length, impedance)
    scale = 1 / np.maximum(np.abs(s21), FAINTEST)
    latest = length * float(np.min((line.gamma.imag / (2 * np.pi * f))[f <= 5 * reach]))
    decades = np.log10(10 * top / LOWEST_FREQUENCY)
    real_poles = np.geomspace(LOWEST_FREQUENCY, 10 * top, int(decades * POLES_PER_DECADE) + 1)
    delays = dict.fromkeys(max(latest - margin / reach, latest / 4) for margin in PERIODS_OF_MARGIN)
    # A dispersive line's Z_c is not quite causal. Following its echoes closely would take gain, so they may be let go.
    echo_weights = [np.where(inside, 1 / (1 + f / reach * loose), OUTSIDE_WEIGHT) for loose in (10, 300, 1e4)]
    for count, delay in product(RESONANCES, delays):
        spaced = 2 * reach / max(count, 1) * (-1 + 1j * (np.arange(count) + 1))
        resonant = np.append(spaced, reach * HIGH_RESONANCES) if count else spaced
        columns, turn = basis(f, real_poles, resonant), np.exp(-2j * np.pi * f * delay)[:, None]
        ceiling = max(float(np.abs(s21[inside][-1])), 0.9)
        through = _bounded_fit(columns * turn, s21, np.where(inside, scale, OUTSIDE_WEIGHT), inside, ceiling)
        echoes = np.hstack([columns, columns * turn**2])
        error = np.abs(columns * turn @ through - s21) * scale
        for weights in echo_weights:
            echo = _bounded_fit(echoes, s11, weights, inside, 0.0)
            worst = np.maximum(error, ECHO_SHARE * np.abs(echoes @ echo - s11))[inside].max()
            yield float(worst), Macromodel(impedance, delay, real_poles, resonant, through, *np.split(echo, 2))


def _bounded_fit(columns: Complex, wanted: Complex, weights: Real, inside: Mask, ceiling: float) -> Real:
    """Least squares inside the band, and free under the `ceiling` outside it, by alternating directions."""
    matrix = columns * weights[:, None]
    q, r = np.linalg.qr(np.vstack([matrix.real, matrix.imag, RIDGE * np.eye(matrix.shape[1])]))
    # Orthonormal columns, under the real part of the inner product.
    q = q[: len(matrix)] + 1j * q[len(matrix) : 2 * len(matrix)]
    outer = q[~inside]
    found = from_inside = ((wanted * weights)[inside].conj() @ q[inside]).real
    dual = np.zeros(len(outer), dtype=complex)
    for _ in range(ROUNDS if ceiling else 0):
        asked = outer @ found + dual
        allowed = asked * np.minimum(1, ceiling * weights[~inside] / np.maximum(np.abs(asked), 1e-300))
        dual = asked - allowed
        found = from_inside + ((allowed - dual).conj() @ outer).real
    return np.linalg.solve(r, found)

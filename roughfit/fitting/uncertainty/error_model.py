"""The covariance of a measurement's errors, which are mostly not independent from point to point.

Loss and phase each have three parts. Noise is sized from the scatter. Drift is the smooth error of
launches that differ, which a fit can absorb unseen, so it is sized from their reflections. Misfit is
whatever else the residuals show once they are averaged over wide stretches of the band: ripple, and any way in
which the board is not the model. It is spread over the points as independent error of the same
averaged size. Given its true correlation instead, a fit would follow the curve's shape and let go
of its level, and the model would no longer lie on the measurement.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solve_triangular

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.loss_and_phase import LossAndPhase
from roughfit.models.basics import Real

# Lossless launches that differ by δΓ in their reflections cost loss in the second order only: |δΓ|² at each end,
# and ripple of that size. Past a delay, they bend the phase by δΓ times about half the square of their reflection.
REFLECTION_LOSS, REFLECTION_PHASE = 2.0, 0.1
# Near its cut-off a launch departs from these laws by as much again, in a term this many powers of f steeper.
CUT_OFF_POWER = 4
# A model's shape is trusted to a share of the loss, over so many decades at a time: within one model, and on a
# real board, where an impedance that wanders along the lines also bends the curve in ways too smooth to see.
EXACT_SHAPE, REAL_SHAPE = (1e-3, 1.0), (2e-3, 0.4)
# Enough to show a wrong shape, and few enough that each averages out the ripple.
STRETCHES = 10
# The misfit that a search starts from: a share of the loss, plus nepers for a line that has next to none.
FIRST_MISFIT_SHARE, FIRST_MISFIT_NEPERS = 0.01, 1e-4


@dataclass(frozen=True)
class ErrorModel:
    """The covariance of the loss or of the phase over the span.

    `noise` and `misfit` are variances, `launches` and `shape` are covariance matrices, and `stretch`
    numbers the stretch of the band that each point lies in.
    """

    noise: Real
    launches: Real
    shape: Real
    misfit: Real
    stretch: np.ndarray

    @cached_property
    def drift(self) -> Real:
        """The covariance of the smooth errors."""
        return self.launches + self.shape

    @property
    def scatter(self) -> Real:
        """The variance of the errors that count as independent."""
        return self.noise + self.misfit

    @property
    def covariance(self) -> Real:
        return self.drift + np.diag(self.scatter)

    @cached_property
    def whitener(self) -> Real:
        """W such that W·error has independent parts of unit variance. Its first rows use the first points only."""
        factor = np.linalg.cholesky(self.covariance)
        return solve_triangular(factor, np.eye(len(factor)), lower=True, check_finite=False)

    @property
    def averager(self) -> Real:
        """The matrix of weighted means over each stretch."""
        weights = np.where(self.stretch == np.unique(self.stretch)[:, None], 1 / self.scatter, 0)
        return weights / weights.sum(axis=1, keepdims=True)


CurveErrors = LossAndPhase[ErrorModel]


def whiteners_of(errors: Sequence[CurveErrors]) -> list[LossAndPhase[Real]]:
    return [LossAndPhase(curve.loss.whitener, curve.phase.whitener) for curve in errors]


def first_errors(binned: Propagation, lines_differ: bool) -> CurveErrors:
    """A cautious error model to start a search from."""
    relative_frequency = binned.frequency / binned.frequency[-1]
    loss = np.abs(binned.gamma.real) * binned.span
    noise = (binned.noise * binned.span) ** 2
    share, decades = REAL_SHAPE if lines_differ else EXACT_SHAPE
    shape = _smooth_covariance(share * loss, np.log10(relative_frequency) / decades)

    # The stretches are even in √f: between linear and logarithmic, so that the low end has its say.
    root = np.sqrt(relative_frequency)
    place = (root - root[0]) / (1 - root[0] + 1e-9)
    points_per_stretch = np.maximum(1 / (STRETCHES * np.gradient(place)), 1)
    size = FIRST_MISFIT_SHARE * loss.max() + FIRST_MISFIT_NEPERS
    misfit = (size * (1 + relative_frequency) / 2) ** 2 * points_per_stretch
    stretch = (place * STRETCHES).astype(int)

    launches = _launch_covariances(binned)
    return LossAndPhase(*(ErrorModel(noise, each, shape, misfit, stretch) for each in launches))


def _launch_covariances(binned: Propagation) -> LossAndPhase[Real]:
    """The errors that launches of different loss and reflection leave, apart from a delay."""
    frequency, differences = binned.frequency, binned.differences
    feed, reflection = differences.feed_error(frequency), differences.reflection_difference(frequency)
    relative = frequency / frequency[-1]

    def covariance(from_reflections: Real) -> Real:
        curves = np.array([feed, from_reflections, from_reflections * relative**CUT_OFF_POWER])
        return curves.T @ curves

    loss, phase = REFLECTION_LOSS * reflection**2, REFLECTION_PHASE * reflection * relative**2
    return LossAndPhase(covariance(loss), covariance(phase))


def _smooth_covariance(size: Real, place: Real) -> Real:
    """The covariance of a smooth random curve (Matérn 3/2) whose correlation length is 1 in `place`."""
    lag = np.sqrt(3) * np.abs(place[:, None] - place)
    return np.outer(size, size) * (1 + lag) * np.exp(-lag)

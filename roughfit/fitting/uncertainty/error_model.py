"""The covariance of a measurement's errors, which are mostly not independent from point to point.

Loss and phase each have three parts. Noise is sized from the scatter. Drift is the smooth error of
launches that differ, which a fit can absorb unseen, so its size is assumed. Misfit is whatever else
the residuals show once they are averaged over wide stretches of the band: ripple, and any way in
which the board is not the model. It is spread over the points as independent error of the same
averaged size. Given its true correlation instead, a fit would follow the curve's shape and let go
of its level, and the model would no longer lie on the measurement.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import solve_triangular

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.objective import Objective
from roughfit.models.basics import Real

# How two typical lines' launches differ, in nepers or radians at 40 GHz: in their feeds' skin loss, which
# goes as √f, and in their reflections, which reach the loss as f² and, past a delay, the phase as f³.
FEED_DIFFERENCE = 3.5e-3
REFLECTION_DIFFERENCES = {2: 2e-3, 3: 3e-3}
# The model's shape is trusted to this share of the loss, decade by decade.
SHAPE_ERROR = 1e-3
STRETCHES = 10
NORMAL_MEDIAN = 0.6745


@dataclass(frozen=True)
class ErrorModel:
    """The covariance of the loss or of the phase over the span. `noise` and `misfit` are variances."""

    noise: Real
    launches: Real
    shape: Real
    misfit: Real
    stretch: np.ndarray

    @cached_property
    def drift(self) -> Real:
        return self.launches + self.shape

    @property
    def covariance(self) -> Real:
        return self.drift + np.diag(self.noise + self.misfit)

    @property
    def whitener(self) -> Real:
        """W such that W·error has independent parts of unit variance. Its first rows use the first points only."""
        factor = np.linalg.cholesky(self.covariance)
        return solve_triangular(factor, np.eye(len(factor)), lower=True, check_finite=False)

    @property
    def averager(self) -> Real:
        """The matrix of weighted means over each stretch."""
        members = (self.stretch == np.unique(self.stretch)[:, None]) / (self.noise + self.misfit)
        return members / members.sum(axis=1, keepdims=True)


def first_error_models(binned: Propagation) -> list[ErrorModel]:
    """Of the loss and of the phase: a cautious start, with a misfit of about 1 % of the loss."""
    x = binned.frequency / binned.frequency[-1]
    loss = np.abs(binned.gamma.real) * binned.span
    # Launches are built for their band, so a wider one sees only a little more of them.
    reach = np.sqrt(binned.frequency[-1] / 40e9)
    curves = [
        reach * np.array([FEED_DIFFERENCE * np.sqrt(x), size * x**power])
        for power, size in REFLECTION_DIFFERENCES.items()
    ]
    shape = _smooth(SHAPE_ERROR * loss, np.log10(x))
    # Between linear and logarithmic, so that the low end has its say.
    place = (np.sqrt(x) - np.sqrt(x[0])) / (1 - np.sqrt(x[0]) + 1e-9)
    points_per_stretch = np.maximum(1 / (STRETCHES * np.gradient(place)), 1)
    size = 0.01 * loss.max() + 1e-4
    misfit = (size * (1 + x) / 2) ** 2 * points_per_stretch
    noise, stretch = (binned.noise * binned.span) ** 2, (place * STRETCHES).astype(int)
    return [ErrorModel(noise, each.T @ each, shape, misfit, stretch) for each in curves]


def _smooth(size: Real, place: Real) -> Real:
    """The covariance of a smooth random curve (Matérn 3/2) whose correlation length is 1 in `place`."""
    lag = np.sqrt(3) * np.abs(place[:, None] - place)
    return np.outer(size, size) * (1 + lag) * np.exp(-lag)


def refined(models: list[ErrorModel], objective: Objective, x: Real) -> list[ErrorModel]:
    """Noise and misfit sized from the residuals at `x`, by restricted maximum likelihood."""
    errors, jacobians = objective.linearized(x)
    models = [_with_noise_of(error, model) for error, model in zip(errors, models, strict=True)]
    # The limits act as a very weak prior, and a variable that sits on one absorbs nothing.
    pinned = np.minimum(x - objective.low, objective.high - x) < 1e-6
    limits = np.diag(np.where(pinned, 1e12, (objective.high - objective.low) ** -2.0))
    prior = objective.prior.T @ objective.prior
    # Everything below works on the means over each stretch, with the weights held at their first values.
    means = [model.averager for model in models]
    errors, jacobians = list(map(np.matmul, means, errors)), list(map(np.matmul, means, jacobians))
    fixed = [a @ (m.drift + np.diag(m.noise)) @ a.T for a, m in zip(means, models, strict=True)]
    shapes = [a**2 @ model.misfit for a, model in zip(means, models, strict=True)]
    # By causality, loss that the model lacks comes with as much phase.
    ratios = [loss.misfit[-1] / phase.misfit[-1] for loss, phase in zip(models[::2], models[1::2], strict=True)]
    scales, pull = np.ones(len(models)), objective.prior.T @ objective.pull(x)
    for _ in range(12):
        inverses = [np.linalg.inv(c + np.diag(scale * v)) for c, v, scale in zip(fixed, shapes, scales, strict=True)]
        weighted = list(map(np.matmul, inverses, jacobians))
        covariance = np.linalg.inv(prior + limits + sum(j.T @ w for j, w in zip(jacobians, weighted, strict=True)))
        step = -covariance @ (pull + sum(map(np.matmul, errors, weighted)))
        for k, (inverse, error, w) in enumerate(zip(inverses, errors, weighted, strict=True)):
            # Scale the misfit by what it explains over what it would explain by chance.
            seen = shapes[k] @ (inverse @ error + w @ step) ** 2
            expected = shapes[k] @ (inverse.diagonal() - np.sum(w @ covariance * w, axis=1))
            scales[k] *= min(max(float(seen) / max(float(expected), 1e-300), 0.05), 20)
        scales[1::2] = np.maximum(scales[1::2], scales[::2] * ratios)
    return [replace(model, misfit=model.misfit * scale) for model, scale in zip(models, scales, strict=True)]


def _with_noise_of(error: Real, model: ErrorModel) -> ErrorModel:
    """Neighbouring points of a fine sweep share their noise, so bins can scatter more than it implies."""
    kinks = np.abs(np.diff(error, 2)) / np.sqrt(np.convolve(model.noise, [1, 4, 1], "valid"))
    excess = np.median(kinks) / NORMAL_MEDIAN if len(error) > 2 else 1.0
    return replace(model, noise=model.noise * max(1.0, float(excess)) ** 2)

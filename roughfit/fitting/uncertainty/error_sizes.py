"""The sizes of noise and misfit, from a fit's residuals by restricted maximum likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.problem.loss_and_phase import LossAndPhase, flattened
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.uncertainty.error_model import CurveErrors, ErrorModel
from roughfit.models.basics import NORMAL_MEDIAN, Real

# Each round may change a variance by this factor at most, which keeps the iteration from overshooting.
ROUNDS, LARGEST_CHANGE = 12, 20
# In scaled units: a variable this near a bound sits on it, and gets a precision that holds it there.
ON_BOUND, HELD_PRECISION = 1e-6, 1e12


@dataclass
class _Stretches:
    """The loss or the phase of one curve, averaged over each stretch. The misfit's `scale` is what is sought."""

    model: ErrorModel
    error: Real
    jacobian: Real
    known_covariance: Real
    misfit: Real
    scale: float = 1.0

    @property
    def precision(self) -> Real:
        return np.linalg.inv(self.known_covariance + np.diag(self.scale * self.misfit))

    @property
    def sized_model(self) -> ErrorModel:
        return replace(self.model, misfit=self.model.misfit * self.scale)


def sized_errors(errors: Sequence[CurveErrors], objective: Objective, x: Real) -> list[CurveErrors]:
    """The error models with their noise and misfit sized from the residuals at `x`."""
    linear = objective.linearized(x)
    curves = [
        LossAndPhase(*map(_stretches, models, residuals, jacobians))
        for models, residuals, jacobians in zip(errors, linear.errors, linear.jacobians, strict=True)
    ]
    # The bounds act as a very weak prior, and a variable that sits on one absorbs nothing.
    is_on_bound = np.minimum(x - objective.low, objective.high - x) < ON_BOUND
    bounds = np.diag(np.where(is_on_bound, HELD_PRECISION, (objective.high - objective.low) ** -2.0))
    prior_precision = linear.prior_jacobian.T @ linear.prior_jacobian + bounds
    prior_gradient = linear.prior_jacobian.T @ linear.prior_residual
    for _ in range(ROUNDS):
        _rescale(flattened(curves), prior_precision, prior_gradient)
        for loss, phase in curves:
            # By causality, loss that the model lacks comes with as much phase.
            phase.scale = max(phase.scale, loss.scale * loss.model.misfit[-1] / phase.model.misfit[-1])
    return [LossAndPhase(curve.loss.sized_model, curve.phase.sized_model) for curve in curves]


def relative_misfit(errors: Sequence[CurveErrors]) -> float:
    """The largest standard deviation of any curve's misfit, in units of that of its noise and drift."""
    variances = [each.misfit.sum() / (each.noise.sum() + each.drift.trace()) for each in flattened(errors)]
    return float(np.sqrt(max(variances)))


def _stretches(model: ErrorModel, error: Real, jacobian: Real) -> _Stretches:
    """The means over each stretch. Their weights stay at the first values while the misfit is sized."""
    model = _with_noise_of(error, model)
    mean = model.averager
    known_covariance = mean @ (model.drift + np.diag(model.noise)) @ mean.T
    return _Stretches(model, mean @ error, mean @ jacobian, known_covariance, mean**2 @ model.misfit)


def _with_noise_of(error: Real, model: ErrorModel) -> ErrorModel:
    """Neighbouring points of a fine sweep share their noise, so bins can scatter more than it implies."""
    if len(error) < 3:
        return model
    second_differences = np.abs(np.diff(error, 2)) / np.sqrt(np.convolve(model.noise, [1, 4, 1], "valid"))
    excess = float(np.median(second_differences)) / NORMAL_MEDIAN
    return replace(model, noise=model.noise * max(1.0, excess) ** 2)


def _rescale(parts: Sequence[_Stretches], prior_precision: Real, prior_gradient: Real) -> None:
    """One round: refit linearly, then scale each misfit by what it explains over what it would by chance."""
    precisions = [part.precision for part in parts]
    weighted_jacobians = [precision @ part.jacobian for precision, part in zip(precisions, parts, strict=True)]
    information, gradient = prior_precision.copy(), prior_gradient.copy()
    for part, weighted in zip(parts, weighted_jacobians, strict=True):
        information += part.jacobian.T @ weighted
        gradient += part.error @ weighted
    covariance = np.linalg.inv(information)
    step = -covariance @ gradient
    for part, precision, weighted in zip(parts, precisions, weighted_jacobians, strict=True):
        seen = float(part.misfit @ (precision @ part.error + weighted @ step) ** 2)
        expected = float(part.misfit @ (precision.diagonal() - np.sum(weighted @ covariance * weighted, axis=1)))
        part.scale *= min(max(seen / max(expected, 1e-300), 1 / LARGEST_CHANGE), LARGEST_CHANGE)

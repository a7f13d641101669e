"""Each source's share of a parameter's variance, in the linear approximation at the best fit."""

from collections.abc import Mapping

import numpy as np

from roughfit.fitting.problem.experiment import LAUNCH, LENGTH, MODEL_DEVIATIONS
from roughfit.fitting.problem.loss_and_phase import flattened
from roughfit.fitting.problem.objective import differences, with_neighbours
from roughfit.fitting.problem.priors import SHAPES, STATED
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.estimates import Estimate
from roughfit.fitting.uncertainty.quantities import line_losses, loss_key, reported_quantities
from roughfit.models.basics import Real

LOSS = "loss"
SOURCES = {
    "noise": "Analyser noise",
    "misfit": "Ripple and misfit",
    "launches": "Launches that differ",
    "length": "Lengths, and Dk from line to line",
    "section": "Section",
    "conductivity": "Conductivity",
    "model": "Solver and model shape",
    "prior": "Stated priors and readings",
    "ties": "Other models and shapes",
}
# The source of each prior, by its subject. Any other is a dimension of the section, or ties several together.
PRIOR_SOURCES = {
    STATED: "prior",
    SHAPES: "ties",
    LAUNCH: "launches",
    LENGTH: "length",
    "conductivity": "conductivity",
    **dict.fromkeys(MODEL_DEVIATIONS, "model"),
}


def uncertainty_budget(trial: Trial, parameters: Mapping[str, Estimate]) -> dict[str, dict[str, float]]:
    """Shares that add up to 1, for the loss at the top of the band and each parameter that the model identifies.

    `parameters` have the intervals that cover other models too, whose share is what they add.
    """
    own, gradients = trial.estimates.parameters, _gradients(trial)
    variances = _variances(trial, np.array(list(gradients.values())))
    budget = {}
    for row, key in enumerate(gradients):
        total = sum(each[row] for each in variances.values())
        if total > 0:
            own_share = (_width(own[key]) / _width(parameters[key])) ** 2 if key in own else 1.0
            budget[key] = {source: float(own_share * each[row] / total) for source, each in variances.items()}
            budget[key]["ties"] += float(1 - own_share)
    return budget


def _gradients(trial: Trial) -> dict[str, Real]:
    """How each quantity of the budget follows the variables."""
    objective, own = trial.objective, trial.estimates.parameters
    stack, gradients = with_neighbours(trial.best.x), {}
    for name, values in reported_quantities(objective, stack).items():
        key = objective.variables[name].key if name in objective.variables else name
        if key in own and own[key].identified and not own[key].fixed:
            gradients[key] = differences(values)
    first = objective.experiments[0]
    top_of_band = loss_key(first.scope, first.curves[0].measured.mode, 0)
    return gradients | {LOSS: differences(line_losses(objective, stack)[top_of_band])}


def _variances(trial: Trial, gradients: Real) -> dict[str, Real]:
    """The variance that each source gives each quantity."""
    # How each quantity follows each whitened residual.
    response = gradients @ trial.problem.covariance(trial.best) @ trial.best.jacobian.T
    errors = flattened(trial.errors)
    *to_curves, to_priors = np.split(response, np.cumsum([len(error.noise) for error in errors]), axis=1)
    variances: dict[str, Real] = {source: np.zeros(len(gradients)) for source in SOURCES}
    for error, whitened in zip(errors, to_curves, strict=True):
        to_error = whitened @ error.whitener
        variances["noise"] += to_error**2 @ error.noise
        variances["misfit"] += to_error**2 @ error.misfit
        variances["launches"] += np.sum(to_error @ error.launches * to_error, axis=1)
        variances["model"] += np.sum(to_error @ error.shape * to_error, axis=1)
    for subject, to_prior in zip(trial.objective.prior_subjects, to_priors.T, strict=True):
        variances[PRIOR_SOURCES.get(subject, "section")] += to_prior**2
    return variances


def _width(estimate: Estimate) -> float:
    return estimate.high - estimate.low

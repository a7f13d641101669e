"""Each source's share of a parameter's variance, in the linear approximation at the best fit."""

from collections.abc import Mapping

import numpy as np

from roughfit.fitting.problem.constraints import DC_RESISTANCE
from roughfit.fitting.problem.experiment import LAUNCH, LENGTH, MODEL_DEVIATIONS
from roughfit.fitting.problem.objective import STEP, Objective, neighbours
from roughfit.fitting.problem.variables import NUISANCE
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.estimates import Estimate, loss_key, probe_quantities, quantities

LOSS = "loss"
SOURCES = {
    "noise": "Analyser noise",
    "misfit": "Ripple and misfit",
    "launches": "Launches that differ",
    "length": "Lengths",
    "section": "Section",
    "conductivity": "Conductivity",
    "model": "Solver and model shape",
    "prior": "Stated priors",
    "ties": "Other models",
}


def uncertainty_budget(trial: Trial, parameters: Mapping[str, Estimate]) -> dict[str, dict[str, float]]:
    """Shares that add up to 1, for the loss at the top of the band and each parameter that the model identifies."""
    objective, point, own = trial.objective, trial.best, trial.findings.parameters
    around = neighbours(point.x)
    first = objective.experiments[0]
    stacks = {
        objective.variables[name].key if name in objective.variables else name: stack
        for name, stack in quantities(objective, around).items()
    }
    stacks = {key: stack for key, stack in stacks.items() if key in own and own[key].identified and not own[key].fixed}
    stacks[LOSS] = probe_quantities(objective, around)[loss_key(first.scope, first.curves[0].measured.mode, 0)]
    slopes = np.array([(stack[1:] - stack[0]) / STEP for stack in stacks.values()])
    # How each quantity follows each whitened residual.
    response = slopes @ trial.search.covariance(point) @ point.jacobian.T

    variances = {source: np.zeros(len(stacks)) for source in SOURCES}
    for error, whitener in zip(trial.errors, trial.search.whiteners, strict=True):
        raw, response = response[:, : len(whitener)] @ whitener, response[:, len(whitener) :]
        variances["noise"] += raw**2 @ error.noise
        variances["misfit"] += raw**2 @ error.misfit
        variances["launches"] += np.sum(raw @ error.launches * raw, axis=1)
        variances["model"] += np.sum(raw @ error.shape * raw, axis=1)
    for name, column in zip(objective.prior_names, response.T, strict=True):
        variances[_source(objective, name)] += column**2

    budget = {}
    for k, key in enumerate(stacks):
        total = sum(each[k] for each in variances.values())
        kept = ((own[key].high - own[key].low) / (parameters[key].high - parameters[key].low)) ** 2 if key in own else 1
        if total > 0:
            budget[key] = {source: float(kept * each[k] / total) for source, each in variances.items()}
            budget[key]["ties"] = float(1 - kept)
    return budget


def _source(objective: Objective, name: str) -> str:
    key = name.rpartition(".")[2]
    if name in objective.variables and (objective.variables[name].group != NUISANCE or key.startswith("pole")):
        return "prior"
    if key.startswith(LAUNCH):
        return "launches"
    named = {LENGTH: "length", "conductivity": "conductivity", DC_RESISTANCE: "section"}
    return "model" if key in MODEL_DEVIATIONS else named.get(key, "section")

"""Fit each candidate model under one error model, and rank them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from roughfit.fitting.error_model import ErrorModel, first_error_model, refined
from roughfit.fitting.estimates import Estimate, estimate
from roughfit.fitting.experiment import Experiment
from roughfit.fitting.objective import Objective
from roughfit.fitting.search import Point, Search
from roughfit.models.roughness import RoughnessModel

# A parameter has to lower χ² by this much to earn its place.
PARAMETER_COST = 3.0
# Over the cost of a model's parameters, so that smooth copper never rules roughness out by winning.
TIE_MARGIN = 10.0
WEIGHTING_ROUNDS = 2
# The share of the misfit that loose tolerances may leave: in a linear forecast, and in the fit itself.
PROMISING, CONVINCING = 0.6, 0.3


@dataclass(frozen=True)
class Trial:
    """One model's best fit."""

    search: Search
    best: Point
    scans: dict[int, list[Point]]
    errors: list[ErrorModel]

    @property
    def objective(self) -> Objective:
        return self.search.objective

    @property
    def score(self) -> float:
        """χ² plus the cost of the parameters: lower is better."""
        return self.best.chi_square + PARAMETER_COST * len(self.objective.free)

    @cached_property
    def estimates(self) -> tuple[dict[str, Estimate], dict[str, Estimate]]:
        return estimate(self.search, self.best, self.scans)


def rank_models(experiment: Experiment, models: Sequence[RoughnessModel]) -> list[Trial]:
    """Best first.

    A section that is wrong by far more than its tolerances would pass for misfit and bias Df. So
    where loose tolerances remove most of the misfit, their result stands.
    """
    trials = _ranked(experiment, models)
    errors = trials[0].errors
    if _misfit(errors) > 1:
        loosened, best = replace(experiment, is_loosened=True), trials[0]
        objective = Objective(loosened, best.objective.model)
        x = best.best.x * [old.unit / new.unit for old, new in zip(best.objective.free, objective.free, strict=True)]
        if _misfit(refined(errors, objective, x)) < PROMISING * _misfit(errors):
            loose_trials = _ranked(loosened, models)
            if _misfit(loose_trials[0].errors) < CONVINCING * _misfit(errors):
                return loose_trials
    return trials


def _misfit(errors: list[ErrorModel]) -> float:
    """The largest standard deviation of the misfit, in units of that of noise and drift."""
    return max(float(np.sqrt(e.misfit.sum() / (e.noise.sum() + e.drift.trace()))) for e in errors)


def _ranked(experiment: Experiment, models: Sequence[RoughnessModel]) -> list[Trial]:
    """The errors are sized on the closest model, so that a poor one cannot hide behind its own."""
    objectives = [Objective(experiment, model) for model in models]
    errors = [first_error_model(experiment.binned)] * 2

    def fit_all() -> list[Trial]:
        whiteners = [error.whitener for error in errors]
        searches = [Search(objective, whiteners) for objective in objectives]
        return sorted((Trial(search, *search.best(), errors) for search in searches), key=lambda trial: trial.score)

    for _ in range(WEIGHTING_ROUNDS):
        closest = min(fit_all(), key=lambda trial: trial.best.chi_square)
        errors = refined(errors, closest.objective, closest.best.x)
    return fit_all()

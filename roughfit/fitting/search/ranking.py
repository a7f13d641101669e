"""Fit each candidate model under one error model, and rank them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.scan import Point, Search
from roughfit.fitting.uncertainty.error_model import ErrorModel, first_error_models, refined
from roughfit.fitting.uncertainty.estimates import Findings, estimate
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE
from roughfit.models.basics import Real
from roughfit.models.roughness import RoughnessModel

# A parameter has to lower χ² by this much to earn its place, and so has a model that few design tools know.
PARAMETER_COST = 3.0
UNUSUAL_COST = 6.0
# Over the cost of a model's parameters, so that smooth copper never rules roughness out by winning.
TIE_MARGIN = 10.0
WEIGHTING_ROUNDS = 2
VISIBLE_MISFIT = 3.0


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
    def is_usual(self) -> bool:
        return self.objective.model.in_auto == "usual"

    @property
    def score(self) -> float:
        """χ² plus the cost of the parameters: lower is better."""
        return self.best.chi_square + PARAMETER_COST * len(self.objective.free) + UNUSUAL_COST * (not self.is_usual)

    def behind(self, best: "Trial") -> float:
        """How much worse the data like it. Being unusual costs it first place, but never a tie."""
        return max(0.0, self.score - best.score - UNUSUAL_COST * (not self.is_usual))

    @cached_property
    def shown(self) -> Real:
        """The `x` to report: the best one, unless the board is visibly not the model.

        The best fit then blames the launches for part of the misfit and drifts off the measurement.
        So of the fits that the data allow, the one is taken that lies closest on it.
        """
        if all(error.misfit.sum() < VISIBLE_MISFIT**2 * error.noise.sum() for error in self.errors):
            return self.best.x
        whiteners = [np.diag((error.noise + error.misfit) ** -0.5) for error in self.errors]
        step = Search(self.objective, whiteners).settled(self.best.x, self.search.sizes).x - self.best.x
        rise = self.search.point(self.best.x + step).chi_square - self.best.chi_square
        return self.best.x + step * min(1.0, np.sqrt(0.8 * ALLOWED_RISE / max(rise, 1e-9)))

    @cached_property
    def findings(self) -> Findings:
        return estimate(self.search, self.best, self.scans, self.shown)


def rank_models(experiments: Sequence[Experiment], models: Sequence[RoughnessModel]) -> list[Trial]:
    return rank_objectives([Objective(experiments, model) for model in models])


def rank_objectives(objectives: list[Objective]) -> list[Trial]:
    """Best first. The errors are sized on the closest model, so that a poor one cannot hide behind its own."""
    experiments = objectives[0].experiments
    usual = [objective for objective in objectives if objective.model.in_auto == "usual"] or objectives
    errors = [error for each in experiments for curve in each.curves for error in first_error_models(curve.binned)]
    errors, starts, closest = _sized(_fit_each(usual, errors, None))
    trials = _fit_each(objectives, errors, starts)
    # The rough search may have missed the best model's valley, and then sized the errors on a poor one.
    is_overtaken = any(t.objective is closest and t.behind(trials[0]) > TIE_MARGIN for t in trials)
    if is_overtaken or trials[0].objective not in usual:
        trials = _fit_each(objectives, *_sized(trials)[:2])
    polished = [
        replace(t, best=t.search.polished(t.best)) if t.behind(trials[0]) < 2 * TIE_MARGIN else t for t in trials
    ]
    return sorted(polished, key=lambda trial: trial.score)


def _fit_each(
    objectives: Sequence[Objective], errors: list[ErrorModel], starts: Mapping[Objective, Real] | None
) -> list[Trial]:
    """With no `starts` yet, roughly."""
    whiteners = [error.whitener for error in errors]
    searches = [Search(objective, whiteners) for objective in objectives]
    trials = [
        Trial(search, *search.best((starts or {}).get(search.objective), is_rough=starts is None), errors)
        for search in searches
    ]
    return sorted(trials, key=lambda trial: trial.score)


def _sized(trials: Sequence[Trial]) -> tuple[list[ErrorModel], dict[Objective, Real], Objective]:
    """The errors that the closest model leaves, where each model's best lies under them, and that closest model."""
    errors, points = trials[0].errors, {trial.objective: trial.best for trial in trials}
    for round_number in range(WEIGHTING_ROUNDS):
        if round_number:
            whiteners = [error.whitener for error in errors]
            points = {each: Search(each, whiteners).settled(point.x, []) for each, point in points.items()}
        closest = min(points, key=lambda each: points[each].chi_square)
        errors = refined(errors, closest, points[closest].x)
    return errors, {each: point.x for each, point in points.items()}, closest

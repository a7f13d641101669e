"""Which model to report: the simplest that the data do not reject.

In rising order: a plain model, which is the stated dielectric with one roughness model; a sloped
dielectric with one of the usual roughness models; and the flexible fit itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.flexible import with_free_foil, with_slope
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.fitting.search.ranking import Trial, fit_from, rank_models
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE
from roughfit.models.roughness import SMOOTH, SPREAD, RoughnessModel

# The data fix about four more combinations of the flexible model's variables than a plain model has, and
# about two more than a sloped one has. These are the 99 % and the 95 % points of χ² for that many.
PLAIN_REJECTED, SLOPED_REJECTED = 13.3, 6.0
# An rms residual this many times another has a part of its own that is nearly half as large, which an overlay shows.
LARGEST_RESIDUAL_RATIO = 1.1


@dataclass(frozen=True)
class Choice:
    """The `accepted` models, of which the first is reported, and every `plain` one, best first.

    `excess` is how far χ² lies above the flexible model's, for the plain ones that tie for the best. `is_beaten`
    says that the data reject them all, and that one is reported all the same because the user asked for it.
    """

    accepted: list[Trial]
    plain: list[Trial]
    excess: dict[str, float]
    is_beaten: bool = False

    @property
    def reported(self) -> Trial:
        return self.accepted[0]


def choose_model(stated: Sequence[Experiment], models: Sequence[RoughnessModel], flexible: Trial) -> Choice:
    """Fit the plain models to the `stated` experiments, and go on to richer ones if the data reject those."""
    # Within one model the lines of a coupon are taken as alike, but those of two layers cannot be.
    experiments = [
        replace(extended, settings=own.settings, lines_differ=len(stated) > 1)
        for own, extended in zip(stated, flexible.objective.experiments, strict=True)
    ]
    plain = rank_models(experiments, models)
    tied = [trial for trial in plain if trial.ties_with(plain[0])]
    refits = [_under_flexible_errors(trial, flexible) for trial in tied]
    excess = {each.objective.model.name: point.chi_square - flexible.best.chi_square for each, point in refits}
    accepted = [t for t, refit in zip(tied, refits, strict=True) if _is_accepted(*refit, flexible, PLAIN_REJECTED)]
    accepted = [trial for trial in accepted if _lies_as_close(trial, flexible)]
    if accepted:
        return Choice(_smooth_first(accepted), plain, excess)
    if not all(_leaves_shapes_open(each) for each in stated):
        return Choice(_smooth_first(tied), plain, excess, is_beaten=min(excess.values()) > PLAIN_REJECTED)
    sloped = [trial for each in plain if each.objective.model.is_usual and (trial := _sloped(each, flexible))]
    accepted = sorted((trial for trial in sloped if _lies_as_close(trial, flexible)), key=lambda trial: trial.score)
    return Choice(_smooth_first(accepted) or [flexible], plain, excess)


def _leaves_shapes_open(experiment: Experiment) -> bool:
    """Whether the user names no roughness, and no dielectric but the sloped one."""
    shape = experiment.settings.shape
    return with_free_foil(experiment).settings == experiment.settings and (shape.is_sloped or not shape.is_named)


def _under_flexible_errors(trial: Trial, flexible: Trial) -> tuple[LeastSquares, Point]:
    """A model's best fit on the same footing as the flexible one, so that their χ² compare."""
    experiments = [replace(each, lines_differ=True) for each in trial.objective.experiments]
    problem = LeastSquares(Objective(experiments, trial.objective.model), flexible.problem.whiteners)
    return problem, problem.gauss_newton(problem.objective.x_near(trial.values))


def _sloped(plain: Trial, flexible: Trial) -> Trial | None:
    """A plain model's foil with a sloped dielectric, or None if the data reject that too."""
    objective = Objective([with_slope(each) for each in plain.objective.experiments], plain.objective.model)
    problem = LeastSquares(objective, flexible.problem.whiteners)
    point = problem.gauss_newton(objective.x_near(plain.values | flexible.values))
    return (
        fit_from(problem, point.x, flexible.errors) if _is_accepted(problem, point, flexible, SLOPED_REJECTED) else None
    )


def _is_accepted(problem: LeastSquares, point: Point, flexible: Trial, largest_excess: float) -> bool:
    """Whether a simpler model fits nearly as well as the flexible one, with a Df that the latter allows."""
    excess = point.chi_square - flexible.best.chi_square
    if problem.objective.model.name == SPREAD or excess <= ALLOWED_RISE:
        return True
    values, intervals = problem.objective.numbers(point.x), flexible.estimates.intervals
    names = [variable.name for variable in problem.objective.free if variable.kind == "df"]
    is_allowed = all(intervals[name].low.value <= values[name] <= intervals[name].high.value for name in names)
    return excess <= largest_excess and is_allowed


def _lies_as_close(trial: Trial, flexible: Trial) -> bool:
    """Whether a simpler model follows the measured loss about as closely as the flexible one.

    A fault of the measurement, such as a step between an analyser's bands, inflates the errors until
    χ² rejects nothing. A model that is then plainly further off in the overlay is still no equal.
    """
    if not flexible.has_visible_misfit:
        return True
    return bool(np.all(trial.loss_residuals <= LARGEST_RESIDUAL_RATIO * flexible.loss_residuals))


def _smooth_first(trials: Sequence[Trial]) -> list[Trial]:
    """Where smooth copper does as well, any roughness would only stand in for something else."""
    return sorted(trials, key=lambda trial: trial.objective.model.name != SMOOTH.model)

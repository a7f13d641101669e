"""Which model to report: the simplest that the data do not reject.

That is a plain model, which is the stated dielectric with one roughness model, or else the flexible
fit. Between them stands a sloped dielectric with smooth copper, for lines that show no roughness.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.flexible import with_free_foil, with_slope
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.fitting.search.ranking import Trial, fit_from, rank_models
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE, Interval
from roughfit.models.roughness import SMOOTH, SPREAD, RoughnessModel

# The data fix about four more combinations of the flexible model's variables than a plain model has. These are
# the 99.5 % and the 80 % points of χ² for that many: only a model that design tools take gets the benefit of the doubt.
USUAL_REJECTED, UNUSUAL_REJECTED = 14.9, 6.0
# As a share of its width. One true Df in twenty lies outside the flexible interval, but only just.
DF_MARGIN = 0.1
# An rms residual this many times another has a part of its own that is nearly half as large, which an overlay
# shows, unless the whole residual is under this share of the loss.
LARGEST_RESIDUAL_RATIO, SLIGHT_RESIDUAL = 1.1, 0.02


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
    # Where smooth copper ties it comes first, since any roughness would only stand in for something else.
    tied = sorted((trial for trial in plain if trial.ties_with(plain[0])), key=lambda trial: not _is_smooth(trial))
    excess, accepted = {}, []
    for trial in tied:
        problem, point = _under_flexible_errors(trial, flexible)
        excess[trial.objective.model.name] = point.chi_square - flexible.best.chi_square
        if _fits_as_well(problem, point, flexible) and _lies_as_close(trial, flexible):
            accepted.append(trial)

    if accepted and (accepted[0] is tied[0] or not _is_smooth(tied[0])):
        return Choice(accepted, plain, excess)
    if not all(_leaves_shapes_open(each) for each in stated):
        return Choice(tied, plain, excess, is_beaten=min(excess.values()) > USUAL_REJECTED)
    sloped = _with_sloped_dielectric(tied[0], flexible) if _is_smooth(tied[0]) else None
    return Choice([sloped or flexible], plain, excess)


def _is_smooth(trial: Trial) -> bool:
    return trial.objective.model.name == SMOOTH.model


def _leaves_shapes_open(experiment: Experiment) -> bool:
    """Whether the user names no roughness, and no dielectric but the sloped one."""
    shape = experiment.settings.shape
    return with_free_foil(experiment).settings == experiment.settings and (shape.is_sloped or not shape.is_named)


def _under_flexible_errors(trial: Trial, flexible: Trial) -> tuple[LeastSquares, Point]:
    """A model's best fit on the same footing as the flexible one, so that their χ² compare."""
    experiments = [replace(each, lines_differ=True) for each in trial.objective.experiments]
    problem = LeastSquares(Objective(experiments, trial.objective.model), flexible.problem.whiteners)
    return problem, problem.gauss_newton(problem.objective.x_near(trial.values))


def _with_sloped_dielectric(plain: Trial, flexible: Trial) -> Trial | None:
    """A plain model's copper with a sloped dielectric, or None if the data reject that too."""
    objective = Objective([with_slope(each) for each in plain.objective.experiments], plain.objective.model)
    problem = LeastSquares(objective, flexible.problem.whiteners)
    trial = fit_from(problem, objective.x_near(flexible.values | plain.values), flexible.errors)
    return trial if _fits_as_well(problem, trial.best, flexible) and _lies_as_close(trial, flexible) else None


def _fits_as_well(problem: LeastSquares, point: Point, flexible: Trial) -> bool:
    """Whether a simpler model's χ² is near the flexible one's, with a Df that the latter allows."""
    model, excess = problem.objective.model, point.chi_square - flexible.best.chi_square
    if model.name == SPREAD or excess <= ALLOWED_RISE:
        return True
    if excess > (USUAL_REJECTED if model.is_usual else UNUSUAL_REJECTED):
        return False
    values, intervals = problem.objective.numbers(point.x), flexible.estimates.intervals
    names = [variable.name for variable in problem.objective.free if variable.kind == "df"]
    return all(_is_near(values[name], intervals[name]) for name in names)


def _is_near(value: float, interval: Interval) -> bool:
    margin = DF_MARGIN * (interval.high.value - interval.low.value)
    return interval.low.value - margin <= value <= interval.high.value + margin


def _lies_as_close(trial: Trial, flexible: Trial) -> bool:
    """Whether a simpler model follows the measured loss about as closely as the flexible one.

    A fault of the measurement, such as a step between an analyser's bands, inflates the errors until
    χ² rejects nothing. A model that is then plainly further off in the overlay is still no equal.
    """
    if not flexible.has_visible_misfit:
        return True
    allowed = np.maximum(LARGEST_RESIDUAL_RATIO * flexible.loss_residuals, SLIGHT_RESIDUAL)
    return bool(np.all(trial.loss_residuals <= allowed))

"""From a propagation constant and a section to a material model."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.experiment import Curve, Experiment, prepare
from roughfit.fitting.problem.materials import candidate_models
from roughfit.fitting.problem.objective import CouponModel
from roughfit.fitting.problem.variables import ROUGHNESS
from roughfit.fitting.result import Candidate, FittedLine, MaterialFit, Solution
from roughfit.fitting.search.model_extensions import best_trials
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.search.rivals import better_rivals
from roughfit.fitting.uncertainty.budget import uncertainty_budget
from roughfit.fitting.uncertainty.estimates import Estimate, estimate
from roughfit.fitting.uncertainty.quantities import OTHER_LINE, loss_key
from roughfit.fitting.uncertainty.trade import trade_of
from roughfit.fitting.validation.validate import validate
from roughfit.inputs.coupon.settings import MaterialSettings
from roughfit.models.basics import Real
from roughfit.models.line import Materials
from roughfit.models.roughness import RoughnessModel
from roughfit.runtime import one_thread
from roughfit.section.geometry import Section


def fit_materials(
    propagation: Propagation | Sequence[Propagation],
    section: Section,
    settings: MaterialSettings | None = None,
    *,
    deviations: Mapping[str, float] | None = None,
    band: tuple[float, float] | None = None,
) -> MaterialFit:
    """Fit Dk, Df and roughness to the loss and phase of a line, or of both modes of a pair.

    `deviations` gives one standard deviation of any dimension of the section, in its own unit; the
    others take typical ones. `band`, in Hz, is chosen from the data if absent.
    """
    settings = settings or MaterialSettings()
    models = candidate_models(settings)
    modes = [propagation] if isinstance(propagation, Propagation) else propagation
    with one_thread():
        return validate(fit_experiments([prepare(modes, section, settings, deviations or {}, band)], models))


def fit_experiments(experiments: Sequence[Experiment], models: Sequence[RoughnessModel]) -> Solution:
    """Choose among the roughness models, and give the winner's parameters intervals that cover its equals."""
    trials = best_trials(experiments, models)
    winner = trials[0]
    tied = [trial for trial in trials if trial.ties_with(winner)]
    rivals = better_rivals(winner)
    parameters = _covering(trial.estimates.parameters for trial in (*tied, *rivals))
    fit = MaterialFit(
        roughness_model=winner.objective.model.name,
        reference_frequency=winner.objective.coupons[0].material.reference_frequency,
        parameters=parameters,
        derived=_covering(trial.estimates.derived for trial in tied),
        candidates=tuple(_candidate(trial, winner) for trial in trials),
        lines=_fitted_lines(tied),
        budget=uncertainty_budget(winner, parameters),
    )
    return Solution(fit, winner, _candidate(rivals[0], rivals[0]) if rivals else None)


def _covering(by_model: Iterable[dict[str, Estimate]]) -> dict[str, Estimate]:
    """The first model's estimates, with intervals that cover the others' too."""
    own, *others = by_model
    covering = dict(own)
    for other in others:
        for name in own.keys() & other.keys():
            # One model's roughness parameters say nothing of another's, even where they share a name.
            if own[name].group != ROUGHNESS:
                covering[name] = covering[name].widened(other[name])
    return covering


def _candidate(trial: Trial, winner: Trial) -> Candidate:
    name, behind = trial.objective.model.name, trial.behind(winner)
    if trial.ties_with(winner):
        return Candidate(name, behind, True, trial.estimates.parameters, trade_of(trial), trial.result)
    # A model that the data reject is not worth a profile, so its intervals are the linear ones.
    linear = estimate(trial.problem, trial.best, {}, trial.best.x)
    return Candidate(name, behind, False, linear.parameters, None, trial.result)


def _fitted_lines(tied: Sequence[Trial]) -> tuple[FittedLine, ...]:
    """The first trial's lines, with bounds that cover all of the trials."""
    winner = tied[0]
    values, errors, lines = winner.objective.numbers(winner.reported_x), iter(winner.errors), []
    for index, coupon in enumerate(winner.objective.coupons):
        plausible = tuple(each for trial in tied for each in _plausible(trial, trial.objective.coupons[index]))
        for curve in coupon.experiment.curves:
            line = FittedLine(
                experiment=coupon.experiment,
                curve=curve,
                materials=coupon.material.materials(values),
                shifts={name: float(shift) for name, shift in coupon.shifts(values).items()},
                loss_errors=next(errors).loss,
                probe_bounds=_loss_bounds(tied, coupon.experiment.scope, curve),
                plausible=plausible,
            )
            lines.append(line)
    return tuple(lines)


def _loss_bounds(trials: Sequence[Trial], scope: str, curve: Curve) -> Real:
    """The least and the greatest loss at each of a curve's probes."""
    keys = [loss_key(scope, curve.measured.mode, probe) for probe in range(len(curve.probes.nominal.frequency))]
    low = [min(trial.estimates.intervals[key].low.value for trial in trials) for key in keys]
    high = [max(trial.estimates.intervals[key].high.value for trial in trials) for key in keys]
    return np.array([low, high])


def _plausible(trial: Trial, coupon: CouponModel) -> list[Materials]:
    """The coupon's materials at the ends of each parameter's interval, and of other lines' loss."""
    ends = [
        end.x
        for name, interval in trial.estimates.intervals.items()
        if name in coupon.material.variables or name.startswith(coupon.experiment.scope + OTHER_LINE)
        for end in (interval.low, interval.high)
    ]
    return [coupon.material.materials(trial.objective.numbers(x)) for x in np.unique(ends, axis=0)]

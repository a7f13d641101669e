"""From a propagation constant and a section to a material model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from roughfit.extraction.gamma.gms import Lines
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.experiment import Curve, Experiment, prepare
from roughfit.fitting.problem.materials import candidate_models
from roughfit.fitting.problem.variables import ROUGHNESS
from roughfit.fitting.result import Candidate, FittedLine, MaterialFit
from roughfit.fitting.search.model_extensions import best_trials
from roughfit.fitting.search.ranking import TIE_MARGIN, Trial
from roughfit.fitting.search.rivals import better_rivals
from roughfit.fitting.uncertainty.budget import uncertainty_budget
from roughfit.fitting.uncertainty.estimates import OTHER_LINE, Estimate, estimate, loss_key
from roughfit.fitting.uncertainty.trade import trade_of
from roughfit.fitting.validation.held_out import validate
from roughfit.fitting.validation.verdict import fit_notices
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
        return fit_experiments([prepare(modes, section, settings, deviations or {}, band)], models)


def fit_experiments(
    experiments: Sequence[Experiment], models: Sequence[RoughnessModel], lines: Sequence[Lines | None] = ()
) -> MaterialFit:
    """`lines` are each experiment's measurements, for the check that leaves one of them out."""
    trials = best_trials(experiments, models)
    winner = trials[0]
    tied = [trial for trial in trials if trial.behind(winner) < TIE_MARGIN]
    parameters = reduce(_widened, (trial.findings.parameters for trial in tied))
    rivals = better_rivals(winner)
    parameters = reduce(_widened, (trial.findings.parameters for trial in rivals), parameters)
    fitted = fitted_lines(tied)
    fit = MaterialFit(
        roughness_model=winner.objective.model.name,
        reference_frequency=winner.objective.parts[0].material.reference_frequency,
        parameters=parameters,
        derived=reduce(_widened, (trial.findings.derived for trial in tied)),
        candidates=tuple(_candidate(trial, winner) for trial in trials),
        lines=fitted,
        budget=uncertainty_budget(winner, parameters),
        validation=validate(winner, fitted, lines),
    )
    return replace(fit, notices=fit_notices(fit, _candidate(rivals[0], rivals[0]) if rivals else None))


def fitted_lines(tied: Sequence[Trial]) -> tuple[FittedLine, ...]:
    """The first trial's lines, with bounds that cover all of them."""
    winner = tied[0]
    values = {name: float(value) for name, value in winner.objective.values(winner.shown).items()}
    loss_errors = iter(winner.errors[::2])
    return tuple(
        FittedLine(
            part.experiment,
            curve,
            part.material.materials(values),
            {name: float(shift) for name, shift in part.shifts(values).items()},
            next(loss_errors),
            _loss_bounds(tied, part.experiment.scope, curve),
            tuple(each for trial in tied for each in _plausible(trial, index)),
        )
        for index, part in enumerate(winner.objective.parts)
        for curve in part.experiment.curves
    )


def _loss_bounds(tied: Sequence[Trial], scope: str, curve: Curve) -> Real:
    keys = [loss_key(scope, curve.measured.mode, k) for k in range(len(curve.probes.nominal.frequency))]
    ranges = np.array([[trial.findings.region.ranges[key] for key in keys] for trial in tied])
    return np.array([ranges[..., 0].min(axis=0), ranges[..., 1].max(axis=0)])


def _plausible(trial: Trial, index: int) -> list[Materials]:
    part, ends = trial.objective.parts[index], trial.findings.region.ends
    names = [
        name for name in ends if name.startswith(part.experiment.scope + OTHER_LINE) or name in part.material.variables
    ]
    places = np.unique(np.vstack([ends[name] for name in names]), axis=0)
    return [part.material.materials({k: float(v) for k, v in trial.objective.values(x).items()}) for x in places]


def _candidate(trial: Trial, winner: Trial) -> Candidate:
    behind, name = trial.behind(winner), trial.objective.model.name
    if behind < TIE_MARGIN:
        return Candidate(name, behind, True, trial.findings.parameters, trade_of(trial))
    return Candidate(name, behind, False, estimate(trial.search, trial.best, {}, trial.best.x).parameters)


def _widened(own: dict[str, Estimate], other: dict[str, Estimate]) -> dict[str, Estimate]:
    """One model's roughness parameters say nothing of another's, even where they share a name."""
    return {
        name: each.widened(other[name]) if name in other and each.group != ROUGHNESS else each
        for name, each in own.items()
    }

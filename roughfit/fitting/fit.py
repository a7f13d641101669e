"""From a propagation constant and a section to a material model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

from threadpoolctl import threadpool_limits

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.estimates import Estimate
from roughfit.fitting.experiment import Experiment, prepare
from roughfit.fitting.freedoms import best_trials
from roughfit.fitting.materials import candidate_models
from roughfit.fitting.ranking import TIE_MARGIN, Trial
from roughfit.fitting.result import Candidate, FittedLine, MaterialFit
from roughfit.fitting.variables import ROUGHNESS
from roughfit.fitting.verdict import fit_notices
from roughfit.inputs.settings import MaterialSettings
from roughfit.models.roughness import RoughnessModel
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
    # The matrices are small enough that threads only get in each other's way.
    with threadpool_limits(1):
        return fit_experiments([prepare(modes, section, settings, deviations or {}, band)], models)


def fit_experiments(experiments: Sequence[Experiment], models: Sequence[RoughnessModel]) -> MaterialFit:
    trials = best_trials(experiments, models)
    winner = trials[0]
    tied = [trial for trial in trials if trial.behind(winner) < TIE_MARGIN]
    fit = MaterialFit(
        roughness_model=winner.objective.model.name,
        reference_frequency=winner.objective.parts[0].material.reference_frequency,
        parameters=reduce(_widened, (trial.estimates[0] for trial in tied)),
        derived=reduce(_widened, (trial.estimates[1] for trial in tied)),
        candidates=tuple(_candidate(trial, winner) for trial in trials),
        lines=fitted_lines(winner),
    )
    return replace(fit, notices=fit_notices(fit))


def fitted_lines(trial: Trial) -> tuple[FittedLine, ...]:
    values = {name: float(value) for name, value in trial.objective.values(trial.best.x).items()}
    loss_errors = iter(trial.errors[::2])
    return tuple(
        FittedLine(
            part.experiment,
            curve,
            part.material.materials(values),
            {name: float(shift) for name, shift in part.shifts(values).items()},
            next(loss_errors),
        )
        for part in trial.objective.parts
        for curve in part.experiment.curves
    )


def _candidate(trial: Trial, winner: Trial) -> Candidate:
    behind = trial.behind(winner)
    return Candidate(trial.objective.model.name, behind, behind < TIE_MARGIN, trial.estimates[0])


def _widened(own: dict[str, Estimate], other: dict[str, Estimate]) -> dict[str, Estimate]:
    """One model's roughness parameters say nothing of another's, even where they share a name."""
    return {
        name: each.widened(other[name]) if name in other and each.group != ROUGHNESS else each
        for name, each in own.items()
    }

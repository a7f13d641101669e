"""From a propagation constant and a section to a material model."""

from collections.abc import Mapping, Sequence

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.lines import fitted_lines
from roughfit.fitting.problem.experiment import Experiment, prepare
from roughfit.fitting.problem.materials import candidate_models
from roughfit.fitting.result import Candidate, MaterialFit, Solution
from roughfit.fitting.search.choice import Choice, choose_model
from roughfit.fitting.search.flexible import fit_flexible
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.search.rivals import better_rivals
from roughfit.fitting.uncertainty.budget import uncertainty_budget
from roughfit.fitting.uncertainty.covering import covering_estimates
from roughfit.fitting.uncertainty.estimates import estimate
from roughfit.fitting.uncertainty.narrowing import narrowings
from roughfit.fitting.uncertainty.trade import trade_of
from roughfit.fitting.validation.validate import validate
from roughfit.inputs.coupon.settings import MaterialSettings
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
    """Report the simplest model that the data do not reject, with intervals that cover every plausible shape."""
    flexible, impedances = fit_flexible(experiments)
    choice = choose_model(experiments, models, flexible)
    reported, first = choice.reported, choice.reported.objective.experiments[0]
    rivals = better_rivals(reported) if choice.is_beaten else []
    parameters, derived = covering_estimates(choice, rivals, flexible)
    df_name = first.sharing.dielectric_prefix + "df"
    df = parameters.get(df_name)
    fit = MaterialFit(
        roughness_model=reported.objective.model.name,
        dielectric_model=first.settings.shape.name,
        reference_frequency=reported.objective.coupons[0].material.reference_frequency,
        parameters=parameters,
        derived=derived,
        candidates=_candidates(choice),
        lines=fitted_lines([*choice.accepted, *rivals], flexible, impedances),
        budget=uncertainty_budget(reported, parameters),
        trade=trade_of(flexible),
        narrowings=narrowings(flexible, df_name, (df.high - df.low) / 2) if df else (),
    )
    rival = _candidate(rivals[0] if rivals else flexible, 0.0, is_tied=True) if choice.is_beaten else None
    return Solution(fit, reported, flexible, rival)


def _candidates(choice: Choice) -> tuple[Candidate, ...]:
    """The accepted models, the reported one first, and then the other plain ones."""
    best = min(choice.accepted, key=lambda trial: trial.score)
    accepted = [_candidate(trial, trial.behind(best), is_tied=True) for trial in choice.accepted]
    others = [trial for trial in choice.plain if not any(trial is each for each in choice.accepted)]
    # The plain models were ranked under errors of their own, so how far the best lags is added to each.
    lag = max(min(choice.excess.values()), 0.0) if len(others) == len(choice.plain) else 0.0
    rejected = []
    for trial in others:
        behind = max(lag + trial.behind(choice.plain[0]), choice.excess.get(trial.objective.model.name, 0.0))
        rejected.append(_candidate(trial, behind, is_tied=False))
    return (*accepted, *sorted(rejected, key=lambda candidate: candidate.behind))


def _candidate(trial: Trial, behind: float, is_tied: bool) -> Candidate:
    # A model that the data reject is not worth a profile, so its intervals are the linear ones.
    estimates = trial.estimates if is_tied else estimate(trial.problem, trial.best, {}, trial.best.x)
    return Candidate(
        model=trial.objective.model.name,
        behind=behind,
        tied=is_tied,
        parameters=estimates.parameters,
        trade=trade_of(trial) if is_tied else None,
        lmfit_result=trial.result,
        dielectric_model=trial.objective.experiments[0].settings.shape.name,
    )

"""From a propagation constant and a section to a material model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

from threadpoolctl import threadpool_limits

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.estimates import Estimate
from roughfit.fitting.experiment import prepare
from roughfit.fitting.ranking import TIE_MARGIN, rank_models
from roughfit.fitting.result import Candidate, FittedLine, MaterialFit
from roughfit.fitting.variables import DF, DK
from roughfit.fitting.verdict import fit_notices
from roughfit.inputs.settings import AUTO, MaterialSettings
from roughfit.models.line import LAYERS
from roughfit.models.roughness import MODELS, RoughnessModel, find_model
from roughfit.problems import InputError, suggestion
from roughfit.section.geometry import Section


def fit_materials(
    propagation: Propagation,
    section: Section,
    settings: MaterialSettings | None = None,
    *,
    deviations: Mapping[str, float] | None = None,
    band: tuple[float, float] | None = None,
) -> MaterialFit:
    """Fit Dk, Df and roughness to loss and phase together.

    `deviations` gives one standard deviation of any dimension of the section, in its own unit; the
    others take typical ones. `band`, in Hz, is chosen from the data if absent.
    """
    settings = settings or MaterialSettings()
    models = candidate_models(settings)
    # The matrices are small enough that threads only get in each other's way.
    with threadpool_limits(1):
        experiment = prepare(propagation, section, settings, deviations or {}, band)
        trials = rank_models(experiment, models)
        winner = trials[0]
        candidates = tuple(
            Candidate(
                t.objective.model.name,
                t.score - winner.score,
                t.score - winner.score < TIE_MARGIN,
                t.estimates[0],
            )
            for t in trials
        )
    tied = [trial.estimates for trial, candidate in zip(trials, candidates, strict=True) if candidate.tied]
    objective = winner.objective
    values = {name: float(value) for name, value in objective.values(winner.best.x).items()}
    shifts = {variable.name: values[variable.name] for variable in experiment.tolerances}
    fit = MaterialFit(
        roughness_model=objective.model.name,
        reference_frequency=objective.material.reference_frequency,
        parameters=reduce(_widened, (parameters for parameters, _ in tied)),
        derived=reduce(_widened, (derived for _, derived in tied)),
        candidates=candidates,
        line=FittedLine(objective.experiment, objective.material.materials(values), shifts, winner.errors[0]),
    )
    return replace(fit, notices=fit_notices(fit))


def candidate_models(settings: MaterialSettings) -> list[RoughnessModel]:
    """The models to try: the one named, or all that have the roughness parameters that were set."""
    dielectric = [f"{place}{p.key}" for place in ("", *(f"{layer}." for layer in LAYERS)) for p in (DK, DF)]
    given = [key for key in settings.parameters if key not in dielectric]
    models = list(MODELS.values()) if settings.model == AUTO else [find_model(settings.model)]
    known = [parameter.key for model in models for parameter in model.parameters]
    for key in given:
        if key not in known:
            owner = "any model" if settings.model == AUTO else f"the {settings.model} model"
            raise InputError(f"'{key}' is not a parameter of {owner}. {suggestion(key, ['dk', 'df', *known])}")
    models = [model for model in models if {*given} <= {parameter.key for parameter in model.parameters}]
    if not models:
        raise InputError(f"no roughness model has all of {', '.join(given)}. Name the model and keep its own.")
    return models


def _widened(own: dict[str, Estimate], other: dict[str, Estimate]) -> dict[str, Estimate]:
    return {name: each.widened(other[name]) if name in other else each for name, each in own.items()}

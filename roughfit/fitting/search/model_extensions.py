"""Freedoms that a fit takes only where the data can bear them or call for them.

Each is first forecast in the linear approximation, and only then fitted in full.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.ranking import Trial, rank_models
from roughfit.fitting.search.scan import Point, Search
from roughfit.fitting.uncertainty.error_model import ErrorModel, refined
from roughfit.models.basics import Real
from roughfit.models.roughness import SPIKE_HEIGHT, RoughnessModel

# The largest standard deviations worth fitting: of the difference in Dk, and of a spike height in µm.
LAYERS_TOLD_APART = 0.1
SPIKES_TOLD_APART = 0.5
# The fall in χ² that shows two layers to differ when the user did not say so.
LAYERS_DIFFER = 9.0
# The share of the misfit that loose tolerances may leave: in the forecast, and in the fit itself.
PROMISING, CONVINCING = 0.6, 0.3


def best_trials(experiments: Sequence[Experiment], models: Sequence[RoughnessModel]) -> list[Trial]:
    """Every model's fit, best first."""
    trials = rank_models(experiments, models)
    for freedom in (_with_spikes, _with_layers_apart, _with_loose_section):
        trials = freedom(trials[0], models) or trials
    return trials


def _with_spikes(best: Trial, models: Sequence[RoughnessModel]) -> list[Trial] | None:
    """The capacitance of spikes looks like a higher Dk, unless Dk is known or the lines differ enough."""
    experiments = [replace(each, sharing=replace(each.sharing, fit_spikes=True)) for each in best.objective.experiments]
    if not any(name.endswith(SPIKE_HEIGHT.key) for name in best.objective.variables):
        return None
    search, point = _forecast(best, experiments)
    spikes = [k for k, v in enumerate(search.objective.free) if v.name.endswith(SPIKE_HEIGHT.key) and not v.deviation]
    if not spikes:
        return None
    if any(v.name.endswith("dk") and v.deviation is None for v in search.objective.free):
        search, point = _settled(search, point, best.errors)
        if np.sqrt(search.covariance(point).diagonal()[spikes].max()) > SPIKES_TOLD_APART:
            return None
    return rank_models(experiments, models)


def _with_layers_apart(best: Trial, models: Sequence[RoughnessModel]) -> list[Trial] | None:
    """Two modes, or two sections, weigh the core and the prepreg differently."""
    before = best.objective.experiments
    if sum(len(each.curves) for each in before if each.section.is_stripline) < 2:
        return None
    experiments = [replace(each, sharing=replace(each.sharing, apart=("dk",))) for each in before]
    search, point = _forecast(best, experiments)
    names = [variable.name for variable in search.objective.free]
    if len(names) == len(best.objective.free) or not {"above.dk", "below.dk"} <= {*names}:
        return None
    direction: Real = np.subtract(
        [name == "above.dk" for name in names], [name == "below.dk" for name in names], dtype=float
    )
    is_stated = any({"above.dk", "below.dk"} <= each.settings.parameters.keys() for each in before)
    search, point = _settled(search, point, best.errors)
    covariance = search.covariance(point)
    deviation = np.sqrt(direction @ covariance @ direction)
    if deviation > LAYERS_TOLD_APART or not (is_stated or (direction @ point.x / deviation) ** 2 > LAYERS_DIFFER):
        return None
    # The modes differ so little that the fields must be solved at the Dk that each layer turns out to have.
    for _ in range(2):
        values = search.objective.values(point.x)
        dielectrics = [part.material.materials(values).dielectrics for part in search.objective.parts]
        experiments = [
            each.solved_at({layer: round(float(own.dk), 2) for layer, own in layers.items()})
            for each, layers in zip(experiments, dielectrics, strict=True)
        ]
        search = Search(Objective(experiments, search.objective.model), search.whiteners)
        point = search.settled(point.x, [])
    return rank_models(experiments, models)


def _with_loose_section(best: Trial, models: Sequence[RoughnessModel]) -> list[Trial] | None:
    """A section that is wrong by far more than its tolerances would pass for misfit, and bias Df."""
    misfit = misfit_size(best.errors)
    if misfit <= 1:
        return None
    experiments = [replace(each, is_loosened=True) for each in best.objective.experiments]
    search, point = _forecast(best, experiments)
    if misfit_size(refined(best.errors, search.objective, point.x)) > PROMISING * misfit:
        return None
    trials = rank_models(experiments, models)
    return trials if misfit_size(trials[0].errors) < CONVINCING * misfit else None


def misfit_size(errors: Sequence[ErrorModel]) -> float:
    """The largest standard deviation of the misfit, in units of that of noise and drift."""
    return max(float(np.sqrt(e.misfit.sum() / (e.noise.sum() + e.drift.trace()))) for e in errors)


def _forecast(best: Trial, experiments: Sequence[Experiment]) -> tuple[Search, Point]:
    search = Search(Objective(experiments, best.objective.model), best.search.whiteners)
    return search, search.point(search.objective.x_near(best.objective.values(best.best.x)))


def _settled(search: Search, point: Point, errors: list[ErrorModel]) -> tuple[Search, Point]:
    """What the new freedom explains had passed for misfit, which would hide how well it is known."""
    for _ in range(2):
        errors = refined(errors, search.objective, search.settled(point.x, []).x)
        search = Search(search.objective, [error.whitener for error in errors])
        point = search.settled(point.x, [])
    return search, point

"""Parameters that a fit adds only where the data can fix them or call for them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.fitting.search.ranking import Trial, fit_alone
from roughfit.fitting.uncertainty.error_sizes import relative_misfit, sized_errors
from roughfit.models.roughness import SPIKE_HEIGHT

# The largest standard deviations worth fitting: of the difference in Dk, and of a spike height in µm.
LAYERS_TOLD_APART = 0.1
SPIKES_TOLD_APART = 0.5
# The fall in χ² that shows two layers to differ when the user did not say so: three standard deviations.
LAYERS_DIFFER = 9.0
# The layers' Dk move a little once the fields are solved at them, and next to nothing after that.
FIELD_SOLVE_ROUNDS = 2
# The share of the misfit that loose tolerances may leave: in the linear prediction, and in the fit itself.
PROMISING, CONVINCING = 0.6, 0.3


def with_extensions(trial: Trial) -> Trial:
    """The trial, fitted again with each extension that the data support."""
    for extend in (_with_spikes, _with_layers_apart):
        if extended := extend(trial):
            trial = _refitted(trial, extended)
    if loosened := _with_loose_section(trial):
        loose = _refitted(trial, loosened)
        if relative_misfit(loose.errors) < CONVINCING * relative_misfit(trial.errors):
            return loose
    return trial


def _with_spikes(best: Trial) -> list[Experiment] | None:
    """The capacitance of spikes looks like a higher Dk, unless Dk is known or the lines differ enough."""
    if not any(variable.kind == SPIKE_HEIGHT.key for variable in best.objective.variables.values()):
        return None
    experiments = [replace(each, sharing=replace(each.sharing, fit_spikes=True)) for each in best.objective.experiments]
    objective = Objective(experiments, best.objective.model)
    spikes = [k for k, each in enumerate(objective.free) if each.kind == SPIKE_HEIGHT.key and not each.has_prior]
    if not spikes:
        return None
    if any(variable.kind == "dk" and not variable.has_prior for variable in objective.free):
        trial = _refitted(best, experiments)
        if np.sqrt(trial.problem.covariance(trial.best).diagonal()[spikes].max()) > SPIKES_TOLD_APART:
            return None
    return experiments


def _with_layers_apart(best: Trial) -> list[Experiment] | None:
    """Two modes, or two sections, weigh the core and the prepreg differently, and so may give each its Dk."""
    before = best.objective.experiments
    if sum(len(each.curves) for each in before if each.section.is_stripline) < 2:
        return None
    experiments = [replace(each, sharing=replace(each.sharing, apart=("dk",))) for each in before]
    objective = Objective(experiments, best.objective.model)
    names = [variable.name for variable in objective.free]
    if len(names) == len(best.objective.free) or not {"above.dk", "below.dk"} <= set(names):
        return None

    trial = _refitted(best, experiments)
    problem, point = trial.problem, trial.best
    above_less_below = np.zeros(len(names))
    above_less_below[names.index("above.dk")], above_less_below[names.index("below.dk")] = 1, -1
    deviation = np.sqrt(above_less_below @ problem.covariance(point) @ above_less_below)
    is_stated = any({"above.dk", "below.dk"} <= each.settings.parameters.keys() for each in before)
    is_shown = (above_less_below @ point.x / deviation) ** 2 > LAYERS_DIFFER
    if deviation > LAYERS_TOLD_APART or not (is_stated or is_shown):
        return None
    return _solved_at_fitted_dk(problem, point)


def _solved_at_fitted_dk(problem: LeastSquares, point: Point) -> list[Experiment]:
    """The modes differ so little that the fields must be solved at the Dk that each layer turns out to have."""
    for _ in range(FIELD_SOLVE_ROUNDS):
        values, experiments = problem.objective.numbers(point.x), []
        for coupon in problem.objective.coupons:
            layers = coupon.material.materials(values).dielectrics
            experiments.append(coupon.experiment.solved_at({k: round(float(v.dk), 2) for k, v in layers.items()}))
        problem = LeastSquares(Objective(experiments, problem.objective.model), problem.whiteners)
        point = problem.gauss_newton(point.x)
    return experiments


def _with_loose_section(best: Trial) -> list[Experiment] | None:
    """A section that is wrong by far more than its tolerances would pass for misfit, and bias Df."""
    misfit = relative_misfit(best.errors)
    if misfit <= 1:
        return None
    experiments = [replace(each, is_loosened=True) for each in best.objective.experiments]
    objective = Objective(experiments, best.objective.model)
    predicted = sized_errors(best.errors, objective, objective.x_near(best.values))
    return experiments if relative_misfit(predicted) <= PROMISING * misfit else None


def _refitted(trial: Trial, experiments: Sequence[Experiment]) -> Trial:
    """The fit of extended experiments, with the errors sized again.

    What the new parameters explain had passed for misfit, which would hide how well they are known.
    """
    return fit_alone(Objective(experiments, trial.objective.model), near=trial)

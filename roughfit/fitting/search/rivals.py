"""A check on a roughness model that the user named or held: Df absorbs a wrong one, and looks sure all the same."""

from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.flexible import with_free_foil
from roughfit.fitting.search.least_squares import LeastSquares
from roughfit.fitting.search.ranking import Trial, coarse_fit, rank_objectives
from roughfit.fitting.uncertainty.error_sizes import relative_misfit
from roughfit.models.roughness import MODELS

RIVALS = ("huray", "modified-hammerstad")
# In units of the noise. Below it the named model's errors are not inflated, so a coarse fit under them is a fair test.
SLIGHT_MISFIT = 0.5


def better_rivals(named: Trial) -> list[Trial]:
    """The usual models, left free, that fit clearly better than the user's. Best first."""
    stated = named.objective.experiments
    freed = [with_free_foil(each) for each in stated]
    if all(before.settings == after.settings for before, after in zip(stated, freed, strict=True)):
        return []
    rivals = [Objective(freed, MODELS[name]) for name in RIVALS]
    rivals = [each for each in rivals if (each.model, each.free) != (named.objective.model, named.objective.free)]
    if relative_misfit(named.errors) < SLIGHT_MISFIT and not any(_is_promising(each, named) for each in rivals):
        return []
    trials = rank_objectives([named.objective, *rivals])
    tied = [trial for trial in trials if trial.ties_with(trials[0])]
    return [] if any(trial.objective is named.objective for trial in tied) else tied


def _is_promising(rival: Objective, named: Trial) -> bool:
    return coarse_fit(LeastSquares(rival, named.problem.whiteners)).chi_square < named.best.chi_square

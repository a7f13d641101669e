"""A check on a roughness model that the user named or held: Df absorbs a wrong one, and looks sure all the same."""

from dataclasses import replace

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.objective import Objective
from roughfit.fitting.search.model_extensions import misfit_size
from roughfit.fitting.search.ranking import TIE_MARGIN, Trial, rank_objectives
from roughfit.fitting.search.scan import Search
from roughfit.inputs.coupon.settings import AUTO
from roughfit.models.roughness import MODELS, SPIKE_HEIGHT

RIVALS = ("huray", "modified-hammerstad")
# In units of the noise. Below it the named model's errors are not inflated, so a rough fit under them is a fair test.
SLIGHT_MISFIT = 0.5


def better_rivals(named: Trial) -> list[Trial]:
    """The usual models, left free, that fit clearly better than the user's. Best first."""
    stated = named.objective.experiments
    freed = [_freed(each) for each in stated]
    if all(a.settings == b.settings for a, b in zip(stated, freed, strict=True)):
        return []
    rivals = [Objective(freed, MODELS[name]) for name in RIVALS]
    rivals = [each for each in rivals if (each.model, each.free) != (named.objective.model, named.objective.free)]
    if misfit_size(named.errors) < SLIGHT_MISFIT and not any(_is_promising(each, named) for each in rivals):
        return []
    trials = rank_objectives([named.objective, *rivals])
    own = next(trial for trial in trials if trial.objective is named.objective)
    if own.behind(trials[0]) < TIE_MARGIN:
        return []
    return [trial for trial in trials if trial.behind(trials[0]) < TIE_MARGIN]


def _is_promising(rival: Objective, named: Trial) -> bool:
    rough, _ = Search(rival, named.search.whiteners).best(None, is_rough=True)
    return rough.chi_square < named.best.chi_square


def _freed(experiment: Experiment) -> Experiment:
    """With what the user says of the dielectric and the plating, and nothing of the foil."""
    settings = experiment.settings
    kept = {
        name: setting
        for name, setting in settings.parameters.items()
        if name.rpartition(".")[2] in ("dk", "df", SPIKE_HEIGHT.key) or name.rpartition(".")[0] in settings.finish
    }
    return replace(experiment, settings=replace(settings, model=AUTO, parameters=kept, table=None, surfaces={}))

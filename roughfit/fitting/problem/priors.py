"""What is known before the measurement, as Gaussian priors that are linear in the optimizer's variables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roughfit.fitting.problem.experiment import Experiment
from roughfit.fitting.problem.variables import NUISANCE, Variable
from roughfit.models.basics import Real

# The subject of a prior that the user put on a material parameter.
STATED = "stated"


@dataclass(frozen=True)
class Priors:
    """One row a prior, in standard deviations. `subjects` says what each is about, such as "width" or `STATED`."""

    matrix: Real
    targets: Real
    subjects: tuple[str, ...]

    def residual(self, x: Real) -> Real:
        """How many standard deviations `x` is from each prior."""
        return self.matrix @ x - self.targets


def gather_priors(free: Sequence[Variable], experiments: Sequence[Experiment]) -> Priors:
    """The prior of each variable that has one, then each experiment's constraints."""
    rows, targets, subjects = [], [], []
    for index, variable in enumerate(free):
        if variable.deviation:
            row = np.zeros(len(free))
            row[index] = 1 / (variable.deviation * variable.scaled_slope(variable.start))
            rows.append(row)
            targets.append(row[index] * variable.scaled(variable.start))
            subjects.append(variable.kind if variable.group == NUISANCE else STATED)
    for experiment in experiments:
        for constraint in experiment.constraints:
            slopes = {experiment.scope + name: slope for name, slope in constraint.slopes.items()}
            rows.append(np.array([slopes.get(each.name, 0) * each.scale for each in free]) / constraint.deviation)
            targets.append(constraint.target / constraint.deviation)
            subjects.append(constraint.name)
    return Priors(np.reshape(rows, (len(rows), len(free))), np.array(targets), tuple(subjects))

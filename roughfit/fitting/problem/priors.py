"""What is known before the measurement, as Gaussian priors that are linear in the optimizer's variables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roughfit.fitting.problem.constraints import Constraint
from roughfit.fitting.problem.variables import NUISANCE, SHAPE, Variable
from roughfit.models.basics import Real, Value

# The subject of a prior that the user put on a material parameter.
STATED = "stated"
# The subject of one that only keeps the flexible model's shapes plausible.
SHAPES = "shapes"
# Nothing in one section's data keeps Df from 0 once the foil may take any shape, and every slope is then free.
# So a Df of 0 counts as this many standard deviations, falling by e with each step of `LEAST_DF`.
NO_LOSS_DEVIATIONS, LEAST_DF = 2.5, 7e-4


@dataclass(frozen=True)
class Priors:
    """One row a prior, in standard deviations. `subjects` says what each is about, such as "width" or `STATED`."""

    matrix: Real
    targets: Real
    subjects: tuple[str, ...]

    def residual(self, x: Real) -> Real:
        """How many standard deviations `x` is from each prior."""
        return self.matrix @ x - self.targets


def gather_priors(free: Sequence[Variable], constraints: Sequence[Constraint]) -> Priors:
    """The prior of each variable that has one, then the constraints, which tie several together."""
    rows, targets, subjects = [], [], []
    for index, variable in enumerate(free):
        if variable.deviation:
            row = np.zeros(len(free))
            row[index] = 1 / (variable.deviation * variable.scaled_slope(variable.start))
            rows.append(row)
            targets.append(row[index] * variable.scaled(variable.start))
            subjects.append(_subject(variable))
    for constraint in constraints:
        rows.append(
            np.array([constraint.slopes.get(each.name, 0) * each.scale for each in free]) / constraint.deviation
        )
        targets.append(constraint.target / constraint.deviation)
        subjects.append(constraint.name)
    return Priors(np.reshape(rows, (len(rows), len(free))), np.array(targets), tuple(subjects))


def _subject(variable: Variable) -> str:
    if variable.group == NUISANCE:
        return variable.kind
    return SHAPES if variable.group == SHAPE or variable.kind == "df_exponent" else STATED


def no_loss_residual(df: Value) -> Real:
    """How implausibly low a laminate's Df is, in standard deviations. It is next to 0 from 0.002 up."""
    return NO_LOSS_DEVIATIONS * np.exp(-np.asarray(df) / LEAST_DF)

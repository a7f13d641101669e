"""A model's fit by lmfit, on parameters with the names and units of result.json."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import lmfit
import numpy as np

from roughfit.fitting.problem.variables import Variable
from roughfit.fitting.search.least_squares import LeastSquares, Point
from roughfit.models.basics import Real

# χ² is of the order of 100, so this stops a fit within a thirtieth of a standard deviation.
CHI_SQUARE_TOLERANCE = 1e-5
# A fit from the scan's start takes under ten. One that crawls along a flat valley gains nothing by more.
MOST_EVALUATIONS = 40


@dataclass(frozen=True)
class Minimum:
    """lmfit's result, and the same minimum in the optimizer's own variables."""

    point: Point
    result: lmfit.minimizer.MinimizerResult


def minimize(problem: LeastSquares, start: Real) -> Minimum:
    """The minimum of χ² nearest to `start`, over all free variables."""
    model = NamedModel(problem)
    result = lmfit.minimize(
        model.residual,
        model.parameters(start),
        method="least_squares",
        jac=model.jacobian,
        x_scale="jac",
        ftol=CHI_SQUARE_TOLERANCE,
        max_nfev=MOST_EVALUATIONS,
        scale_covar=False,
    )
    # The call's arguments hold the whole problem, which would travel with every copy of the result.
    del result.call_kws["jac"]
    return Minimum(model.point(result.params), result)


class NamedModel:
    """Translates between lmfit's parameters and `x`."""

    def __init__(self, problem: LeastSquares) -> None:
        self._problem = problem
        self._variables = dict(zip(_identifiers(problem.objective.free), problem.objective.free, strict=True))
        self._last: Point | None = None

    def parameters(self, x: Real) -> lmfit.Parameters:
        parameters, values = lmfit.Parameters(), self._problem.objective.numbers(x)
        for name, variable in self._variables.items():
            size = variable.unit.size
            parameters.add(name, values[variable.name] / size, min=variable.low / size, max=variable.high / size)
        return parameters

    def point(self, parameters: lmfit.Parameters) -> Point:
        """The residual and the Jacobian come from one evaluation, which is kept since lmfit asks for each in turn."""
        x = np.array([each.scaled(parameters[name].value * each.unit.size) for name, each in self._variables.items()])
        x = self._problem.objective.clipped(x)
        if self._last is None or not np.array_equal(x, self._last.x):
            self._last = self._problem.point(x)
        return self._last

    def residual(self, parameters: lmfit.Parameters) -> Real:
        return self.point(parameters).residual

    def jacobian(self, parameters: lmfit.Parameters) -> Real:
        slopes = [
            each.scaled_slope(parameters[name].value * each.unit.size) * each.unit.size
            for name, each in self._variables.items()
        ]
        return self.point(parameters).jacobian * slopes


def _identifiers(variables: Sequence[Variable]) -> list[str]:
    """Each key as the identifier that lmfit needs, such as "above_dk". A coupon's label may be any text."""
    names: list[str] = []
    for variable in variables:
        name = re.sub(r"\W", "_", variable.key, flags=re.ASCII)
        while name[0].isdigit() or name in names:
            name = "_" + name
        names.append(name)
    return names

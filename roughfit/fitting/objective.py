"""What a fit minimizes: whitened errors of loss and phase, and the pull of each tolerance."""

from collections.abc import Mapping, Sequence

import numpy as np

from roughfit.fitting.experiment import LENGTH, Experiment
from roughfit.fitting.variables import MaterialVariables
from roughfit.models.basics import Real, Value
from roughfit.models.roughness import RoughnessModel
from roughfit.section.floating import FloatingTerms

STEP = 1e-6


class Objective:
    """One roughness model against one experiment. `x` holds the free variables, scaled."""

    def __init__(self, experiment: Experiment, model: RoughnessModel) -> None:
        self.experiment, self.model = experiment, model
        self.material = MaterialVariables(experiment.settings, model, experiment.section, experiment.dk_guess)
        self.variables = [*self.material.variables.values(), *experiment.tolerances]
        self.free = [variable for variable in self.variables if variable.is_free]
        self.start = np.array([v.scaled(v.start) for v in self.free])
        self.low = np.array([v.scaled(v.low) for v in self.free])
        self.high = np.array([v.scaled(v.high) for v in self.free])
        precision = [(v.start if v.is_size else v.unit) / v.deviation if v.deviation else 0 for v in self.free]
        self.prior = np.diag(precision)[np.flatnonzero(precision)]
        self.terms = FloatingTerms(experiment.solved, experiment.binned.frequency)

    def values(self, x: Real) -> dict[str, Value]:
        """Every variable in SI units: numbers for one `x`, columns for a stack of them."""
        held = {v.name: v.start if x.ndim == 1 else np.full((len(x), 1), v.start) for v in self.variables}
        columns = [float(each) for each in x] if x.ndim == 1 else list(x.T[:, :, None])
        return held | {v.name: v.unscaled(column) for v, column in zip(self.free, columns, strict=True)}

    def errors(self, values: Mapping[str, Value]) -> list[Real]:
        """Model less measurement over the span: the loss in nepers, and the phase in radians."""
        binned = self.experiment.binned
        gamma = self.terms.at(values).line(self.material.materials(values)).gamma * np.exp(values[LENGTH])
        error = (gamma - binned.gamma) * binned.span
        return [error.real, error.imag]

    def linearized(self, x: Real) -> tuple[list[Real], list[Real]]:
        """The errors and their Jacobians, from one evaluation of a stack of trial models."""
        stacks = self.errors(self.values(neighbours(x)))
        return [stack[0] for stack in stacks], [(stack[1:] - stack[0]).T / STEP for stack in stacks]

    def residual(self, x: Real, whiteners: Sequence[Real]) -> Real:
        errors = self.errors(self.values(x))
        return np.concatenate([*map(np.matmul, whiteners, errors), self.prior @ (x - self.start)])

    def residual_and_jacobian(self, x: Real, whiteners: Sequence[Real]) -> tuple[Real, Real]:
        errors, jacobians = self.linearized(x)
        return (
            np.concatenate([*map(np.matmul, whiteners, errors), self.prior @ (x - self.start)]),
            np.vstack([*map(np.matmul, whiteners, jacobians), self.prior]),
        )


def neighbours(x: Real) -> Real:
    """`x`, then `x` with each variable stepped in turn."""
    return np.vstack([x, x + STEP * np.eye(len(x))])

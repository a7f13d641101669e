"""What a fit minimizes: whitened errors of loss and phase, and the pull of each tolerance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from roughfit.errors import InputError
from roughfit.fitting.problem.experiment import LENGTH, Experiment
from roughfit.fitting.problem.materials import MaterialVariables
from roughfit.fitting.problem.variables import Variable
from roughfit.inputs.coupon.settings import AUTO
from roughfit.models.basics import Real, Value
from roughfit.models.roughness import RoughnessModel, find_model

STEP = 1e-6


@dataclass(frozen=True)
class Part:
    """One experiment's share of an objective."""

    experiment: Experiment
    material: MaterialVariables
    tolerances: Mapping[str, Variable]

    def shifts(self, values: Mapping[str, Value]) -> dict[str, Value]:
        return {name: values[variable.name] for name, variable in self.tolerances.items()}

    def errors(self, values: Mapping[str, Value]) -> list[Real]:
        shifts, materials = self.shifts(values), self.material.materials(values)
        errors = []
        for curve in self.experiment.curves:
            gamma = curve.terms.at(shifts).line(materials).gamma * np.exp(shifts[LENGTH] + shifts[curve.launch])
            error = (gamma - curve.binned.gamma) * curve.binned.span
            errors += [error.real, error.imag]
        return errors


class Objective:
    """The experiments against one roughness model, where they name none. `x` holds the free variables, scaled."""

    def __init__(self, experiments: Sequence[Experiment], model: RoughnessModel) -> None:
        self.experiments, self.model = experiments, model
        self.parts = [_part(experiment, model) for experiment in experiments]
        self.variables = _merged([v for p in self.parts for v in p.material.variables.values()])
        self.variables |= {v.name: v for part in self.parts for v in part.tolerances.values()}
        self.free = [variable for variable in self.variables.values() if variable.is_free]
        self.start = np.array([v.scaled(v.start) for v in self.free])
        self.low = np.array([v.scaled(v.low) for v in self.free])
        self.high = np.array([v.scaled(v.high) for v in self.free])
        precision = [(v.start if v.is_scanned else v.scale) / v.deviation if v.deviation else 0 for v in self.free]
        pulled, names = np.flatnonzero(precision), [v.name for v in self.free]
        rows, self.prior_names = list(np.diag(precision)[pulled]), [names[k] for k in pulled]
        targets = [row @ self.start for row in rows]
        for experiment in experiments:
            for known in experiment.constraints:
                slopes = {experiment.scope + name: slope for name, slope in known.slopes.items()}
                rows.append(np.array([slopes.get(v.name, 0) * v.scale for v in self.free]) / known.deviation)
                targets.append(known.target / known.deviation)
                self.prior_names.append(experiment.scope + known.name)
        self.prior, self._targets = np.reshape(rows, (len(rows), len(names))), np.array(targets)

    def pull(self, x: Real) -> Real:
        """How many standard deviations `x` is from each thing known beforehand."""
        return self.prior @ x - self._targets

    def values(self, x: Real) -> dict[str, Value]:
        """Every variable in SI units: numbers for one `x`, columns for a stack of them."""
        columns = [float(each) for each in x] if x.ndim == 1 else list(x.T[:, :, None])
        ones = 1.0 if x.ndim == 1 else np.ones((len(x), 1))
        held = {name: v.start * ones for name, v in self.variables.items() if not v.is_free}
        return held | {v.name: v.unscaled(column) for v, column in zip(self.free, columns, strict=True)}

    def x_near(self, values: Mapping[str, Value]) -> Real:
        """The `x` of another objective's values. A layer's own Dk starts from the shared one."""
        found = [values.get(v.name, values.get(_shared_name(v.name), v.start)) for v in self.free]
        return np.clip([v.scaled(float(each)) for v, each in zip(self.free, found, strict=True)], self.low, self.high)

    def errors(self, values: Mapping[str, Value]) -> list[Real]:
        """Model less measurement over the span, for each curve: the loss in nepers, then the phase in radians."""
        return [error for part in self.parts for error in part.errors(values)]

    def linearized(self, x: Real) -> tuple[list[Real], list[Real]]:
        """The errors and their Jacobians, from one evaluation of a stack of trial models."""
        stacks = self.errors(self.values(neighbours(x)))
        return [stack[0] for stack in stacks], [(stack[1:] - stack[0]).T / STEP for stack in stacks]

    def residual_and_jacobian(self, x: Real, whiteners: Sequence[Real]) -> tuple[Real, Real]:
        errors, jacobians = self.linearized(x)
        return (
            np.concatenate([*map(np.matmul, whiteners, errors), self.pull(x)]),
            np.vstack([*map(np.matmul, whiteners, jacobians), self.prior]),
        )


def neighbours(x: Real) -> Real:
    """`x`, then `x` with each variable stepped in turn."""
    return np.vstack([x, x + STEP * np.eye(len(x))])


def _part(experiment: Experiment, model: RoughnessModel) -> Part:
    settings = experiment.settings
    own = model if settings.model == AUTO else find_model(settings.model)
    material = MaterialVariables(settings, own, experiment.section, experiment.dk_guess, experiment.sharing)
    return Part(experiment, material, experiment.tolerances)


def _merged(variables: Sequence[Variable]) -> dict[str, Variable]:
    """Where coupons share a variable, what any of them knows of it holds for all."""
    merged: dict[str, Variable] = {}
    for new in variables:
        old = merged.setdefault(new.name, new)
        if None not in (old.deviation, new.deviation) and (old.start, old.deviation) != (new.start, new.deviation):
            raise InputError(f"the coupons share '{new.name}' but hold it at different values. State it in one only.")
        known = old if old.deviation is not None or new.deviation is None else new
        low, high = max(old.low, new.low), min(old.high, new.high)
        if low >= high:
            raise InputError(f"the coupons share '{new.name}' but their bounds on it do not overlap.")
        start = known.start if known.deviation is not None else float(np.clip(known.start, low, high))
        merged[new.name] = replace(known, start=start, low=min(low, start), high=max(high, start))
    return merged


def _shared_name(name: str) -> str:
    return name.replace("above.", "").replace("below.", "")

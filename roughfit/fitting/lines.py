"""The fitted lines of the reported model, with bounds that cover every plausible one."""

from collections.abc import Sequence

import numpy as np

from roughfit.fitting.problem.experiment import Curve
from roughfit.fitting.problem.impedance import ImpedanceComparison
from roughfit.fitting.result import FittedLine
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.quantities import loss_key
from roughfit.models.basics import Real
from roughfit.models.line import Materials


def fitted_lines(
    accepted: Sequence[Trial], flexible: Trial, impedances: Sequence[ImpedanceComparison | None]
) -> tuple[FittedLine, ...]:
    """A line for each mode of each coupon, from the first of the `accepted` models."""
    reported = accepted[0]
    trials = [flexible, *(trial for trial in accepted if trial is not flexible)]
    values, errors, lines = reported.objective.numbers(reported.reported_x), iter(reported.errors), []
    for index, (coupon, impedance) in enumerate(zip(reported.objective.coupons, impedances, strict=True)):
        plausible = tuple(each for trial in trials for each in _plausible(trial, index))
        for curve in coupon.experiment.curves:
            line = FittedLine(
                experiment=coupon.experiment,
                curve=curve,
                materials=coupon.material.materials(values),
                shifts={name: float(shift) for name, shift in coupon.shifts(values).items()},
                loss_errors=next(errors).loss,
                probe_bounds=_loss_bounds(flexible, coupon.experiment.scope, curve),
                plausible=plausible,
                impedance=impedance if curve is coupon.experiment.curves[0] else None,
            )
            lines.append(line)
    return tuple(lines)


def _loss_bounds(flexible: Trial, scope: str, curve: Curve) -> Real:
    """The least and the greatest loss at each of a curve's probes."""
    probes = range(len(curve.probes.nominal.frequency))
    intervals = [flexible.estimates.intervals[loss_key(scope, curve.measured.mode, probe)] for probe in probes]
    return np.array([[each.low.value for each in intervals], [each.high.value for each in intervals]])


def _plausible(trial: Trial, index: int) -> list[Materials]:
    """One coupon's materials on the edge of a model's region, or at the ends of its intervals of Dk and Df."""
    material, estimates = trial.objective.coupons[index].material, trial.estimates
    edge = estimates.region
    if edge is None:
        names = [name for name, variable in material.variables.items() if variable.kind in ("dk", "df")]
        intervals = [estimates.intervals[name] for name in names]
        edge = np.unique([end.x for each in intervals for end in (each.low, each.high)], axis=0)
    return [material.materials(trial.objective.numbers(x)) for x in edge]

"""Every check of a fit, and the warnings that follow."""

from collections.abc import Sequence
from dataclasses import replace

from roughfit.extraction.gamma.gms import Lines
from roughfit.fitting.result import MaterialFit, Solution
from roughfit.fitting.validation.held_out import band_check, coupon_checks
from roughfit.fitting.validation.line_left_out import line_check
from roughfit.fitting.validation.physical import causality_check, passivity_check
from roughfit.fitting.validation.verdict import fit_notices


def validate(solution: Solution, measurements: Sequence[Lines | None] = ()) -> MaterialFit:
    """The fit with its checks and warnings. `measurements` are each coupon's lines, to leave out in turn."""
    fit, trial = solution.fit, solution.trial
    checks = [band_check(trial, fit.lines)]
    for experiment, lines in zip(trial.objective.experiments, measurements, strict=False):
        if lines:
            checks.append(line_check(trial, fit.lines, lines, experiment))
    checks += [*coupon_checks(trial, fit.lines), passivity_check(fit.lines), causality_check(fit.lines)]
    fit = replace(fit, validation=tuple(check for check in checks if check))
    return replace(fit, notices=fit_notices(fit, solution.rival))

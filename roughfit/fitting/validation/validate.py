"""Every check of a fit, and the warnings that follow."""

from collections.abc import Sequence
from dataclasses import replace

from roughfit.extraction.gamma.gms import Lines
from roughfit.fitting.result import MaterialFit, Solution
from roughfit.fitting.uncertainty.covering import with_roughness_standing_in
from roughfit.fitting.validation.description import copper_check, impedance_check
from roughfit.fitting.validation.held_out import band_check, coupon_checks
from roughfit.fitting.validation.knowledge import knowledge_check
from roughfit.fitting.validation.line_left_out import line_check
from roughfit.fitting.validation.physical import causality_check, passivity_check
from roughfit.fitting.validation.verdict import fit_notices, is_poor_fit


def validate(solution: Solution, measurements: Sequence[Lines | None] = ()) -> MaterialFit:
    """The fit with its checks and warnings. `measurements` are each coupon's lines, to leave out in turn."""
    fit, trial, flexible = solution.fit, solution.trial, solution.flexible
    checks = [band_check(trial, fit.lines)]
    for experiment, lines in zip(trial.objective.experiments, measurements, strict=False):
        if lines:
            checks.append(line_check(trial, fit.lines, lines, experiment))
    checks += coupon_checks(trial, fit.lines)
    for line in fit.first_modes:
        checks += [impedance_check(line), copper_check(line, flexible)]
    checks += [knowledge_check(flexible), passivity_check(fit.lines), causality_check(fit.lines)]
    fit = replace(fit, validation=tuple(check for check in checks if check))

    notices = fit_notices(fit, solution.rival, flexible)
    holds_resonance = any(line.curve.band[1] > line.curve.measured.resonance_onset for line in fit.lines)
    if fit.failed_checks or holds_resonance or any(map(is_poor_fit, fit.lines)):
        # Whatever no model explains has gone into the roughness, which is free to take any loss.
        parameters, derived = map(with_roughness_standing_in, (fit.parameters, fit.derived))
        fit = replace(fit, parameters=parameters, derived=derived)
    return replace(fit, notices=notices)

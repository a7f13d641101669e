"""Tests of a fitted model on a part of the band, or a coupon, that it was not fitted to."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roughfit.errors import hertz
from roughfit.fitting.problem.loss_and_phase import LossAndPhase
from roughfit.fitting.problem.objective import CouponModel
from roughfit.fitting.result import Check, FittedLine
from roughfit.fitting.search.least_squares import LeastSquares
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.validation.misses import LARGEST_MISS, Miss, miss_of, prediction_check, worst
from roughfit.models.basics import DB_PER_NEPER, INCH, Complex

# The share of the band that is fitted: designers often use a model to nearly twice the frequency measured.
FITTED_SHARE = 0.6
# With fewer points than a model has parameters, its prediction would mean nothing.
FEWEST_FITTED_BINS = 4
# A coupon's stated section is off by its tolerances, which a prediction cannot know, and which double the miss.
COUPON_LOSS_LIMIT = 2 * LARGEST_MISS.loss
# Where part of the field is in air, the same tolerances move Dk_eff by this share.
OPEN_LINE_DK_ALLOWANCE = 0.01
# Dk_eff goes as 1/length², and two standard deviations of the length are allowed.
DK_PER_LENGTH_DEVIATION = 4


def band_check(trial: Trial, lines: Sequence[FittedLine]) -> Check | None:
    """Fit the lower part of the band and predict the rest. None if the band has too few points."""
    cuts = [low + FITTED_SHARE * (high - low) for low, high in (line.curve.band for line in lines)]
    curves = [line.curve.binned for line in lines]
    counts = [int(np.searchsorted(binned.frequency, cut)) for binned, cut in zip(curves, cuts, strict=True)]
    if not all(FEWEST_FITTED_BINS <= count < len(each.frequency) for each, count in zip(curves, counts, strict=True)):
        return None
    misses = []
    for binned, cut, gamma in zip(curves, cuts, _predicted(trial, lines, counts), strict=True):
        rest = (cut, np.inf)
        misses.append(miss_of(gamma[binned.inside(rest)], binned.within(rest)))
    lead = f"Fitted up to {hertz(cuts[0])} only, the model predicts the rest of the band"
    return prediction_check("band", "Top of the band left out", lead, worst(misses))


def coupon_checks(trial: Trial, lines: Sequence[FittedLine]) -> list[Check]:
    """Predict each coupon of a joint fit from the others, where those hold all of its materials."""
    coupons = trial.objective.coupons
    return [_coupon_check(trial, lines, coupon) for coupon in coupons if _is_predictable(coupon, coupons)]


def _is_predictable(coupon: CouponModel, coupons: Sequence[CouponModel]) -> bool:
    shared = {name for other in coupons if other is not coupon for name in other.material.variables}
    unknown = {name for name, variable in coupon.material.variables.items() if variable.deviation is None}
    return len(coupons) > 1 and unknown <= shared


def _coupon_check(trial: Trial, lines: Sequence[FittedLine], coupon: CouponModel) -> Check:
    experiment = coupon.experiment
    counts = [0 if line.experiment is experiment else len(line.curve.binned.frequency) for line in lines]
    predictions = [
        (gamma, line.curve.binned)
        for line, gamma in zip(lines, _predicted(trial, lines, counts), strict=True)
        if line.experiment is experiment
    ]
    gamma, binned = predictions[0]
    nepers = np.sqrt(np.average((gamma - binned.gamma).real ** 2, weights=np.gradient(binned.frequency)))
    rms = float(nepers * DB_PER_NEPER * INCH)

    dk_limit = LARGEST_MISS.dk_eff + DK_PER_LENGTH_DEVIATION * binned.length_deviation
    if not experiment.section.is_stripline:
        dk_limit += OPEN_LINE_DK_ALLOWANCE
    check = prediction_check(
        "coupon",
        f"Coupon {experiment.label} left out",
        f"The other coupons predict it, from its stated section, to {rms:.2g} dB/in rms:",
        worst(miss_of(*each) for each in predictions),
        Miss(COUPON_LOSS_LIMIT, dk_limit),
    )
    return replace(check, figures={**check.figures, "loss_rms_db_per_in": rms})


def _predicted(trial: Trial, lines: Sequence[FittedLine], counts: Sequence[int]) -> list[Complex]:
    """Each curve's γ from a fit to only the first `counts` points of each."""
    whiteners = [
        LossAndPhase(whitener.loss[:count], whitener.phase[:count])
        for whitener, count in zip(trial.problem.whiteners, counts, strict=True)
    ]
    errors = trial.objective.errors(LeastSquares(trial.objective, whiteners).gauss_newton(trial.best.x).x)
    return [
        line.curve.binned.gamma + (error.loss + 1j * error.phase) / line.curve.binned.span
        for line, error in zip(lines, errors, strict=True)
    ]

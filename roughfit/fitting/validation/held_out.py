"""Tests of a fitted model on data that it was not fitted to, and of its physics."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from roughfit.errors import InputError, hertz
from roughfit.extraction.gamma.gms import Lines, solve_modes
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.experiment import BINS
from roughfit.fitting.result import Check, FittedLine
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.search.scan import Search
from roughfit.fitting.validation.physical import causality_check, passivity_check
from roughfit.models.basics import DB_PER_NEPER, INCH, Complex, Real, effective_dk

# A miss past the noise, as a share of the measured value.
POOR_LOSS_FIT = 0.05
POOR_DK_FIT = 0.005
FITTED_SHARE = 0.6
MOST_LINES_LEFT_OUT = 8


def validate(trial: Trial, fitted: Sequence[FittedLine], lines: Sequence[Lines | None]) -> tuple[Check, ...]:
    left_out = [
        check
        for experiment, each in zip(trial.objective.experiments, lines, strict=False)
        if each and len(set(each.lengths)) > 2
        for check in _lines_left_out(trial, fitted, each, experiment.scope)
    ]
    physics = passivity_check(fitted), causality_check(fitted)
    return (*_top_of_band(trial, fitted), *left_out, *_coupons_left_out(trial, fitted), *physics)


def relative_misses(binned: Propagation, model: Complex) -> tuple[float, float]:
    """How far a model's γ misses the loss and Dk_eff beyond the noise, as shares of them."""
    width = np.gradient(binned.frequency) if len(model) > 1 else None

    def past_noise(measured: Real, modelled: Real, noise: Real) -> float:
        excess = np.maximum(np.abs(measured - modelled) - 2 * noise, 0)
        return float(np.sqrt(np.average(excess**2, weights=width) / np.average(measured**2, weights=width)))

    dk_noise = 2 * binned.dk_eff * binned.noise / np.abs(binned.gamma)
    dk_miss = past_noise(binned.dk_eff, effective_dk(binned.frequency, model), dk_noise)
    return past_noise(binned.gamma.real, model.real, binned.noise), dk_miss


def _predicted(trial: Trial, fitted: Sequence[FittedLine], counts: Sequence[int]) -> list[Complex]:
    """Each curve's γ from a fit to only the first `counts` points of each."""
    whiteners = [whitener[: counts[k // 2]] for k, whitener in enumerate(trial.search.whiteners)]
    x = Search(trial.objective, whiteners).settled(trial.best.x, []).x
    errors = trial.objective.errors(trial.objective.values(x))
    binned = [line.curve.binned for line in fitted]
    return [each.gamma + (errors[2 * k] + 1j * errors[2 * k + 1]) / each.span for k, each in enumerate(binned)]


def _verdict(code: str, title: str, lead: str, misses: Sequence[tuple[float, float]], slack: float = 0.0) -> Check:
    loss, dk = np.max(misses, axis=0).tolist()
    detail = f"{lead} within {loss:.2%} in loss and {dk:.3%} in Dk_eff, beyond the noise."
    return Check(code, title, loss <= POOR_LOSS_FIT and dk <= POOR_DK_FIT + slack, detail, {"loss": loss, "dk_eff": dk})


def _top_of_band(trial: Trial, fitted: Sequence[FittedLine]) -> Iterator[Check]:
    cuts = [low + FITTED_SHARE * (high - low) for low, high in (line.curve.band for line in fitted)]
    counts = [int(np.searchsorted(line.curve.binned.frequency, cut)) for line, cut in zip(fitted, cuts, strict=True)]
    if all(3 < count < len(line.curve.binned.frequency) for line, count in zip(fitted, counts, strict=True)):
        misses = [
            relative_misses(line.curve.binned.within((cut, np.inf)), gamma[line.curve.binned.inside((cut, np.inf))])
            for line, cut, gamma in zip(fitted, cuts, _predicted(trial, fitted, counts), strict=True)
        ]
        lead = f"Fitted up to {hertz(cuts[0])} only, the model predicts the rest of the band"
        yield _verdict("band", "Top of the band left out", lead, misses)


def _coupons_left_out(trial: Trial, fitted: Sequence[FittedLine]) -> Iterator[Check]:
    """Only where the others hold all of its materials. Its section then stays as stated."""
    parts = trial.objective.parts
    for part in parts if len(parts) > 1 else ():
        others = {name for other in parts if other is not part for name in other.material.variables}
        if any(v.deviation is None and name not in others for name, v in part.material.variables.items()):
            continue
        own = [line.experiment.scope == part.experiment.scope for line in fitted]
        counts = [0 if is_own else len(line.curve.binned.frequency) for line, is_own in zip(fitted, own, strict=True)]
        pairs = [
            (line.curve.binned, g)
            for line, g, is_own in zip(fitted, _predicted(trial, fitted, counts), own, strict=True)
            if is_own
        ]
        binned, gamma = pairs[0]
        rms = np.sqrt(np.average((gamma - binned.gamma).real ** 2, weights=np.gradient(binned.frequency)))
        label, rms = part.experiment.scope.rstrip("."), float(rms * DB_PER_NEPER * INCH)
        lead = f"The other coupons predict it, from its stated section, to {rms:.2g} dB/in rms:"
        # The stated section and lengths are off by their tolerances, which a prediction cannot know.
        slack = 4 * binned.length_deviation + 0.01 * (not part.experiment.section.is_stripline)
        check = _verdict("coupon", f"Coupon {label} left out", lead, [relative_misses(*pair) for pair in pairs], slack)
        passed = check.figures["loss"] <= 2 * POOR_LOSS_FIT and check.figures["dk_eff"] <= POOR_DK_FIT + slack
        yield replace(check, passed=passed, figures={**check.figures, "loss_rms_db_per_in": rms})


def _lines_left_out(trial: Trial, fitted: Sequence[FittedLine], lines: Lines, scope: str) -> Iterator[Check]:
    """Refit to the other lines, and hold the model against the pair of this line and its furthest partner."""
    jacobians = trial.objective.linearized(trial.best.x)[1]
    covariance, whiteners = trial.search.covariance(trial.best), trial.search.whiteners
    own = [k for k, line in enumerate(fitted) if line.experiment.scope == scope]
    expected_dk = float(np.median(fitted[own[0]].curve.binned.dk_eff))
    misses, slack = {}, 0.0
    for index in np.argsort(lines.lengths)[::-1][:MOST_LINES_LEFT_OUT]:
        partner = int(np.argmax(np.abs(lines.lengths - lines.lengths[index])))
        try:
            rest, pair = (
                solve_modes(_only(lines, kept), expected_dk)
                for kept in (np.delete(np.arange(len(lines.lengths)), index), np.array([index, partner]))
            )
        except InputError:
            continue
        pull = np.zeros(len(covariance))
        for k, others in zip(own, rest, strict=False):
            change = _on_bins(fitted[k], others) * fitted[k].curve.binned.span
            for row, part in ((2 * k, change.real), (2 * k + 1, change.imag)):
                pull += (whiteners[row] @ jacobians[row]).T @ (whiteners[row] @ part)
        found = []
        for k, held in zip(own, pair, strict=False):
            curve, binned = fitted[k].curve, held.within(fitted[k].curve.band).binned(BINS)
            moved = (jacobians[2 * k] + 1j * jacobians[2 * k + 1]) @ covariance @ pull / curve.binned.span
            model = fitted[k].gamma(binned.frequency) + np.interp(binned.frequency, curve.binned.frequency, moved)
            # As shares of what the whole coupon spans, or a line near the middle would count double.
            found.append(np.array(relative_misses(binned, model)) * held.span / curve.binned.span)
            slack = max(
                slack, 4 * np.hypot(held.length_deviation, held.launch_deviation) * held.span / curve.binned.span
            )
        misses[lines.names[index]] = tuple(np.max(found, axis=0))
    if misses:
        worst = max(misses, key=lambda name: misses[name][0])
        lead = f"Each of {len(misses)} lines, of which {worst} is the worst, is predicted from the others"
        title = f"One line{f' of {scope[:-1]}' if scope else ''} left out"
        yield _verdict("line", title, lead, list(misses.values()), float(slack))


def _on_bins(line: FittedLine, other: Propagation) -> Complex:
    """Another extraction less the fitted one, at the fit's bins. The model takes the trend out first."""
    binned, theirs = line.curve.binned, other.within(line.curve.band).binned(BINS)
    residual = np.interp(binned.frequency, theirs.frequency, theirs.gamma - line.gamma(theirs.frequency))
    return residual - (binned.gamma - line.gamma(binned.frequency))


def _only(lines: Lines, kept: np.ndarray) -> Lines:
    return replace(
        lines,
        s=lines.s[kept],
        lengths=lines.lengths[kept],
        deviations=lines.deviations[kept],
        names=tuple(lines.names[k] for k in kept),
        ports=tuple(lines.ports[k] for k in kept) if lines.ports else (),
    )

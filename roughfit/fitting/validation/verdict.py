"""Warnings about a finished fit: what the data did not fix, and where the model strains."""

from collections.abc import Iterator
from dataclasses import replace

from roughfit.errors import Notice, hertz
from roughfit.fitting.problem.variables import DIELECTRIC, FINISH, ROUGHNESS
from roughfit.fitting.result import Candidate, FittedLine, MaterialFit
from roughfit.fitting.uncertainty.quantities import LOSS_FACTOR, SMOOTH_RESISTANCE
from roughfit.fitting.validation.misses import LARGEST_MISS, miss_of
from roughfit.inputs.coupon.settings import AUTO
from roughfit.models.line import SINGLE
from roughfit.models.roughness import CAUSAL, MODELS, SPIKE_HEIGHT
from roughfit.section.solver import SolvedSection
from roughfit.surface.spm2_range import spm2_model_notices

# A dimension that has to move by more standard deviations than this was not stated truly.
STRAINED_DEVIATIONS = 3.0


def fit_notices(fit: MaterialFit, rival: Candidate | None) -> tuple[Notice, ...]:
    """Every warning about this fit, the gravest first. `rival` is a model that beats the one the user asked for."""
    coupons = [line for line in fit.lines if line.curve is line.experiment.curves[0]]
    notices = [
        *(notice for line in fit.lines for notice in _misfit(line)),
        *([_beaten(rival)] if rival else []),
        *_unidentified(fit),
        *_ties(fit),
        *_failed_checks(fit),
        *(notice for line in coupons for notice in (*_strains(fit, line), *_not_told_apart(fit, line))),
        *(notice for line in fit.lines for notice in higher_modes(line.curve.solved, line.curve.band[1])),
        *(notice for line in coupons for notice in spm2_model_notices(line.materials, line.curve.band[1])),
    ]
    return tuple(dict.fromkeys(notices))


def _of(line: FittedLine) -> str:
    """Which line a message is about, where there are several."""
    names = [line.experiment.label, f"{line.mode} mode" if line.mode != SINGLE else ""]
    return f" ({', '.join(filter(None, names))})" if any(names) else ""


def _misfit(line: FittedLine) -> Iterator[Notice]:
    miss = miss_of(line.gamma(line.curve.binned.frequency), line.curve.binned)
    if not miss.is_within(LARGEST_MISS):
        yield Notice(
            "poor-fit",
            f"No model fits{_of(line)}: the best misses the loss by {miss.loss:.1%} and Dk_eff by {miss.dk_eff:.2%} "
            "beyond the noise, so do not rely on its parameters. Check the section and any fixed values, and narrow "
            "the band to where the loss is smooth.",
        )


def _beaten(rival: Candidate) -> Notice:
    free = [each for each in rival.parameters.values() if each.group == DIELECTRIC and not each.fixed]
    gives = " and ".join(f"{each.label} {each.value:.4g}" for each in free)
    outcome = f", and gives {gives}. The intervals cover both" if free else ""
    return Notice(
        "better-model",
        f"The {MODELS[rival.model].title} model, left free, fits clearly better than the roughness that was asked "
        f"for{outcome}. The values here reproduce this line, but may not describe the materials. Fit with model = "
        "\"auto\" and no roughness held, and let 'roughfit export' convert the result for your tool.",
    )


def _unidentified(fit: MaterialFit) -> Iterator[Notice]:
    def loose(group: str) -> str:
        found = [e for e in fit.parameters.values() if e.group == group and not (e.identified or e.has_prior)]
        return " or ".join(each.label for each in found)

    factor, top = fit.derived[fit.line.experiment.scope + LOSS_FACTOR], hertz(fit.line.curve.band[1])
    remedy = "A wider band, a longer line, a second width or a known Df would help."
    if loose(DIELECTRIC):
        yield Notice(
            "dielectric-not-identified",
            f"The data do not fix {loose(DIELECTRIC)}: use the interval, not the value. A wider band, a longer "
            "line, a known roughness or wider bounds would help.",
        )
    if fit.roughness_model == "smooth" and fit.line.experiment.settings.model == AUTO:
        yield Notice(
            "roughness-not-identified",
            f"Roughness is not identified: smooth copper fits as well as any rough model, and so does a loss factor "
            f"of up to {factor.high:.2f} at {top}. The interval of Df allows for that. {remedy}",
        )
    elif loose(ROUGHNESS):
        yield Notice(
            "roughness-not-identified",
            f"Roughness is not identified: the data do not fix {loose(ROUGHNESS)}, only a loss factor of "
            f"{factor.low:.2f} to {factor.high:.2f} at {top}. The values reproduce this line together, but do not "
            f"describe the foil. {remedy}",
        )
    if loose(FINISH):
        yield Notice(
            "finish-not-identified",
            f"The data do not fix {loose(FINISH)}. Fit a bare coupon of the same board, and hold its Dk, Df and "
            "roughness here.",
        )


def _ties(fit: MaterialFit) -> Iterator[Notice]:
    tied = [MODELS[candidate.model].title for candidate in fit.candidates if candidate.tied]
    if len(tied) > 1 and fit.roughness_model != "smooth":
        yield Notice(
            "models-tie",
            f"The data cannot choose between these models: {', '.join(tied)}. The intervals of Dk and Df cover "
            "them all. Use each model's roughness only with its own Dk and Df.",
        )


def _failed_checks(fit: MaterialFit) -> Iterator[Notice]:
    # A user who asks for a form that is not causal needs no warning of it.
    asked = {"causal"} if fit.line.experiment.settings.form != CAUSAL else set()
    for check in fit.validation:
        if not check.passed and check.code not in asked:
            yield Notice("validation-failed", f"{check.title}: failed. {check.detail}")


def _strains(fit: MaterialFit, line: FittedLine) -> Iterator[Notice]:
    experiment = line.experiment
    stated = replace(experiment, is_loosened=False).tolerances
    moves = [abs(line.shifts[name]) / variable.deviation for name, variable in stated.items() if variable.deviation]
    if experiment.is_loosened or max(moves) > STRAINED_DEVIATIONS:
        change = fit.derived[experiment.scope + SMOOTH_RESISTANCE].value - 1
        outcome = "The fit therefore let every dimension float by 20 %. " if experiment.is_loosened else ""
        yield Notice(
            "section-strained",
            f"The data disagree with the stated section{_of(line)} by more than its tolerances: the smooth loss is "
            f"{change:+.0%} off. {outcome}Check the section against a micrograph, the conductivity, and whether "
            "the copper is plated.",
        )


def _not_told_apart(fit: MaterialFit, line: FittedLine) -> Iterator[Notice]:
    given, sharing = line.experiment.settings.parameters, line.experiment.sharing
    for key in ("dk", "df"):
        names = (f"above.{key}", f"below.{key}")
        starts = {given[name].value for name in names if name in given}
        if len(starts) > 1 and not any(sharing.dielectric_prefix + name in fit.parameters for name in names):
            yield Notice(
                "layers-merged",
                f"These data cannot tell the {key} above the trace from that below, so one value was fitted for "
                "both. Hold one layer fixed to fit the other.",
            )
    asked = [each for name, each in given.items() if name.endswith(SPIKE_HEIGHT.key) and each.deviation is None]
    if asked and not sharing.fit_spikes:
        yield Notice(
            "spikes-not-fitted",
            "These data cannot tell the capacitance of roughness from a higher Dk, so the spike height was held. "
            "Hold Dk fixed, or fit lines on thin and thick dielectric together.",
        )


def higher_modes(solved: SolvedSection, top: float) -> Iterator[Notice]:
    dispersion = solved.dispersion
    if dispersion and top > dispersion.frequency[-1]:
        yield Notice(
            "higher-modes",
            f"Above {hertz(dispersion.frequency[-1])} this substrate guides waves of its own, which the model "
            "leaves out. End the band below that.",
        )

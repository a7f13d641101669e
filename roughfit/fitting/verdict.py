"""Warnings about a finished fit: what the data did not fix, and where the model strains."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from roughfit.fitting.estimates import LOSS_FACTOR, SMOOTH_RESISTANCE
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.models.basics import DB_PER_NEPER, INCH
from roughfit.models.roughness import MODELS
from roughfit.problems import Notice, hertz

STRAINED_DEVIATIONS = 3.0
# Misfit past the noise, as a share of the measured value.
POOR_LOSS_FIT = 0.05
POOR_DK_FIT = 0.005


def fit_notices(fit: MaterialFit) -> tuple[Notice, ...]:
    """Every warning about this fit, the gravest first."""
    return (*_misfit(fit.line), *_unidentified(fit), *_ties(fit), *_strains(fit), *_scope(fit))


def _misfit(line: FittedLine) -> Iterator[Notice]:
    binned = line.experiment.binned
    loss, dk_eff = line.residuals(binned)
    width = np.gradient(binned.frequency) if len(loss) > 1 else None

    def past_noise(residual: np.ndarray, noise: np.ndarray, measured: np.ndarray) -> float:
        excess = np.maximum(np.abs(residual) - 2 * noise, 0)
        return float(np.sqrt(np.average(excess**2, weights=width) / np.average(measured**2, weights=width)))

    loss_miss = past_noise(loss, binned.noise * DB_PER_NEPER * INCH, binned.loss_db_per_in)
    dk_miss = past_noise(dk_eff, 2 * binned.dk_eff * binned.noise / np.abs(binned.gamma), binned.dk_eff)
    if loss_miss > POOR_LOSS_FIT or dk_miss > POOR_DK_FIT:
        yield Notice(
            "poor-fit",
            f"The model misses the loss by {loss_miss:.1%} and Dk_eff by {dk_miss:.2%} beyond the noise, so do not "
            "rely on its parameters. Check the section and any fixed values, and narrow the band to where the "
            "loss is smooth.",
        )


def _unidentified(fit: MaterialFit) -> Iterator[Notice]:
    loose = {name: each for name, each in fit.parameters.items() if not each.identified}
    dielectric = [each.label for name, each in loose.items() if name.rpartition(".")[2] in ("dk", "df")]
    roughness = [each.label for each in loose.values() if each.label not in dielectric]
    factor, top = fit.derived[LOSS_FACTOR], hertz(fit.line.experiment.band[1])
    remedy = "A wider band, a longer or narrower line, or a known Df would help."
    if dielectric:
        yield Notice(
            "dielectric-not-identified",
            f"The data do not fix {' or '.join(dielectric)}: use the interval, not the value. A wider band, a longer "
            "line, a known roughness or wider bounds would help.",
        )
    if fit.roughness_model == "smooth" and len(fit.candidates) > 1:
        yield Notice(
            "roughness-not-identified",
            f"Roughness is not identified: smooth copper fits as well as any rough model, and so does a loss factor "
            f"of up to {factor.high:.2f} at {top}. The interval of Df allows for that. {remedy}",
        )
    elif roughness:
        yield Notice(
            "roughness-not-identified",
            f"Roughness is not identified: the data do not fix {' or '.join(roughness)}, only a loss factor of "
            f"{factor.low:.2f} to {factor.high:.2f} at {top}. The values reproduce this line together, but do not "
            f"describe the foil. {remedy}",
        )


def _ties(fit: MaterialFit) -> Iterator[Notice]:
    tied = [MODELS[candidate.model].title for candidate in fit.candidates if candidate.tied]
    if len(tied) > 1 and fit.roughness_model != "smooth":
        yield Notice(
            "models-tie",
            f"The data cannot choose between these models: {', '.join(tied)}. The intervals of Dk and Df cover "
            "them all. Use each model's roughness only with its own Dk and Df.",
        )


def _strains(fit: MaterialFit) -> Iterator[Notice]:
    line, experiment = fit.line, fit.line.experiment
    stated = replace(experiment, is_loosened=False).tolerances
    moves = {v.name: abs(line.shifts[v.name]) / v.deviation for v in stated if v.deviation}
    if experiment.is_loosened or max(moves.values()) > STRAINED_DEVIATIONS:
        change = fit.derived[SMOOTH_RESISTANCE].value - 1
        outcome = "The fit therefore let every dimension float by 20 %. " if experiment.is_loosened else ""
        yield Notice(
            "section-strained",
            f"The data disagree with the stated section by more than its tolerances: the smooth loss is "
            f"{change:+.0%} off. {outcome}Check the section against a micrograph, the conductivity, and whether "
            "the copper is plated.",
        )


def _scope(fit: MaterialFit) -> Iterator[Notice]:
    experiment = fit.line.experiment
    dispersion = experiment.solved.dispersion
    if dispersion and experiment.band[1] > dispersion.frequency[-1]:
        yield Notice(
            "higher-modes",
            f"Above {hertz(dispersion.frequency[-1])} this substrate guides waves of its own, which the model "
            "leaves out. End the band below that.",
        )
    given = experiment.settings.parameters
    for key in ("dk", "df"):
        starts = {given[name].value for name in (f"above.{key}", f"below.{key}") if name in given}
        if len(starts) > 1 and not {f"above.{key}", f"below.{key}"} & set(fit.parameters):
            yield Notice(
                "layers-merged",
                f"One line cannot tell the {key} above the trace from that below, so one value was fitted for both. "
                "Hold one layer fixed to fit the other.",
            )

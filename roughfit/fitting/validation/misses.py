"""How far a model misses a measurement, and the limits that it has to meet."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.result import Check, FittedLine
from roughfit.models.basics import Complex, Real, effective_dk

# A point's miss counts from this many standard deviations of its noise.
NOISE_ALLOWANCE = 2
# A miss past this share of its limit is marginal.
MARGINAL_SHARE = 0.75
# A prediction may be off by this many of its standard deviations through no fault of the model.
PREDICTION_DEVIATIONS = 4


@dataclass(frozen=True)
class Miss:
    """The rms miss in loss and in Dk_eff beyond the noise, as shares of the measured values."""

    loss: float
    dk_eff: float

    def is_within(self, limit: "Miss") -> bool:
        return self.loss <= limit.loss and self.dk_eff <= limit.dk_eff

    def scaled(self, factor: float) -> "Miss":
        return Miss(self.loss * factor, self.dk_eff * factor)


# Past these a model is of no use to a designer: half a decibel in ten, and a quarter of a per cent in delay.
LARGEST_MISS = Miss(loss=0.05, dk_eff=0.005)


def miss_of(model: Complex, binned: Propagation) -> Miss:
    """How far a model's γ, at the same frequencies, misses a measurement."""
    bin_widths = np.gradient(binned.frequency) if len(model) > 1 else None

    def past_noise(measured: Real, modelled: Real, noise: Real) -> float:
        excess = np.maximum(np.abs(measured - modelled) - NOISE_ALLOWANCE * noise, 0)
        return float(np.sqrt(np.average(excess**2, weights=bin_widths) / np.average(measured**2, weights=bin_widths)))

    dk_noise = 2 * binned.dk_eff * binned.noise / np.abs(binned.gamma)
    return Miss(
        loss=past_noise(binned.gamma.real, model.real, binned.noise),
        dk_eff=past_noise(binned.dk_eff, effective_dk(binned.frequency, model), dk_noise),
    )


def from_launches(line: FittedLine) -> Miss:
    """The miss in loss that launches which differ can give. On short lines it is a large share."""
    binned = line.curve.binned
    relative = np.sqrt(line.loss_errors.launches.trace() / np.sum((binned.gamma.real * binned.span) ** 2))
    return Miss(PREDICTION_DEVIATIONS * float(relative), 0.0)


def worst(misses: Iterable[Miss]) -> Miss:
    """The largest miss in loss, with the largest in Dk_eff."""
    misses = list(misses)
    return Miss(max(each.loss for each in misses), max(each.dk_eff for each in misses))


def prediction_check(code: str, title: str, lead: str, miss: Miss, wanted: Miss, unavoidable: Miss) -> Check:
    """The check of a prediction. `lead` opens the sentence that gives the miss, and names what was predicted.

    A miss near or past the `wanted` limit is marginal. It is a failure only if it is also past what the
    measurement's own errors make `unavoidable`.
    """
    limit = worst([wanted, unavoidable])
    passed = miss.is_within(limit)
    return Check(
        code=code,
        title=title,
        passed=passed,
        detail=f"{lead} is off by {miss.loss:.2%} in loss and {miss.dk_eff:.3%} in Dk_eff, beyond the noise.",
        figures={"loss": miss.loss, "dk_eff": miss.dk_eff, "loss_limit": limit.loss, "dk_eff_limit": limit.dk_eff},
        limit=f"{limit.loss:.1%} in loss and {limit.dk_eff:.2%} in Dk_eff",
        is_marginal=passed and not miss.is_within(wanted.scaled(MARGINAL_SHARE)),
    )

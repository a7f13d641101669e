"""The line lengths that a coupon could have, and the intervals that each choice would give."""

from collections.abc import Mapping
from dataclasses import dataclass

from roughfit.errors import hertz
from roughfit.fitting.uncertainty.estimates import Estimate
from roughfit.models.basics import INCH


@dataclass(frozen=True)
class Option:
    """One choice of line lengths, with the band and the intervals that it would give."""

    lengths: tuple[float, ...]
    band: tuple[float, float]
    parameters: Mapping[str, Estimate]

    @property
    def title(self) -> str:
        return ", ".join(f"{length / INCH:.3g}" for length in self.lengths) + " in"

    def width(self, key: str) -> float:
        """Half the 95 % interval, as a share of its middle."""
        each = self.parameters[key]
        return (each.high - each.low) / (each.high + each.low or 1)

    def cell(self, key: str) -> str:
        if key not in self.parameters or not self.parameters[key].identified:
            return "not identified"
        return f"±{100 * self.width(key):.2g} %"


@dataclass(frozen=True)
class Plan:
    name: str
    noise_db: float
    options: tuple[Option, ...]
    advised: Option
    asked: Option | None
    largest_step: float

    @property
    def labels(self) -> dict[str, str]:
        return {key: e.label for key, e in self.advised.parameters.items() if not (e.fixed or e.has_prior)}

    @property
    def rows(self) -> list[tuple[str, Option]]:
        chosen = [("advised", self.advised), *([("yours", self.asked)] if self.asked else [])]
        return [*(("", option) for option in self.options), *chosen]

    @property
    def advice(self) -> str:
        return (
            f"Build {self.advised.title}; the middle line is for validation. "
            f"Keep the sweep's step under {hertz(float(f'{self.largest_step:.2g}'))}."
        )

"""Everything that is known about the coupons once they have been fitted."""

from dataclasses import dataclass
from functools import cached_property

from roughfit.errors import Notice
from roughfit.extraction.coupon import MeasuredCoupon
from roughfit.extraction.direct import DirectImpedance
from roughfit.extraction.propagation import Propagation
from roughfit.extraction.pul import Separation
from roughfit.fitting.causalization import causalize
from roughfit.fitting.derm import Derm
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.models.fractional import CausalFactor


@dataclass(frozen=True)
class CouponResult:
    """One coupon. With a section, it has a fitted line for each mode and the first mode's causal factor.

    `label` tells it from the other coupons of a joint fit, and is empty if there are none.
    """

    label: str
    measured: MeasuredCoupon
    lines: tuple[FittedLine, ...] = ()
    direct: DirectImpedance | None = None

    @cached_property
    def causal(self) -> CausalFactor | None:
        return _causal(self.lines[0].separation(self.lines[0].binned)) if self.lines else None

    @cached_property
    def direct_causal(self) -> CausalFactor | None:
        return _causal(self.direct.separation) if self.direct else None

    @property
    def curves(self) -> list[tuple[Propagation, tuple[float, float], FittedLine | None]]:
        """Each mode's measurement, band and model."""
        others = list(zip(self.measured.modes, self.measured.bands, strict=True))[len(self.lines) :]
        return [
            *((line.curve.measured, line.curve.band, line) for line in self.lines),
            *((*each, None) for each in others),
        ]


@dataclass(frozen=True)
class Analysis:
    """`fit` is None for a coupon with no section."""

    chapters: tuple[CouponResult, ...]
    warnings: tuple[Notice, ...]
    fit: MaterialFit | None = None
    derm: Derm | None = None

    @property
    def name(self) -> str:
        return " + ".join(chapter.measured.coupon.name for chapter in self.chapters)

    @property
    def band(self) -> tuple[float, float]:
        """From the lowest frequency used to the highest."""
        bands = [band for chapter in self.chapters for band in chapter.measured.bands]
        return min(low for low, _ in bands), max(high for _, high in bands)


def _causal(separation: Separation) -> CausalFactor:
    return causalize(separation.frequency, separation.loss_factor, separation.loss_factor_noise)

"""Everything that is known about the coupons once they have been fitted."""

from dataclasses import dataclass
from typing import NamedTuple

from roughfit.errors import Notice
from roughfit.extraction.coupon import MeasuredCoupon
from roughfit.extraction.direct import DirectImpedance
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.derm import Derm
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.models.copper.fractional import CausalFactor

VALIDATED, CAUTION, REJECTED = "validated", "caution", "rejected"


class ModeCurve(NamedTuple):
    """One mode's measurement, its band, and its model if it was fitted."""

    measured: Propagation
    band: tuple[float, float]
    line: FittedLine | None


@dataclass(frozen=True)
class CouponResult:
    """One coupon. With a section, it has a fitted line for each mode and the first mode's `causal` factor.

    `label` tells it from the other coupons of a joint fit, and is empty if there are none. `direct` is
    the impedance measured with no section, if the coupon asks for it, and `direct_causal` is its factor.
    """

    label: str
    measured: MeasuredCoupon
    lines: tuple[FittedLine, ...] = ()
    direct: DirectImpedance | None = None
    causal: CausalFactor | None = None
    direct_causal: CausalFactor | None = None

    @property
    def curves(self) -> list[ModeCurve]:
        """Every mode, the fitted ones first."""
        fitted = [ModeCurve(line.curve.measured, line.curve.band, line) for line in self.lines]
        every = [ModeCurve(*each, None) for each in zip(self.measured.modes, self.measured.bands, strict=True)]
        return fitted + every[len(fitted) :]


@dataclass(frozen=True)
class Analysis:
    """The result of a fit. `chapters` has one entry for each coupon, and `fit` is None if there is no section.

    `assessment` is "rejected" for a poor fit, a contradiction or a misdescribed coupon, "caution" where the data
    could not be checked or a check is marginal, and else "validated". `reasons` says why it is no better.
    """

    chapters: tuple[CouponResult, ...]
    warnings: tuple[Notice, ...]
    fit: MaterialFit | None = None
    derm: Derm | None = None
    assessment: str = CAUTION
    reasons: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The coupons' names. The layers of one coupon file go by that file's."""
        coupons = [each.measured.coupon for each in self.chapters]
        names = [coupon.name.removesuffix(f", {coupon.layer}") if coupon.layer else coupon.name for coupon in coupons]
        return " + ".join(dict.fromkeys(names) if all(coupon.layer for coupon in coupons) else names)

    @property
    def band(self) -> tuple[float, float]:
        """From the lowest frequency used to the highest."""
        bands = [curve.band for each in self.chapters for curve in each.curves]
        return min(low for low, _ in bands), max(high for _, high in bands)

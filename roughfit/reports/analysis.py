"""Everything that is known about one coupon once it has been fitted."""

from dataclasses import dataclass

from roughfit.extraction.propagation import Propagation
from roughfit.fitting.result import MaterialFit
from roughfit.inputs.coupon import Coupon
from roughfit.inputs.text import Source
from roughfit.models.fractional import CausalFactor
from roughfit.problems import Notice


@dataclass(frozen=True)
class Analysis:
    """`fit` and `causal` are None for a coupon with no section. `sources` starts with the lines' files."""

    coupon: Coupon
    sources: tuple[Source, ...]
    measured: Propagation
    band: tuple[float, float]
    warnings: tuple[Notice, ...]
    fit: MaterialFit | None = None
    causal: CausalFactor | None = None

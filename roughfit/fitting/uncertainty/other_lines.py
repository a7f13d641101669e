"""Lines that a designer may make of the same materials, and how well their loss is known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from roughfit.fitting.problem.experiment import Curve
from roughfit.fitting.problem.objective import CouponModel, Objective
from roughfit.fitting.uncertainty.region import Quantity
from roughfit.models.basics import Real
from roughfit.models.line import LineTerms, Materials

# Other widths on the layer, and other layers at the same impedance, are this many times smaller and larger.
SIZE_RATIO = 2.0


@dataclass(frozen=True)
class GoodFor:
    """Half the width of the loss's 95 % interval at `frequency`, as a share of the loss.

    `this_line` is the coupon as it was made. `other_widths` is the worst from half to twice its width on
    the same layer, and `other_layers` the worst with every dimension from half to twice as large.
    """

    frequency: float
    this_line: float
    other_widths: float
    other_layers: float


def good_for(curve: Curve, materials: Materials, plausible: Sequence[Materials], this_line: float) -> GoodFor:
    """What the plausible materials leave open at the top of a curve's band."""

    def worst(lines: Sequence[LineTerms]) -> float:
        widths = []
        for terms in lines:
            loss = [terms.line(each).gamma.real[0] for each in (materials, *plausible)]
            widths.append(np.ptp(loss) / 2 / max(loss[0], 1e-300))
        return float(max(widths))

    return GoodFor(curve.band[1], this_line, worst(_other_widths(curve)), worst(_other_layers(curve)))


def other_line_quantities(objective: Objective) -> list[Quantity]:
    """The loss and the delay of other lines. The materials at their ends bound any prediction."""
    quantities: list[Quantity] = []
    for coupon in _telling_coupons(objective):
        curve = coupon.experiment.curves[0]
        stated, layers = curve.band_probes.nominal, _other_layers(curve)
        for terms in (*layers, stated):
            quantities += [partial(_loss, objective, coupon, terms, k) for k in range(len(terms.frequency))]
        quantities += [partial(_loss, objective, coupon, terms, 0) for terms in _other_widths(curve)]
        quantities += [partial(_phase, objective, coupon, terms) for terms in layers]
    return quantities


def _telling_coupons(objective: Objective) -> list[CouponModel]:
    """Of coupons that share all their materials, those with the most and the least copper loss span the rest."""
    coupons = objective.coupons
    if any(each.experiment.sharing.dielectric_prefix or each.experiment.sharing.foil_prefix for each in coupons):
        return coupons
    ordered = sorted(coupons, key=lambda coupon: coupon.experiment.copper_weight)
    return ordered if len(ordered) < 3 else [ordered[0], ordered[-1]]


def _other_layers(curve: Curve) -> list[LineTerms]:
    # Scaling a section changes its resistance and not its inductance, and γ shows only their ratio.
    stated = curve.band_probes.nominal
    return [replace(stated, external_inductance=stated.external_inductance * k) for k in (1 / SIZE_RATIO, SIZE_RATIO)]


def _other_widths(curve: Curve) -> list[LineTerms]:
    unmoved = dict.fromkeys(curve.solved.variants, 0.0)
    return [curve.band_probes.at(unmoved | {"width": sign * np.log(SIZE_RATIO)}) for sign in (-1, 1)]


def _loss(objective: Objective, coupon: CouponModel, terms: LineTerms, probe: int, x: Real) -> Real:
    return terms.line(coupon.material.materials(objective.values(x))).gamma.real[:, probe]


def _phase(objective: Objective, coupon: CouponModel, terms: LineTerms, x: Real) -> Real:
    return terms.line(coupon.material.materials(objective.values(x))).gamma.imag[:, 0]

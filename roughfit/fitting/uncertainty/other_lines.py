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

# Each line's width, and then its every dimension, over the coupon's: two other layers, two other widths, and its own.
LINES = ((1, 0.5), (1, 2), (0.5, 1), (2, 1), (1, 1))
OTHER_LAYERS, OTHER_WIDTHS, OWN = (0, 1), (2, 3), 4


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
    lines = _other_lines(curve)
    loss = np.array([lines.line(each).gamma.real[:, 0] for each in (materials, *plausible)])
    half_widths = np.ptp(loss, axis=0) / 2 / np.maximum(loss[0], 1e-300)
    widths, layers = (float(half_widths[list(rows)].max()) for rows in (OTHER_WIDTHS, OTHER_LAYERS))
    return GoodFor(curve.band[1], this_line, widths, layers)


def other_line_quantities(objective: Objective) -> list[Quantity]:
    """The loss and the delay of other lines. The materials at their ends bound any prediction."""
    quantities: list[Quantity] = []
    for coupon in _telling_coupons(objective):
        curve = coupon.experiment.curves[0]
        layers, stated = [_other_lines(curve, [row]) for row in OTHER_LAYERS], _other_lines(curve, [OWN])
        for terms in (*layers, stated):
            quantities += [partial(_loss, objective, coupon, terms, k) for k in range(len(terms.frequency))]
        quantities += [partial(_loss, objective, coupon, _other_lines(curve, [row]), 0) for row in OTHER_WIDTHS]
        quantities += [partial(_phase, objective, coupon, terms) for terms in layers]
    return quantities


def _telling_coupons(objective: Objective) -> list[CouponModel]:
    """Of coupons that share all their materials, those with the most and the least copper loss span the rest."""
    coupons = objective.coupons
    if any(each.experiment.sharing.dielectric_prefix or each.experiment.sharing.foil_prefix for each in coupons):
        return coupons
    ordered = sorted(coupons, key=lambda coupon: coupon.experiment.copper_weight)
    return ordered if len(ordered) < 3 else [ordered[0], ordered[-1]]


def _other_lines(curve: Curve, rows: Sequence[int] = range(len(LINES))) -> LineTerms:
    """The terms of these `LINES`, a row a line."""
    widths, scales = np.array(LINES)[list(rows)].T[:, :, None]
    terms = curve.band_probes.at(dict.fromkeys(curve.solved.variants, 0 * widths) | {"width": np.log(widths)})
    # Scaling a section changes its resistance and not its inductance, and γ shows only their ratio.
    return replace(terms, external_inductance=terms.external_inductance * scales)


def _loss(objective: Objective, coupon: CouponModel, terms: LineTerms, probe: int, x: Real) -> Real:
    return terms.line(coupon.material.materials(objective.values(x))).gamma.real[:, probe]


def _phase(objective: Objective, coupon: CouponModel, terms: LineTerms, x: Real) -> Real:
    return terms.line(coupon.material.materials(objective.values(x))).gamma.imag[:, 0]

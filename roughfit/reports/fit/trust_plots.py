"""Plots of what the data leave open, and of the direct impedance."""

from collections.abc import Sequence

import numpy as np

from roughfit.extraction.direct import DirectImpedance
from roughfit.fitting.result import Candidate
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE
from roughfit.models.fractional import CausalFactor
from roughfit.models.roughness import MODELS, inductance_factor, loss_factor
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas


def trade(figure: Figure, candidates: Sequence[Candidate]) -> None:
    left, right = figure.row(2)
    trades = {MODELS[each.model].title: each.trade for each in candidates if each.trade}
    for (title, each), colour in zip(trades.items(), canvas.SERIES, strict=False):
        left.area(each.allowed[1], each.allowed[0], colour, opacity=0.25, edge=0.8)
        left.dots(each.best[1], each.best[0], colour, radius=2.4)
        right.line(each.sizes * 1e6, np.maximum(each.rise, 0), colour, title)
    for scale, floor in ((left.x, 0.97), (left.y, 0)):
        scale.margin = 0.3
        scale.fixed = (max(scale.limits[0], floor), max(scale.limits[1], floor))
    df, factor = next(iter(trades.values())).path
    left.line(factor, df, canvas.MODEL, width=0.7, dashed=True)
    left.x.label, left.y.label = "Loss factor at the top of the band", "Df"
    right.level(ALLOWED_RISE, dashed=True)
    right.x.label, right.y.label = "Roughness size (µm)", "χ² above the best"
    right.x.log, right.y.fixed = True, (0, 12 * ALLOWED_RISE)


def direct(figure: Figure, found: DirectImpedance, causal: CausalFactor) -> None:
    left, right = figure.row(2)
    f, split = found.line.frequency, found.separation
    left.dots(f / 1e9, found.line.resistance, canvas.MEASURED, "Re(γ·Zc)")
    left.line(f / 1e9, found.skin_resistance * np.sqrt(f), canvas.COPPER, "Tangent Rs√f")
    right.dots(split.frequency / 1e9, split.loss_factor, canvas.MEASURED)
    right.line(f / 1e9, loss_factor(causal(f)), canvas.ROUGHNESS, "Loss factor")
    right.line(f / 1e9, inductance_factor(causal(f)), canvas.MODEL, "Inductance factor", width=1)
    canvas.over_frequency(left, "Resistance (Ω/m)")
    canvas.over_frequency(right, "Factor", log=True)

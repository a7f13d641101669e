"""Plots of what the data leave open, and of the direct impedance."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from roughfit.extraction.direct import DirectImpedance
from roughfit.fitting.profile import ALLOWED_RISE
from roughfit.fitting.result import Candidate
from roughfit.models.fractional import CausalFactor
from roughfit.models.roughness import MODELS, inductance_factor, loss_factor
from roughfit.reports import canvas


def trade(figure: Figure, candidates: Sequence[Candidate]) -> None:
    left, right = figure.subplots(1, 2)
    trades = {MODELS[each.model].title: each.trade for each in candidates if each.trade}
    for (title, each), colour in zip(trades.items(), canvas.SERIES, strict=False):
        left.fill(*each.allowed[::-1], color=colour, alpha=0.25, linewidth=0.8)
        left.plot(*each.best[::-1], "o", color=colour, ms=4)
        right.plot(each.sizes * 1e6, np.maximum(each.rise, 0), color=colour, label=title)
    left.margins(0.3)
    limits = {"xlim": np.maximum(left.get_xlim(), 0.97), "ylim": np.maximum(left.get_ylim(), 0)}
    left.plot(*next(iter(trades.values())).path[::-1], color=canvas.MODEL, linewidth=0.7, dashes=(5, 3))
    left.set(xlabel="Loss factor at the top of the band", ylabel="Df", **limits)
    right.axhline(ALLOWED_RISE, color=canvas.MODEL, linewidth=0.7, dashes=(5, 3))
    canvas.frequency_axis(right, log=True)
    right.set(xlabel="Roughness size (µm)", ylabel="χ² above the best", ylim=(0, 12 * ALLOWED_RISE))
    right.legend(fontsize=8, loc="upper right", frameon=True, edgecolor="none")


def direct(figure: Figure, found: DirectImpedance, causal: CausalFactor) -> None:
    left, right = figure.subplots(1, 2)
    f, split = found.line.frequency, found.separation
    left.plot(f / 1e9, found.line.resistance, ".", color=canvas.MEASURED, ms=4, label="Re(γ·Zc)")
    left.plot(f / 1e9, found.skin_resistance * np.sqrt(f), color=canvas.COPPER, label="Tangent Rs√f")
    left.set_ylabel("Resistance (Ω/m)")
    right.plot(split.frequency / 1e9, split.loss_factor, ".", color=canvas.MEASURED, ms=4)
    right.plot(f / 1e9, loss_factor(causal(f)), color=canvas.ROUGHNESS, label="Loss factor")
    right.plot(f / 1e9, inductance_factor(causal(f)), color=canvas.MODEL, linewidth=1, label="Inductance factor")
    right.set_ylabel("Factor")
    for axes in (left, right):
        axes.legend(loc="upper left")
        canvas.frequency_axis(axes, log=axes is right)

"""Plots of what the data leave open, and of the cross-checks."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from roughfit.design.datasheet_estimate import DataSheetComparison
from roughfit.extraction.checks.tdr import Tdr
from roughfit.extraction.direct import DirectImpedance
from roughfit.fitting.problem.impedance import DOUBTFUL, ImpedanceComparison
from roughfit.fitting.result import Candidate
from roughfit.fitting.uncertainty.profile import ALLOWED_RISE
from roughfit.fitting.uncertainty.trade import Trade
from roughfit.models.basics import effective_dk, loss_db_per_inch
from roughfit.models.copper.fractional import CausalFactor
from roughfit.models.roughness import MODELS, inductance_factor, loss_factor
from roughfit.reports.common import canvas

# A little under smooth copper's 1, so that a region which touches it shows its edge.
LOWEST_LOSS_FACTOR = 0.97


def trade(panels: Sequence[Axes], any_shape: Trade, candidates: Sequence[Candidate]) -> None:
    """The pairs of Df and loss factor that the data allow, and on any second panel χ² against the roughness size."""
    left = panels[0]
    df, factor = any_shape.allowed
    left.fill(factor, df, color=canvas.FAINT, alpha=0.6, linewidth=0)
    trades = {MODELS[each.model].title: each.trade for each in candidates if each.trade}
    for (title, each), colour in zip(trades.items(), canvas.SERIES, strict=False):
        if len(each.sizes) > 1:
            df, factor = each.allowed
            left.fill(factor, df, color=colour, alpha=0.35, linewidth=0.8)
            panels[1].plot(each.sizes * 1e6, np.maximum(each.rise, 0), color=colour, label=title)
        df, factor = each.best
        left.plot(factor, df, color=colour, **canvas.LARGE_DOTS)
    left.margins(0.15)
    left.set_xlim(left=max(left.get_xlim()[0], LOWEST_LOSS_FACTOR))
    left.set_ylim(bottom=max(left.get_ylim()[0], 0))
    left.set(xlabel="Loss factor at the top of the band", ylabel="Df")
    for right in panels[1:]:
        right.axhline(ALLOWED_RISE, color=canvas.MODEL, linewidth=0.7, **canvas.DASHED)
        right.set(xlabel="Roughness size (µm)", ylabel="χ² above the best", xscale="log", ylim=(0, 12 * ALLOWED_RISE))
        canvas.plain_log_ticks(right.xaxis)
        right.legend()


def impedance(axes: Axes, tdr: Tdr, comparison: ImpedanceComparison) -> None:
    """Each line's TDR from its near end, and the stated section's with the range that its tolerances allow."""
    for number, ohms in enumerate(tdr.ohms[:, 0]):
        label = "" if number else "Measured"
        axes.plot(*canvas.thinned(tdr.time * 1e9, ohms), color=canvas.MEASURED, linewidth=1, label=label)
    time, spread = comparison.time * 1e9, np.exp(DOUBTFUL * comparison.deviation)
    low, high = comparison.ohms / spread, comparison.ohms * spread
    axes.fill_between(time, low, high, color=canvas.COPPER, alpha=0.25, linewidth=0, label="Its tolerances")
    axes.plot(time, comparison.ohms, color=canvas.MODEL, linewidth=1, label="Stated section", **canvas.DASHED)
    if tdr.window:
        canvas.shade(axes, *np.array(tdr.window) * 1e9)
    axes.set(xlabel="Round trip (ns)", ylabel="Impedance (Ω)")
    canvas.legend(axes, columns=3)


def direct(panels: Sequence[Axes], found: DirectImpedance, causal: CausalFactor) -> None:
    """The resistance from γ·Z_c, and the factors that follow from it."""
    left, right = panels
    f, split = found.line.frequency, found.separation
    resistance = canvas.thinned(f / 1e9, found.line.resistance)
    left.plot(*resistance, color=canvas.MEASURED, label="Re(γ·Zc)", **canvas.DOTS)
    left.plot(f / 1e9, found.skin_resistance * np.sqrt(f), color=canvas.COPPER, label="Tangent Rs√f")
    right.plot(split.frequency / 1e9, split.loss_factor, color=canvas.MEASURED, **canvas.DOTS)
    right.plot(f / 1e9, loss_factor(causal(f)), color=canvas.ROUGHNESS, label="Loss factor")
    right.plot(f / 1e9, inductance_factor(causal(f)), color=canvas.MODEL, label="Inductance factor", linewidth=1)
    left.legend()
    right.legend()
    canvas.over_frequency(left, "Resistance (Ω/m)")
    canvas.over_frequency(right, "Factor", log=True)


def datasheet(panels: Sequence[Axes], comparison: DataSheetComparison) -> None:
    """The measured loss and effective Dk, and those that the data sheets give."""
    measured, gamma = comparison.measured, comparison.estimated_gamma
    f = measured.frequency
    shown = {
        "Loss (dB/in)": (measured.loss_db_per_in, loss_db_per_inch(gamma)),
        "Effective Dk": (measured.dk_eff, effective_dk(f, gamma)),
    }
    for axes, (label, (found, estimated)) in zip(panels, shown.items(), strict=True):
        axes.plot(f / 1e9, found, color=canvas.MEASURED, label="Measured", linewidth=1.8)
        axes.plot(f / 1e9, estimated, color=canvas.ROUGHNESS, label="From data sheets", **canvas.DASHED)
        axes.legend()
        canvas.over_frequency(axes, label)

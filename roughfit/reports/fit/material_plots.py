"""Plots of the copper: resistance and the roughness factor. Each takes two panels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from roughfit.extraction.pul import Separation
from roughfit.fitting.result import FittedLine
from roughfit.models.copper.fractional import CausalFactor
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.reports.common import canvas
from roughfit.reports.common.model_plots import WIDE_BAND, over_wide_band

FACTOR_PANELS: dict[str, dict[str, Any]] = {
    "Complex factor K": {"Re K": np.real, "Im K": np.imag},
    "Factor": {"Inductance factor": inductance_factor, "Loss factor": loss_factor},
}


def separation(panels: Sequence[Axes], line: FittedLine, measured: Separation) -> None:
    """The resistance with its smooth and rough parts, and the loss factor with bars of two standard deviations."""
    left, right = panels
    f = measured.frequency / 1e9
    model = line.model(measured.frequency).resistance
    left.plot(f, measured.resistance, color=canvas.MEASURED, label="From the measurement", **canvas.DOTS)
    left.plot(f, model, color=canvas.MODEL, label="Model", linewidth=1, **canvas.DASHED)
    left.plot(f, measured.smooth, color=canvas.COPPER, label="Smooth copper")
    left.plot(f, measured.excess, color=canvas.ROUGHNESS, label="Roughness excess", **canvas.DOTS)
    left.legend()
    canvas.over_frequency(left, "Resistance (Ω/m)")

    factor, error = measured.loss_factor, 2 * measured.loss_factor_noise
    # One line broken by NaN draws much faster than a bar for each point.
    bars = np.column_stack([factor - error, factor + error, np.full(len(f), np.nan)])
    right.plot(np.repeat(f, 3), bars.ravel(), color=canvas.MEASURED, linewidth=0.6)
    right.plot(f, factor, color=canvas.MEASURED, **canvas.DOTS)
    modelled = 1 + (model - measured.smooth) / measured.skin_limit
    right.plot(f, modelled, color=canvas.MODEL, linewidth=1, **canvas.DASHED)
    canvas.fit_view(right, np.concatenate([factor, modelled]), 0.02)
    canvas.over_frequency(right, "Loss factor k", log=True)


def causal_factor(panels: Sequence[Axes], line: FittedLine, causal: CausalFactor) -> None:
    """The measured loss factor made causal, and dashed, the fitted model's."""
    measured, modelled = causal(WIDE_BAND), line.terms(WIDE_BAND).roughness_factor(line.materials)
    for axes, (title, parts) in zip(panels, FACTOR_PANELS.items(), strict=True):
        for (label, part), colour in zip(parts.items(), (canvas.MEASURED, canvas.ROUGHNESS), strict=True):
            axes.plot(WIDE_BAND / 1e9, part(measured), color=colour, label=label)
            axes.plot(WIDE_BAND / 1e9, part(modelled), color=colour, **canvas.DASHED)
        axes.legend()
        over_wide_band(axes, title, line.curve.band)

"""Plots of the materials: resistance, the roughness factor, Dk and Df."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from roughfit.extraction.pul import Separation
from roughfit.fitting.result import FittedLine
from roughfit.models.dielectric import Dielectric
from roughfit.models.fractional import CausalFactor
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.reports import canvas

WIDE_BAND = np.geomspace(1e7, 1e12, 150)
FACTOR_PARTS: tuple[dict[str, Any], ...] = (
    {"Re K": np.real, "Im K": np.imag},
    {"Inductance factor": inductance_factor, "Loss factor": loss_factor},
)


def separation(figure: Figure, line: FittedLine, measured: Separation) -> None:
    left, right = figure.subplots(1, 2)
    f = measured.frequency / 1e9
    model = line.model(measured.frequency).resistance
    left.plot(f, measured.resistance, ".", color=canvas.MEASURED, ms=4, label="From the measurement")
    left.plot(f, model, color=canvas.MODEL, linewidth=1, dashes=(5, 3), label="Model")
    left.plot(f, measured.smooth, color=canvas.COPPER, label="Smooth copper")
    left.plot(f, measured.excess, ".", color=canvas.ROUGHNESS, ms=4, label="Roughness excess")
    left.set_ylabel("Resistance (Ω/m)")
    left.legend(loc="upper left")
    right.errorbar(
        f,
        measured.loss_factor,
        2 * measured.loss_factor_noise,
        fmt=".",
        color=canvas.MEASURED,
        ms=4,
        linewidth=0.6,
    )
    modelled = 1 + (model - measured.smooth) / measured.skin_limit
    right.plot(f, modelled, color=canvas.MODEL, linewidth=1, dashes=(5, 3))
    right.set_ylabel("Loss factor k")
    canvas.fit_view(right, np.concatenate([measured.loss_factor, modelled]), 0.02)
    canvas.frequency_axis(left)
    canvas.frequency_axis(right, log=True)


def causal_factor(figure: Figure, line: FittedLine, causal: CausalFactor) -> None:
    left, right = figure.subplots(1, 2)
    factors = ((causal(WIDE_BAND), "-"), (line.terms(WIDE_BAND).roughness_factor(line.materials), "--"))
    for axes, parts in zip((left, right), FACTOR_PARTS, strict=True):
        for (label, part), colour in zip(parts.items(), (canvas.MEASURED, canvas.ROUGHNESS), strict=True):
            for factor, style in factors:
                axes.plot(WIDE_BAND / 1e9, part(factor), style, color=colour, label=label if style == "-" else None)
        axes.legend(loc="best")
        _wide_axis(axes, line.curve.band)
    left.set_ylabel("Complex factor K")
    right.set_ylabel("Factor")


def permittivity(figure: Figure, dielectrics: Mapping[str, Dielectric], band: tuple[float, float]) -> None:
    left, right = figure.subplots(1, 2)
    distinct = {dielectric: layer for layer, dielectric in dielectrics.items() if layer != "mask"}
    for (dielectric, layer), colour in zip(
        distinct.items(), (canvas.MEASURED, canvas.ROUGHNESS, canvas.DIELECTRIC), strict=False
    ):
        epsilon = dielectric.permittivity(WIDE_BAND)
        left.plot(WIDE_BAND / 1e9, epsilon.real, color=colour, label=layer)
        right.plot(WIDE_BAND / 1e9, -epsilon.imag / epsilon.real, color=colour)
    if len(distinct) > 1:
        left.legend()
    right.set_ylim(0, 1.15 * right.get_ylim()[1])
    for axes, label in ((left, "Dk"), (right, "Df")):
        axes.set_ylabel(label)
        _wide_axis(axes, band)


def _wide_axis(axes: Any, band: tuple[float, float]) -> None:
    """A log axis with all but the band greyed out."""
    for start, stop in ((WIDE_BAND[0], band[0]), (band[1], WIDE_BAND[-1])):
        if start < stop:
            axes.axvspan(start / 1e9, stop / 1e9, color=canvas.FAINT, alpha=0.25, linewidth=0)
    canvas.frequency_axis(axes, log=True)

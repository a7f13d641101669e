"""Plots of the materials: resistance, the roughness factor, Dk and Df."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from roughfit.extraction.pul import Separation
from roughfit.fitting.result import FittedLine
from roughfit.models.dielectric import Dielectric
from roughfit.models.fractional import CausalFactor
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.reports.chart import Axes, Figure
from roughfit.reports.common import canvas

WIDE_BAND = np.geomspace(1e7, 1e12, 150)
FACTOR_PARTS: tuple[dict[str, Any], ...] = (
    {"Re K": np.real, "Im K": np.imag},
    {"Inductance factor": inductance_factor, "Loss factor": loss_factor},
)


def separation(figure: Figure, line: FittedLine, measured: Separation) -> None:
    left, right = figure.row(2)
    f = measured.frequency / 1e9
    model = line.model(measured.frequency).resistance
    left.dots(f, measured.resistance, canvas.MEASURED, "From the measurement")
    left.line(f, model, canvas.MODEL, "Model", width=1, dashed=True)
    left.line(f, measured.smooth, canvas.COPPER, "Smooth copper")
    left.dots(f, measured.excess, canvas.ROUGHNESS, "Roughness excess")
    right.error_bars(f, measured.loss_factor, 2 * measured.loss_factor_noise, canvas.MEASURED)
    modelled = 1 + (model - measured.smooth) / measured.skin_limit
    right.line(f, modelled, canvas.MODEL, width=1, dashed=True)
    canvas.fit_view(right, np.concatenate([measured.loss_factor, modelled]), 0.02)
    canvas.over_frequency(left, "Resistance (Ω/m)")
    canvas.over_frequency(right, "Loss factor k", log=True)


def causal_factor(figure: Figure, line: FittedLine, causal: CausalFactor) -> None:
    measured, modelled = causal(WIDE_BAND), line.terms(WIDE_BAND).roughness_factor(line.materials)
    for axes, parts, title in zip(figure.row(2), FACTOR_PARTS, ("Complex factor K", "Factor"), strict=True):
        for (label, part), colour in zip(parts.items(), (canvas.MEASURED, canvas.ROUGHNESS), strict=True):
            axes.line(WIDE_BAND / 1e9, part(measured), colour, label)
            axes.line(WIDE_BAND / 1e9, part(modelled), colour, dashed=True)
        _wide_axis(axes, title, line.curve.band)


def permittivity(figure: Figure, dielectrics: Mapping[str, Dielectric], band: tuple[float, float]) -> None:
    left, right = figure.row(2)
    distinct = {dielectric: layer for layer, dielectric in dielectrics.items() if layer != "mask"}
    for (dielectric, layer), colour in zip(distinct.items(), canvas.SERIES, strict=False):
        epsilon = dielectric.permittivity(WIDE_BAND)
        left.line(WIDE_BAND / 1e9, epsilon.real, colour, layer * (len(distinct) > 1))
        right.line(WIDE_BAND / 1e9, -epsilon.imag / epsilon.real, colour)
    right.y.fixed = (0, 1.15 * right.y.limits[1])
    for axes, label in ((left, "Dk"), (right, "Df")):
        _wide_axis(axes, label, band)


def _wide_axis(axes: Axes, label: str, band: tuple[float, float]) -> None:
    """A log axis with all but the band greyed out."""
    for start, stop in ((WIDE_BAND[0], band[0]), (band[1], WIDE_BAND[-1])):
        if start < stop:
            axes.shade(start / 1e9, stop / 1e9)
    canvas.over_frequency(axes, label, log=True)

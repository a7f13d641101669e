"""Plots of a model, fitted or stated: where its loss comes from, and its Dk and Df."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from roughfit.design.loss_split import loss_parts
from roughfit.extraction.propagation import Propagation
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import LineTerms, Materials
from roughfit.reports.common import canvas

WIDE_BAND = np.geomspace(1e7, 1e12, 150)


def loss_split(axes: Axes, terms: LineTerms, materials: Materials, measured: Propagation | None = None) -> None:
    """The parts of the loss, stacked, under any measured total."""
    parts = loss_parts(terms, materials)
    top = np.sum(list(parts.values()), axis=0)
    colours = (canvas.ROUGHNESS, canvas.COPPER, canvas.DIELECTRIC)
    # From the top down, so that the legend is in the order of the stack.
    for (name, part), colour in zip(reversed(parts.items()), colours, strict=True):
        axes.fill_between(terms.frequency / 1e9, top - part, top, color=colour, label=name, linewidth=0)
        top = top - part
    if measured:
        axes.plot(
            measured.frequency / 1e9, measured.loss_db_per_in, color=canvas.MODEL, label="Measured", **canvas.DOTS
        )
    axes.set_ylim(bottom=0)
    axes.legend(loc="upper left")
    canvas.over_frequency(axes, "Loss (dB/in)")


def permittivity(panels: Sequence[Axes], dielectrics: Mapping[str, Dielectric], band: tuple[float, float]) -> None:
    """Dk on the first panel and Df on the second, for each laminate."""
    left, right = panels
    distinct = {dielectric: layer for layer, dielectric in dielectrics.items() if layer != "mask"}
    for (dielectric, layer), colour in zip(distinct.items(), canvas.SERIES, strict=False):
        epsilon = dielectric.permittivity(WIDE_BAND)
        left.plot(WIDE_BAND / 1e9, epsilon.real, color=colour, label=layer)
        right.plot(WIDE_BAND / 1e9, -epsilon.imag / epsilon.real, color=colour)
    if len(distinct) > 1:
        left.legend()
    right.set_ylim(0, 1.15 * right.get_ylim()[1])
    over_wide_band(left, "Dk", band)
    over_wide_band(right, "Df", band)


def over_wide_band(axes: Axes, label: str, band: tuple[float, float]) -> None:
    """A log frequency axis with all but the band greyed out."""
    low, high = band
    for start, stop in ((WIDE_BAND[0], low), (high, WIDE_BAND[-1])):
        if start < stop:
            canvas.shade(axes, start / 1e9, stop / 1e9)
    canvas.over_frequency(axes, label, log=True)

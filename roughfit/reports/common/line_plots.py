"""Plots of the line: measurement against model, and where its loss comes from."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from roughfit.design.loss_split import loss_parts
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import INCH, Complex, Real, effective_dk, loss_db_per_inch
from roughfit.models.line import MODE_SCALE, SINGLE, LineTerms, Materials, PerUnitLength
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas

# A measurement, and the model's γ as a function of frequency.
Overlay = tuple[Propagation, Callable[[Real], Complex] | None]
GROUP_DELAY_BINS = 150


def loss(figure: Figure, curves: Sequence[Overlay]) -> None:
    _compare(figure, curves, lambda f, gamma: (f, loss_db_per_inch(gamma)), "Loss (dB/in)")


def dk_eff(figure: Figure, curves: Sequence[Overlay]) -> None:
    _compare(figure, curves, lambda f, gamma: (f, effective_dk(f, gamma)), "Effective Dk")


def group_delay(figure: Figure, curves: Sequence[Overlay]) -> None:
    """dβ/dω between bins, since between raw points it is mostly noise."""

    def delay(f: Real, gamma: Complex) -> tuple[Real, Real]:
        return (f[1:] + f[:-1]) / 2, np.diff(gamma.imag) / np.diff(2 * np.pi * f) * INCH * 1e12

    _compare(figure, [(each.binned(GROUP_DELAY_BINS), model) for each, model in curves], delay, "Group delay (ps/in)")


def _compare(
    figure: Figure, curves: Sequence[Overlay], shown: Callable[[Real, Complex], tuple[Real, Real]], label: str
) -> None:
    top, *rest = figure.stack() if curves[0][1] else figure.row(1)
    values, residuals = [], []
    for (measured, model), colour in zip(curves, canvas.MODES, strict=False):
        f, value = shown(measured.frequency, measured.gamma)
        name = "Measured" if measured.mode == SINGLE else measured.mode.capitalize()
        top.line(*canvas.thinned(f / 1e9, value), colour, name, width=1.8)
        values.append(value)
        if model:
            modelled = shown(measured.frequency, model(measured.frequency))[1]
            name = "Model" * (len(values) == len(curves))
            top.line(*canvas.thinned(f / 1e9, modelled), canvas.MODEL, name, width=1, dashed=True)
            rest[0].line(*canvas.thinned(f / 1e9, value - modelled), colour, width=0.7)
            residuals += [value - modelled, modelled - value]
    top.legend_columns = 3
    canvas.over_frequency(top, label)
    canvas.fit_view(top, np.concatenate(values))
    for axes in rest:
        axes.level(0)
        axes.y.label = "Residual"
        canvas.fit_view(axes, np.concatenate(residuals))


def modelled(figure: Figure, lines: Mapping[str, PerUnitLength]) -> None:
    """Loss, effective Dk and impedance of a line with no measurement."""
    panels = figure.row(3)
    for (mode, line), colour in zip(lines.items(), canvas.MODES, strict=False):
        f, gamma = line.frequency, line.gamma
        # Each mode's impedance is shown per trace, so that both fit one axis.
        shown = loss_db_per_inch(gamma), effective_dk(f, gamma), line.characteristic_impedance.real / MODE_SCALE[mode]
        for axes, values in zip(panels, shown, strict=True):
            axes.line(
                *canvas.thinned(f / 1e9, values), colour, mode.capitalize() * (len(lines) > 1 and axes is panels[0])
            )
    for axes, label in zip(panels, ("Loss (dB/in)", "Effective Dk", "Re Zc of one trace (Ω)"), strict=True):
        canvas.over_frequency(axes, label)


def loss_split(figure: Figure, terms: LineTerms, materials: Materials, measured: Propagation | None) -> None:
    (axes,) = figure.row(1)
    parts = loss_parts(terms, materials)
    top = np.sum(list(parts.values()), axis=0)
    colours = (canvas.ROUGHNESS, canvas.COPPER, canvas.DIELECTRIC)
    for (name, part), colour in zip(reversed(parts.items()), colours, strict=True):
        axes.band(terms.frequency / 1e9, top - part, top, colour, name)
        top = top - part
    if measured:
        axes.dots(measured.frequency / 1e9, measured.loss_db_per_in, canvas.MODEL, "Measured", radius=1.1)
    axes.y.fixed = (0, axes.y.limits[1])
    canvas.over_frequency(axes, "Loss (dB/in)")

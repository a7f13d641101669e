"""Plots of the line: measurement against model, and where its loss comes from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import INCH, Complex, Real, effective_dk, loss_db_per_inch
from roughfit.models.line import MODE_SCALE, SINGLE, LineTerms, Materials, PerUnitLength
from roughfit.reports import canvas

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
    heights = [2.4, 1.0] if curves[0][1] else [1.0]
    top, *rest = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]
    values, residuals = [], []
    for (measured, model), colour in zip(curves, canvas.MODES, strict=False):
        f, value = shown(measured.frequency, measured.gamma)
        name = "Measured" if measured.mode == SINGLE else measured.mode.capitalize()
        top.plot(*canvas.thinned(f / 1e9, value), color=colour, linewidth=1.8, label=name)
        values.append(value)
        if model:
            modelled = shown(measured.frequency, model(measured.frequency))[1]
            name = "Model" if len(values) == len(curves) else "_"
            top.plot(*canvas.thinned(f / 1e9, modelled), color=canvas.MODEL, linewidth=1, dashes=(5, 3), label=name)
            rest[0].plot(*canvas.thinned(f / 1e9, value - modelled), color=colour, linewidth=0.7)
            residuals += [value - modelled, modelled - value]
    top.set_ylabel(label)
    top.legend(ncols=3, loc="upper center")
    canvas.fit_view(top, np.concatenate(values))
    for axes in rest:
        axes.axhline(0, color=canvas.MODEL, linewidth=0.6)
        axes.set_ylabel("Residual")
        canvas.fit_view(axes, np.concatenate(residuals))
    canvas.frequency_axis(rest[0] if rest else top)


def modelled(figure: Figure, lines: Mapping[str, PerUnitLength]) -> None:
    """Loss, effective Dk and impedance of a line with no measurement."""
    panels = figure.subplots(1, 3)
    figure.subplots_adjust(left=0.07, wspace=0.42)
    for (mode, line), colour in zip(lines.items(), canvas.MODES, strict=False):
        f, gamma = line.frequency, line.gamma
        # Each mode's impedance is shown per trace, so that both fit one axis.
        shown = loss_db_per_inch(gamma), effective_dk(f, gamma), line.characteristic_impedance.real / MODE_SCALE[mode]
        for axes, values in zip(panels, shown, strict=True):
            axes.plot(*canvas.thinned(f / 1e9, values), color=colour, label=mode.capitalize())
    for axes, label in zip(panels, ("Loss (dB/in)", "Effective Dk", "Re Zc of one trace (Ω)"), strict=True):
        axes.set_ylabel(label)
        canvas.frequency_axis(axes)
    if len(lines) > 1:
        panels[0].legend()


def loss_parts(terms: LineTerms, materials: Materials) -> dict[str, Real]:
    """The loss in dB/in that the dielectric, the smooth copper and the roughness each cause."""
    line, smooth = terms.line(materials), terms.line(replace(materials, roughness={}, finish={}))
    # α = (R + G·|Z_c|²)/(2·Re Z_c) exactly, so the parts add up to the whole.
    leakage = line.conductance * np.abs(line.characteristic_impedance) ** 2
    parts = {
        "Dielectric": leakage,
        "Smooth copper": smooth.resistance,
        "Roughness and finish" if materials.finish else "Roughness": line.resistance - smooth.resistance,
    }
    total = loss_db_per_inch(line.gamma)
    return {name: total * part / sum(parts.values()) for name, part in parts.items()}


def loss_split(figure: Figure, terms: LineTerms, materials: Materials, measured: Propagation | None) -> None:
    axes = figure.subplots()
    parts = loss_parts(terms, materials)
    colours = (canvas.DIELECTRIC, canvas.COPPER, canvas.ROUGHNESS)
    axes.stackplot(terms.frequency / 1e9, *parts.values(), labels=list(parts), colors=colours, linewidth=0)
    if measured:
        axes.plot(measured.frequency / 1e9, measured.loss_db_per_in, ".", color=canvas.MODEL, ms=3, label="Measured")
    axes.set_ylabel("Loss (dB/in)")
    axes.legend(loc="upper left", reverse=True)
    canvas.frequency_axis(axes)

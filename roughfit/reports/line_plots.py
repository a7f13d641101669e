"""Plots of the line: measurement against model, and where its loss comes from."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import INCH, Complex, Real, effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials
from roughfit.reports import canvas

Gamma = Callable[[Real], Complex]
GROUP_DELAY_BINS = 150


def loss(figure: Figure, measured: Propagation, model: Gamma | None) -> None:
    f = measured.frequency
    _compare(figure, f, measured.loss_db_per_in, model and loss_db_per_inch(model(f)), "Loss (dB/in)")


def dk_eff(figure: Figure, measured: Propagation, model: Gamma | None) -> None:
    f = measured.frequency
    _compare(figure, f, measured.dk_eff, model and effective_dk(f, model(f)), "Effective Dk")


def group_delay(figure: Figure, measured: Propagation, model: Gamma | None) -> None:
    """dβ/dω between bins, since between raw points it is mostly noise."""
    binned = measured.binned(GROUP_DELAY_BINS)
    f = binned.frequency

    def delay(gamma: Complex) -> Real:
        return np.diff(gamma.imag) / np.diff(2 * np.pi * f) * INCH * 1e12

    _compare(figure, (f[1:] + f[:-1]) / 2, delay(binned.gamma), model and delay(model(f)), "Group delay (ps/in)")


def _compare(figure: Figure, f: Real, measured: Real, model: Real | None, label: str) -> None:
    heights = [1.0] if model is None else [2.4, 1.0]
    top, *rest = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]
    top.plot(*canvas.thinned(f / 1e9, measured), color=canvas.MEASURED, linewidth=1.8, label="Measured")
    top.set_ylabel(label)
    canvas.fit_view(top, measured)
    if model is not None:
        top.plot(*canvas.thinned(f / 1e9, model), color=canvas.MODEL, linewidth=1, dashes=(5, 3), label="Model")
        top.legend(ncols=2, loc="upper center")
        rest[0].axhline(0, color=canvas.MODEL, linewidth=0.6)
        rest[0].plot(*canvas.thinned(f / 1e9, measured - model), color=canvas.MEASURED, linewidth=0.7)
        rest[0].set_ylabel("Residual")
        canvas.fit_view(rest[0], np.concatenate([measured - model, model - measured]))
    canvas.frequency_axis(rest[0] if rest else top)


def loss_parts(terms: LineTerms, materials: Materials) -> dict[str, Real]:
    """The loss in dB/in that the dielectric, the smooth copper and the roughness each cause."""
    line, smooth = terms.line(materials), terms.line(replace(materials, roughness={}))
    # α = (R + G·|Z_c|²)/(2·Re Z_c) exactly, so the parts add up to the whole.
    leakage = line.conductance * np.abs(line.characteristic_impedance) ** 2
    parts = {
        "Dielectric": leakage,
        "Smooth copper": smooth.resistance,
        "Roughness": line.resistance - smooth.resistance,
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

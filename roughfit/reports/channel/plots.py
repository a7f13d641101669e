"""Plots of a channel: each kind of copper, over any measurement."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.figure import Figure

from roughfit.design.channel_response import MEASURED, ChannelAnalysis, Response, decibels
from roughfit.models.basics import Real
from roughfit.reports.common import canvas
from roughfit.reports.common.canvas import frequency_axis

STYLES: dict[str, dict[str, Any]] = {
    MEASURED: {"color": canvas.MEASURED, "linewidth": 2.4, "alpha": 0.7},
    "smooth": {"color": canvas.COPPER},
    "causal": {"color": canvas.MODEL},
    "non-causal": {"color": canvas.ROUGHNESS, "dashes": (4, 2)},
}
DEEPEST_DB = 60
BITS_BEFORE, BITS_AFTER = 3, 9
EYE_PIXELS = (257, 160)


def losses(figure: Figure, analysis: ChannelAnalysis) -> None:
    f, (left, right) = analysis.grid.frequency / 1e9, figure.subplots(1, 2)
    prefix = "Sdd" if analysis.is_differential else "S"
    _curves(left, analysis, f, lambda each: -decibels(each.insertion), f"Insertion loss, {prefix}21 (dB)")
    _curves(right, analysis, f, lambda each: -decibels(each.reflection), f"Return loss, {prefix}11 (dB)")
    for axes in (left, right):
        axes.axvline(analysis.grid.bit_rate / 2e9, color=canvas.FAINT, linewidth=1, zorder=1)
        axes.set_ylim(max(axes.get_ylim()[0], -DEEPEST_DB), 0)
        frequency_axis(axes)
    left.legend(loc="upper right")


def tdr(figure: Figure, analysis: ChannelAnalysis) -> None:
    time, axes = analysis.grid.time, figure.subplots()
    shown = time < 2.3 * analysis.delay + 8 / analysis.grid.bit_rate
    _curves(axes, analysis, time[shown] * 1e9, lambda each: each.tdr[shown], "TDR impedance (Ω)")
    axes.set_xlabel("Round-trip time (ns)")
    axes.legend(ncols=4, loc="best")


def arrivals(figure: Figure, analysis: ChannelAnalysis) -> None:
    time, bit, (left, right) = analysis.grid.time, 1 / analysis.grid.bit_rate, figure.subplots(1, 2)
    peaks = [time[np.argmax(np.abs(each.impulse))] for each in analysis.responses.values()]
    shown = (time > min(peaks) - BITS_BEFORE * bit) & (time < max(peaks) + BITS_AFTER * bit)
    _curves(left, analysis, time[shown] * 1e9, lambda each: each.impulse[shown] / 1e9, "Impulse response (1/ns)")
    _curves(right, analysis, time[shown] * 1e9, lambda each: each.pulse[shown] * 1e3, "Pulse response (mV)")
    for axes in (left, right):
        axes.set_xlabel("Time (ns)")
    left.legend(loc="upper right")


def eyes(figure: Figure, analysis: ChannelAnalysis) -> None:
    panels = figure.subplots(1, len(analysis.responses), sharey=True)
    figure.subplots_adjust(top=0.89, wspace=0.14)
    reach = 1.05 * max(np.abs(each.eye.traces).max() for each in analysis.responses.values()) + 1e-9
    for axes, (name, response) in zip(panels, analysis.responses.items(), strict=True):
        shades = LinearSegmentedColormap.from_list(name, ["white", STYLES[name]["color"]])
        extent = (-1, 1, -1e3 * reach, 1e3 * reach)
        density = _density(response.eye.traces, reach)
        axes.imshow(density, shades, PowerNorm(0.2), aspect="auto", origin="lower", extent=extent, zorder=2)
        axes.set(title=name.capitalize(), xlabel="Time (UI)", xticks=[-1, 0, 1])
    panels[0].set_ylabel("Voltage (mV)")


def _density(traces: Real, reach: float) -> Real:
    """How many traces cross each pixel."""
    columns, rows = EYE_PIXELS
    known = np.linspace(0, 1, traces.shape[1])
    stretch = np.array([np.interp(np.linspace(0, 1, columns), known, each) for each in np.eye(len(known))])
    levels = ((traces @ stretch + reach) / (2 * reach) * rows).astype(int).clip(0, rows - 1)
    return np.array([np.bincount(column, minlength=rows) for column in levels.T], dtype=float).T


def _curves(axes: Any, analysis: ChannelAnalysis, x: Real, pick: Callable[[Response], Real], label: str) -> None:
    for name, style in STYLES.items():
        if name in analysis.responses:
            axes.plot(*canvas.thinned(x, pick(analysis.responses[name])), label=name.capitalize(), **style)
    axes.set_ylabel(label)

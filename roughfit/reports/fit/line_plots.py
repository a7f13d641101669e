"""Plots of the line: measurement against model.

Each takes a panel for the curves and, optionally, a second one for the residuals.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from roughfit.extraction.propagation import Propagation
from roughfit.models import basics
from roughfit.models.basics import INCH, Complex, Real, effective_dk, loss_db_per_inch
from roughfit.models.line import SINGLE
from roughfit.reports.common import canvas

# Between raw points, the slope of the phase is mostly noise.
GROUP_DELAY_BINS = 150


class Overlay(NamedTuple):
    """One mode's measurement, and the model's γ as a function of frequency if there is a model."""

    measured: Propagation
    model: Callable[[Real], Complex] | None


def loss(panels: Sequence[Axes], curves: Sequence[Overlay]) -> None:
    _compare(panels, curves, lambda f, gamma: (f, loss_db_per_inch(gamma)), "Loss (dB/in)")


def dk_eff(panels: Sequence[Axes], curves: Sequence[Overlay]) -> None:
    _compare(panels, curves, lambda f, gamma: (f, effective_dk(f, gamma)), "Effective Dk")


def group_delay(panels: Sequence[Axes], curves: Sequence[Overlay]) -> None:
    def ps_per_inch(f: Real, gamma: Complex) -> tuple[Real, Real]:
        midway, delay = basics.group_delay(f, gamma)
        return midway, delay * INCH * 1e12

    binned = [Overlay(measured.binned(GROUP_DELAY_BINS), model) for measured, model in curves]
    _compare(panels, binned, ps_per_inch, "Group delay (ps/in)")


def _compare(
    panels: Sequence[Axes],
    curves: Sequence[Overlay],
    quantity: Callable[[Real, Complex], tuple[Real, Real]],
    label: str,
) -> None:
    top = panels[0]
    values, residuals = [], []
    for (measured, model), colour in zip(curves, canvas.MODES, strict=False):
        f, value = quantity(measured.frequency, measured.gamma)
        name = "Measured" if measured.mode == SINGLE else measured.mode.capitalize()
        top.plot(*canvas.thinned(f / 1e9, value), color=colour, label=name, linewidth=1.8)
        values.append(value)
        if model:
            _, modelled = quantity(measured.frequency, model(measured.frequency))
            # The modes' models look alike, so the legend names only the last.
            name = "Model" if len(values) == len(curves) else ""
            top.plot(*canvas.thinned(f / 1e9, modelled), color=canvas.MODEL, label=name, linewidth=1, **canvas.DASHED)
            residuals.append((f, value - modelled, colour))
    top.set_ylabel(label)
    canvas.fit_view(top, np.concatenate(values))
    canvas.legend(top, columns=3)
    if residuals and len(panels) > 1:
        _residuals(panels[1], residuals)
    canvas.frequency_axis(panels[-1])


def _residuals(axes: Axes, curves: Sequence[tuple[Real, Real, str]]) -> None:
    for f, residual, colour in curves:
        axes.plot(*canvas.thinned(f / 1e9, residual), color=colour, linewidth=0.7)
    axes.axhline(0, color=canvas.MODEL, linewidth=0.7)
    axes.set_ylabel("Residual")
    every = np.concatenate([residual for _, residual, _ in curves])
    # With their mirror image, so that zero is in the middle.
    canvas.fit_view(axes, np.concatenate([every, -every]))

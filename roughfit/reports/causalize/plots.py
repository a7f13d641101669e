"""One foil in the plots of Dmitriev-Zdorov (2020). Each takes two panels."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from roughfit.design.foil import Foil
from roughfit.errors import hertz
from roughfit.inputs.coupon.settings import LossTable
from roughfit.models.basics import Real
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.reports.common import canvas

SHOWN = np.geomspace(1e6, 1e12, 121)
# Higher ones crowd together at the end of a path.
MARKED = np.array([1e8, 1e9, 1e10])


def table_fit(panels: Sequence[Axes], foil: Foil, table: LossTable) -> None:
    """A table of the loss factor with its causal fit, and their difference."""
    left, right = panels
    f, given = np.array(sorted(row for row in zip(table.frequency, table.factor, strict=True) if row[0] > 0)).T
    left.plot(*canvas.thinned(f / 1e9, given), color=canvas.MEASURED, label="Table", **canvas.DOTS)
    left.plot(SHOWN / 1e9, loss_factor(foil.factor(SHOWN)), color=canvas.MODEL, label="Causal fit", linewidth=1)
    left.legend()
    right.plot(*canvas.thinned(f / 1e9, given - loss_factor(foil.factor(f))), color=canvas.MEASURED, linewidth=0.7)
    canvas.over_frequency(left, "Loss factor", log=True)
    canvas.over_frequency(right, "Table less fit", log=True)


def factors(panels: Sequence[Axes], foil: Foil) -> None:
    """The complex factor, and what it multiplies resistance and internal inductance by."""
    left, right = panels
    factor = foil.factor(SHOWN)
    _curves(left, "Complex factor K", {"Re K": factor.real, "Im K": factor.imag})
    _curves(right, "Factor", {"Inductance factor": inductance_factor(factor), "Loss factor": loss_factor(factor)})


def additions(panels: Sequence[Axes], foil: Foil) -> None:
    """The inductance that roughness adds, and the surface impedance."""
    left, right = panels
    inductance = foil.added_inductance(SHOWN) * 1e12
    rough, smooth = foil.impedance(SHOWN), foil.smooth_impedance(SHOWN)
    _curves(left, "Added inductance (pH)", {"Real part": inductance.real, "Imaginary part": inductance.imag})
    _curves(right, "Surface impedance (Ω)", {"Reactance": rough.imag, "Resistance": rough.real, "Smooth": smooth.real})
    right.set_yscale("log")
    canvas.plain_log_ticks(right.yaxis)


def paths(panels: Sequence[Axes], foil: Foil) -> None:
    """The curves of `factors` against each other, with the diagonal that a real factor would follow."""
    left, right = panels
    path = foil.factor(SHOWN)
    for axes, across, up in ((left, np.real, np.imag), (right, loss_factor, inductance_factor)):
        axes.plot(across(path), up(path), color=canvas.MEASURED)
        for f, factor in zip(MARKED, foil.factor(MARKED), strict=True):
            point = float(across(factor)), float(up(factor))
            axes.plot(*point, color=canvas.MEASURED, **canvas.LARGE_DOTS)
            axes.annotate(hertz(f), point, xytext=(4, 4), textcoords="offset points")
        axes.margins(0.12)
    right.axline((1, 1), slope=1, color=canvas.MODEL, linewidth=0.7, **canvas.DASHED)
    left.set(xlabel="Re K", ylabel="Im K")
    right.set(xlabel="Loss factor", ylabel="Inductance factor")


def _curves(axes: Axes, label: str, curves: Mapping[str, Real]) -> None:
    for (name, values), colour in zip(curves.items(), canvas.SERIES, strict=False):
        axes.plot(SHOWN / 1e9, values, color=colour, label=name)
    axes.legend()
    canvas.over_frequency(axes, label, log=True)

"""One foil's causal factor and surface impedance, as a table and in the plots of Dmitriev-Zdorov (2020)."""

import numpy as np
import pandas as pd

from roughfit.design.foil import Foil
from roughfit.errors import hertz
from roughfit.inputs.coupon.settings import LossTable
from roughfit.models.basics import Real
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas
from roughfit.reports.common.html import render
from roughfit.reports.common.summary import warning_lines
from roughfit.reports.common.tables import CAUSAL_FREQUENCIES, csv_text, factor_columns
from roughfit.reports.common.wording import foil_text

SPOTS = np.array([1e8, 1e9, 1e10, 1e11, 1e12])
SHOWN = CAUSAL_FREQUENCIES[CAUSAL_FREQUENCIES >= 1e6]


def factor_files(foil: Foil) -> dict[str, str]:
    factor = foil.factor(CAUSAL_FREQUENCIES)
    impedance = np.append(0, factor * foil.smooth_impedance(CAUSAL_FREQUENCIES))
    at_dc = foil.roughness.values.get("matte_ratio", 1.0)
    columns = {"frequency_hz": np.append(0, CAUSAL_FREQUENCIES), **factor_columns(np.append(at_dc, factor))}
    columns |= {"surface_resistance_ohm": impedance.real, "surface_reactance_ohm": impedance.imag}
    pictures = {draw.__name__: canvas.picture(draw, foil) for draw in (factors, paths, additions)}
    pictures |= {"table": canvas.picture(table_fit, foil, foil.table)} if foil.table else {}
    spots = zip(SPOTS, foil.factor(SPOTS), foil.factor(SPOTS) * foil.smooth_impedance(SPOTS), strict=True)
    report = render("causalize/templates/page.html", foil=foil, pictures=pictures, spots=list(spots))
    return {"report.html": report, "causal_factor.csv": csv_text(pd.DataFrame(columns))}


def factor_summary(foil: Foil) -> str:
    factor = foil.factor(SPOTS)
    rows = zip(SPOTS, loss_factor(factor), inductance_factor(factor), strict=True)
    lines = [foil_text(foil.roughness), "", f"  {'frequency':>10}  {'loss factor':>12}  {'inductance factor':>18}"]
    lines += [f"  {hertz(f):>10}  {loss:12.3f}  {inductance:18.3f}" for f, loss, inductance in rows]
    return "\n".join([*lines, *warning_lines(foil.warnings)])


def table_fit(figure: Figure, foil: Foil, table: LossTable) -> None:
    left, right = figure.row(2)
    order = np.argsort(table.frequency)[table.frequency.count(0) :]
    f, given = np.array(table.frequency)[order], np.array(table.factor)[order]
    left.dots(*canvas.thinned(f / 1e9, given), canvas.MEASURED, "Table", radius=1.1)
    left.line(SHOWN / 1e9, loss_factor(foil.factor(SHOWN)), canvas.MODEL, "Causal fit", width=1)
    right.line(*canvas.thinned(f / 1e9, given - loss_factor(foil.factor(f))), canvas.MEASURED, width=0.7)
    canvas.over_frequency(left, "Loss factor", log=True)
    canvas.over_frequency(right, "Table less fit", log=True)


def factors(figure: Figure, foil: Foil) -> None:
    factor = foil.factor(SHOWN)
    _pairs(
        figure,
        ("Complex factor K", {"Re K": factor.real, "Im K": factor.imag}),
        ("Factor", {"Inductance factor": inductance_factor(factor), "Loss factor": loss_factor(factor)}),
    )


def additions(figure: Figure, foil: Foil) -> None:
    smooth = foil.smooth_impedance(SHOWN)
    impedance = foil.factor(SHOWN) * smooth
    inductance = (impedance - smooth) / (2j * np.pi * SHOWN) * 1e12
    _pairs(
        figure,
        ("Added inductance (pH)", {"Real part": inductance.real, "Imaginary part": inductance.imag}),
        ("Surface impedance (Ω)", {"Reactance": impedance.imag, "Resistance": impedance.real, "Smooth": smooth.real}),
    )
    figure.axes[1].y.log = True


def paths(figure: Figure, foil: Foil) -> None:
    left, right = figure.row(2)
    for axes, across, up in ((left, np.real, np.imag), (right, loss_factor, inductance_factor)):
        axes.line(across(foil.factor(SHOWN)), up(foil.factor(SHOWN)), canvas.MEASURED)
        for f, factor in zip(SPOTS[:3], foil.factor(SPOTS[:3]), strict=True):
            axes.dots(across(factor), up(factor), canvas.MEASURED, radius=2.4)
            axes.note((float(across(factor)), float(up(factor))), hertz(f), (4, 7))
        for scale in (axes.x, axes.y):
            scale.margin = 0.12
            scale.fixed = scale.limits
    right.line(right.x.limits, right.x.limits, canvas.MODEL, width=0.7, dashed=True)
    left.x.label, left.y.label = "Re K", "Im K"
    right.x.label, right.y.label = "Loss factor", "Inductance factor"


def _pairs(figure: Figure, *panels: tuple[str, dict[str, Real]]) -> None:
    for axes, (label, curves) in zip(figure.row(2), panels, strict=True):
        for (name, values), colour in zip(curves.items(), canvas.SERIES, strict=False):
            axes.line(SHOWN / 1e9, values, colour, name)
        canvas.over_frequency(axes, label, log=True)

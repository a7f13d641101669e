"""The files and the summary of a plan."""

from itertools import cycle

import pandas as pd

from roughfit.design.plan import Plan
from roughfit.errors import hertz
from roughfit.models.basics import INCH
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas
from roughfit.reports.common.html import render
from roughfit.reports.common.tables import csv_text


def plan_files(plan: Plan) -> dict[str, str]:
    rows = [
        {
            "lengths_in": " ".join(f"{length / INCH:.6g}" for length in option.lengths),
            "choice": note,
            "band_top_hz": option.band[1],
            **{f"{key}_half_width_percent": 100 * option.width(key) for key in plan.labels if key in option.parameters},
            "identified": int(all(each.identified or each.has_prior for each in option.parameters.values())),
        }
        for note, option in plan.rows
    ]
    report = render("plan/templates/page.html", plan=plan, picture=canvas.picture(_widths, plan))
    return {"report.html": report, "plan.csv": csv_text(pd.DataFrame(rows))}


def plan_summary(plan: Plan) -> str:
    table = [["lines", "usable to", *plan.labels.values(), ""]]
    table += [[each.title, hertz(each.band[1]), *map(each.cell, plan.labels), note] for note, each in plan.rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    return "\n".join([f"{plan.name}: expected 95 % intervals, simulated", "", *lines, "", plan.advice])


def _widths(figure: Figure, plan: Plan) -> None:
    (axes,) = figure.row(1)
    for (key, label), colour in zip(plan.labels.items(), cycle(canvas.SERIES)):
        options = [each for each in plan.options if key in each.parameters]
        spans = [(each.lengths[1] - each.lengths[0]) / INCH for each in options]
        widths = [100 * each.width(key) for each in options]
        axes.line(spans, widths, colour, label)
        axes.dots(spans, widths, colour, radius=2)
    axes.x.label, axes.y.label = "Length difference (in)", "Half the 95 % interval (%)"
    axes.x.margin, axes.y.log, axes.legend_columns = 0.03, True, 4

"""The files and the summary of a plan."""

import pandas as pd

from roughfit.design.plan import Plan
from roughfit.errors import hertz
from roughfit.models.basics import INCH
from roughfit.reports.common.canvas import one_panel, picture
from roughfit.reports.common.html import render
from roughfit.reports.common.tables import csv_text
from roughfit.reports.plan.plots import interval_widths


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
    report = render("plan/templates/page.html", plan=plan, picture=picture(interval_widths, plan, layout=one_panel))
    return {"report.html": report, "plan.csv": csv_text(pd.DataFrame(rows))}


def plan_summary(plan: Plan) -> str:
    table = [["lines", "usable to", *plan.labels.values(), ""]]
    table += [[each.title, hertz(each.band[1]), *map(each.cell, plan.labels), note] for note, each in plan.rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    return "\n".join([f"{plan.name}: expected 95 % intervals, simulated", "", *lines, "", plan.advice])

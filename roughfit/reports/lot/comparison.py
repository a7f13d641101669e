"""The files and the summary of a comparison."""

from roughfit.lots.columns import figure_title
from roughfit.lots.comparison import Comparison
from roughfit.reports.common.html import render
from roughfit.reports.common.tables import csv_text


def comparison_files(comparison: Comparison) -> dict[str, str]:
    report = render(
        "lot/templates/comparison.html",
        comparison=comparison,
        rows=comparison.table.to_dict("records"),
        title_of=figure_title,
    )
    return {"report.html": report, "comparison.csv": csv_text(comparison.table)}


def comparison_summary(comparison: Comparison) -> str:
    lines = [f"A: {comparison.first.name}", f"B: {comparison.second.name}", "", f"  {'':28}{'A':>10}{'B':>10}   B - A"]
    lines += [
        f"  {figure_title(row.figure):28}{row.a:10.4g}{row.b:10.4g}   "
        f"{f'{row.difference:+.2g} +- {row.uncertainty:.2g}':24}{row.verdict}"
        for row in comparison.table.itertuples()
    ]
    return "\n".join([*lines, *comparison.notes])

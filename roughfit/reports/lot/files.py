"""The files and the summary of a lot."""

import io
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any
from urllib.parse import quote

import openpyxl
import pandas as pd

from roughfit.inputs.result import FORMAT
from roughfit.lots.columns import figure_title
from roughfit.lots.corners import corner_file_name
from roughfit.lots.lot import Lot
from roughfit.reports.common.canvas import picture
from roughfit.reports.common.html import render
from roughfit.reports.common.record import json_text, versions
from roughfit.reports.common.tables import csv_text
from roughfit.reports.lot import plots

LOT_FILES = ("report.html", "lot.csv", "lot.xlsx", "lot.json")
MOST_LISTED = 10
MOST_PLOTTED_LABELS = 4
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def lot_files(lot: Lot, corners: Mapping[str, Mapping[str, int]], unmatched: int) -> dict[str, str | bytes]:
    record = {
        "format": FORMAT,
        "kind": "lot",
        "name": lot.name,
        "limits": [limit.text for limit in lot.limits],
        "trends": list(map(asdict, lot.trends)),
        "corners": {
            group: {c: f"corners/{corner_file_name(lot, group, c)}" for c in own} for group, own in corners.items()
        },
        "rows": lot.table.astype(object).where(lot.table.notna(), None).to_dict("records"),
        "reference_frequency_hz": sorted({figures.reference_frequency for figures in lot.fitted.values()}),
        "versions": versions(),
    }
    contents = _report(lot, corners, unmatched), csv_text(lot.table), _workbook(lot.table), json_text(record)
    return dict(zip(LOT_FILES, contents, strict=True))


def lot_summary(lot: Lot) -> str:
    reused = sum(member.was_reused for member in lot.members)
    unchanged = f", {reused} of them unchanged" if reused else ""
    lines = [f"{lot.name}: {len(lot.fitted)} of {len(lot.members)} coupons done{unchanged}"]
    for row in lot.statistics:
        if row.column in lot.headline:
            place = f" ({row.group})" if len(lot.groups) > 1 else ""
            lines.append(
                f"  {figure_title(row.column)}{place}: median {row.median:.4g}, from {row.least:.4g} to {row.most:.4g}"
            )
    if verdicts := Counter(filter(None, lot.table.verdict)):
        lines.append("Limits: " + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    if lot.outliers:
        lines.append("Outliers: " + ", ".join(lot.members[k].entry.name for k in list(lot.outliers)[:MOST_LISTED]))
    failed = [f"Failed: {member.entry.name}: {member.cause}" for member in lot.members if not member.figures]
    lines += failed[:MOST_LISTED]
    if len(failed) > MOST_LISTED:
        lines.append(f"{len(failed) - MOST_LISTED} more failed; the report lists them.")
    return "\n".join(lines)


def _report(lot: Lot, corners: Mapping[str, Mapping[str, int]], unmatched: int) -> str:
    rows = lot.table.to_dict("records")
    for row in rows:
        row["link"] = row["folder"] and quote(f"{row['folder']}/{'report.html' if lot.with_reports else 'result.json'}")
    shown = bool(lot.fitted and lot.headline)
    categories = [
        title
        for title in lot.labels
        if title not in lot.numeric_labels and 1 < lot.table[lot.labels[title]].nunique() <= 16
    ]
    return render(
        "lot/templates/page.html",
        lot=lot,
        rows=rows,
        unmatched=unmatched,
        title_of=figure_title,
        verdicts=Counter(filter(None, lot.table.verdict)),
        warned=Counter(code for figures in lot.fitted.values() for code in figures.warnings).most_common(),
        statistics=lot.statistics,
        corners=[
            (group, c, corner_file_name(lot, group, c), k) for group, own in corners.items() for c, k in own.items()
        ],
        overlay=picture(plots.overlay, lot) if shown else None,
        spread=picture(plots.histograms, lot, height=2.4) if shown else None,
        by_label={t: picture(plots.by_label, lot, t, height=2.7) for t in categories[:MOST_PLOTTED_LABELS] if shown},
        trends={
            t: picture(plots.trend, lot, t, height=2.7) for t in list(lot.numeric_labels)[:MOST_PLOTTED_LABELS] if shown
        },
    )


def _workbook(table: pd.DataFrame) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("lot")
    sheet.freeze_panes = "B2"

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return None if pd.isna(value) else value
        text = openpyxl.cell.WriteOnlyCell(sheet, _NOT_IN_XML.sub("?", value))
        # Or a name that starts with "=" would be stored as a formula.
        text.data_type = "s"
        return text if value else None

    for row in (table.columns, *table.itertuples(index=False)):
        sheet.append([cell(value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()

"""The report on a surface."""

import numpy as np

from roughfit.design.surface_analysis import SurfaceAnalysis
from roughfit.reports.common.canvas import picture
from roughfit.reports.common.html import render
from roughfit.reports.surface import plots, wording


def surface_report(analysis: SurfaceAnalysis) -> str:
    ensemble, correlation = analysis.ensemble, analysis.correlation
    rows = wording.spot_rows(analysis)
    middle = rows[len(rows) // 2]
    pictures = {
        "heights": picture(plots.heights, analysis.heights()),
        "methods": picture(plots.methods, analysis, height=3.6),
    }
    if correlation and correlation.rq:
        pictures["statistics"] = picture(plots.statistics, analysis, correlation)
    if ensemble and (ensemble.check or ensemble.result.quantiles is not None):
        pictures["distribution"] = picture(plots.distribution, ensemble, middle, height=2.5)
    if analysis.model:
        pictures["models"] = picture(plots.models, analysis, analysis.model, height=2.7)
    return render(
        "surface/templates/page.html",
        analysis=analysis,
        wording=wording,
        pictures=pictures,
        spots=analysis.frequency[rows],
        side_by_side=_side_by_side(analysis, rows),
        middle=analysis.frequency[middle],
    )


def _side_by_side(analysis: SurfaceAnalysis, rows: list[int]) -> dict[str, list[str]]:
    """A row a method. A value outside its method's range is in brackets."""
    f, table = analysis.frequency[rows], {}
    if analysis.ensemble:
        table[wording.method_title(analysis)] = [f"{value:.3f}" for value in analysis.result.mean[rows]]
    for form in analysis.forms:
        values = zip(f, form.loss(f), strict=True)
        table[form.title] = [f"{value:.3f}" if form.holds_at(at) else f"({value:.3f})" for at, value in values]
    if analysis.overlay:
        found = analysis.overlay.loss_factor(f)
        table["Coupon, measured"] = ["" if np.isnan(value) else f"{value:.3f}" for value in found]
    return table

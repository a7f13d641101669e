"""The report on a surface."""

import numpy as np

from roughfit.inputs.scans.reader import Scan
from roughfit.reports.common.canvas import picture
from roughfit.reports.common.html import render
from roughfit.reports.surface import plots, wording
from roughfit.surface.analysis import SurfaceAnalysis

SPHEROID_POINTS = 200


def surface_report(analysis: SurfaceAnalysis) -> str:
    ensemble, correlation = analysis.ensemble, analysis.correlation
    rows = wording.spot_rows(analysis)
    middle = rows[len(rows) // 2]
    pictures = {
        "heights": picture(plots.heights, _shown(analysis)),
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


def _shown(analysis: SurfaceAnalysis) -> Scan | None:
    if spheroid := analysis.spheroid:
        return Scan(spheroid.heights(SPHEROID_POINTS), (spheroid.period / SPHEROID_POINTS,) * 2)
    return analysis.texture.scan if analysis.texture else analysis.random_surface()


def _side_by_side(analysis: SurfaceAnalysis, rows: list[int]) -> dict[str, list[str]]:
    """A row a method. A value outside its method's range is in brackets."""
    f, table = analysis.frequency[rows], {}
    if analysis.ensemble:
        table[wording.method_title(analysis)] = [f"{value:.3f}" for value in analysis.result.mean[rows]]
    for form in analysis.forms:
        doubtful = [any(form.notices(f[n : n + 1])) for n in range(len(f))]
        values = zip(form.loss(f), doubtful, strict=True)
        table[form.title] = [f"({value:.3f})" if outside else f"{value:.3f}" for value, outside in values]
    if analysis.overlay:
        measured = analysis.overlay.separation
        found = np.interp(f, measured.frequency, measured.loss_factor, np.nan, np.nan)
        table["Coupon, measured"] = ["" if np.isnan(value) else f"{value:.3f}" for value in found]
    return table

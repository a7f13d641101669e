"""The report of a fit."""

from typing import Any

import numpy as np

from roughfit.design.loss_split import surface_rows
from roughfit.design.spots import measured_spots, model_spots, spot_frequencies
from roughfit.fitting.analysis import Analysis, CouponResult
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.fitting.uncertainty.budget import SOURCES
from roughfit.fitting.uncertainty.estimates import SMOOTH_RESISTANCE, TILE_AREA
from roughfit.reports.common import line_plots
from roughfit.reports.common.canvas import picture
from roughfit.reports.common.datasheet_estimate import comparison
from roughfit.reports.common.html import render
from roughfit.reports.common.section_plot import cross_section
from roughfit.reports.exports.typed import tool_table
from roughfit.reports.fit import material_plots, trust_plots


def fit_report(analysis: Analysis) -> str:
    fit = analysis.fit
    tiles = [each for name, each in fit.derived.items() if name.endswith(TILE_AREA)] if fit else []
    return render(
        "fit/templates/page.html",
        analysis=analysis,
        measurement_warnings=[notice.about(c.label) for c in analysis.chapters for notice in c.measured.notices],
        fit=fit,
        tools=tool_table(analysis.chapters[0].lines, analysis.band) if fit else [],
        comparisons=map(comparison, analysis.chapters),
        estimates=[*fit.parameters.values(), *tiles] if fit else [],
        sources=SOURCES,
        trade=picture(trust_plots.trade, fit.candidates) if fit and any(c.trade for c in fit.candidates) else None,
        chapters=[_chapter(chapter, fit) for chapter in analysis.chapters],
    )


def _chapter(chapter: CouponResult, fit: MaterialFit | None) -> dict[str, Any]:
    overlays = [(measured.within(band), line.gamma if line else None) for measured, band, line in chapter.curves]
    view: dict[str, Any] = {
        "label": chapter.label,
        "measured": chapter.measured,
        "coupon": chapter.measured.coupon,
        "lines": chapter.lines,
        "pictures": {
            draw.__name__: picture(draw, overlays, height=3.1)
            for draw in (line_plots.loss, line_plots.dk_eff, line_plots.group_delay)
        },
    }
    view["direct"] = chapter.direct
    if chapter.direct:
        view["pictures"]["direct"] = picture(trust_plots.direct, chapter.direct, chapter.direct_causal)
    if not fit:
        return view | {"spots": {each.mode: measured_spots(each, band) for each, band, _ in chapter.curves}}
    line, stated = chapter.lines[0], chapter.measured.coupon.deviations
    experiment, band, materials = line.experiment, line.curve.band, line.materials
    view["pictures"] |= {
        "section": picture(cross_section, experiment.section, height=2.3),
        "split": picture(line_plots.loss_split, line.terms(np.linspace(*band, 200)), materials, line.binned),
        "separation": picture(material_plots.separation, line, line.separation(line.binned)),
        "causal": picture(material_plots.causal_factor, line, chapter.causal),
        "permittivity": picture(material_plots.permittivity, materials.dielectrics, band, height=2.6),
    }
    return view | {
        "spots": {each.mode: _spots(each) for each in chapter.lines},
        "surfaces": surface_rows([each.curve.solved for each in chapter.lines], materials),
        "resistance_scale": fit.derived[experiment.scope + SMOOTH_RESISTANCE],
        "dimensions": [
            (name, size, experiment.deviations[name], name not in stated, line.dimensions[name])
            for name, size in experiment.section.dimensions.items()
        ],
    }


def _spots(line: FittedLine) -> list[dict[str, float]]:
    f = spot_frequencies(line.curve.band)
    rows = zip(model_spots(line.terms(f), line.materials), *line.loss_interval(f) / line.length_scale, strict=True)
    return [row | {"loss_low": low, "loss_high": high} for row, low, high in rows]

"""The report of a fit."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from roughfit.design.conversion.material_values import tool_table
from roughfit.design.datasheet_estimate import compare_with_datasheet
from roughfit.design.loss_split import surface_rows
from roughfit.design.spots import measured_spots, model_spots, spot_frequencies
from roughfit.fitting.analysis import Analysis, CouponResult
from roughfit.fitting.problem.variables import ROUGHNESS
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.fitting.uncertainty.budget import SOURCES
from roughfit.fitting.uncertainty.quantities import SMOOTH_RESISTANCE
from roughfit.reports.common import model_plots
from roughfit.reports.common.canvas import edge_to_edge, one_panel, panel_over_residuals, picture, two_panels
from roughfit.reports.common.html import render
from roughfit.reports.common.record import balls_record
from roughfit.reports.common.section_plot import cross_section
from roughfit.reports.fit import line_plots, material_plots, trust_plots, verdict


def fit_report(analysis: Analysis) -> str:
    fit = analysis.fit
    return render(
        "fit/templates/page.html",
        analysis=analysis,
        meaning=verdict.MEANINGS[analysis.assessment],
        uses=verdict.uses(analysis),
        use_titles=verdict.USES,
        advice=verdict.df_advice(analysis),
        fit=fit,
        tools=tool_table(analysis.chapters[0].lines, analysis.band) if fit else [],
        comparisons=map(_comparison, analysis.chapters),
        **(_fit_view(fit) if fit else {}),
        chapters=[_chapter(chapter, fit) for chapter in analysis.chapters],
    )


def _fit_view(fit: MaterialFit) -> dict[str, Any]:
    tiles = [each for each in fit.derived.values() if each.group == ROUGHNESS]
    has_sizes = any(each.trade and len(each.trade.sizes) > 1 for each in fit.candidates)
    layout = two_panels if has_sizes else _one_panel_in_a_list
    return {
        "estimates": [*fit.parameters.values(), *tiles],
        "has_equivalents": any(each.is_equivalent for each in fit.parameters.values()),
        "dielectric_titles": verdict.DIELECTRIC_TITLES,
        "model_title": verdict.model_title,
        "validation_count": verdict.validation_count(fit),
        "checks": [(check, verdict.check_status(check)) for check in fit.validation],
        "sources": SOURCES,
        "has_sizes": has_sizes,
        "trade": picture(trust_plots.trade, fit.trade, fit.candidates, layout=layout) if fit.trade else None,
    }


def _one_panel_in_a_list(figure: Figure) -> list[Axes]:
    return [one_panel(figure)]


def _chapter(chapter: CouponResult, fit: MaterialFit | None) -> dict[str, Any]:
    view: dict[str, Any] = {
        "label": chapter.label,
        "measured": chapter.measured,
        "coupon": chapter.measured.coupon,
        "lines": chapter.lines,
        "direct": chapter.direct,
        "pictures": _measurement_pictures(chapter),
    }
    if not fit:
        return view | {"spots": {each.mode: measured_spots(each, band) for each, band, _ in chapter.curves}}
    line, stated = chapter.lines[0], chapter.measured.coupon.deviations
    experiment, materials = line.experiment, line.materials
    view["pictures"] |= _model_pictures(chapter)
    return view | {
        "spots": {each.mode: _spots(each) for each in chapter.lines},
        "surfaces": surface_rows([each.curve.solved for each in chapter.lines], materials),
        "resistance_scale": fit.derived[experiment.scope + SMOOTH_RESISTANCE],
        "dimensions": [
            (name, size, experiment.deviations[name], name not in stated, line.dimensions[name])
            for name, size in experiment.section.dimensions.items()
        ],
    }


def _measurement_pictures(chapter: CouponResult) -> dict[str, str]:
    curves = [
        line_plots.Overlay(measured.within(band), line.gamma if line else None)
        for measured, band, line in chapter.curves
    ]
    layout = panel_over_residuals if chapter.lines else _one_panel_in_a_list
    pictures = {
        "loss": picture(line_plots.loss, curves, layout=layout, height=3.1),
        "dk_eff": picture(line_plots.dk_eff, curves, layout=layout, height=3.1),
        "group_delay": picture(line_plots.group_delay, curves, layout=_one_panel_in_a_list, height=2.6),
    }
    if chapter.direct:
        pictures["direct"] = picture(trust_plots.direct, chapter.direct, chapter.direct_causal, layout=two_panels)
    return pictures


def _model_pictures(chapter: CouponResult) -> dict[str, str]:
    line = chapter.lines[0]
    band, materials = line.curve.band, line.materials
    terms = line.terms(np.linspace(*band, 200))
    tdr, comparison = line.experiment.tdr, line.impedance
    return {
        "impedance": picture(trust_plots.impedance, tdr, comparison, layout=one_panel, height=2.6)
        if comparison
        else "",
        "section": picture(cross_section, line.experiment.section, layout=edge_to_edge, height=2.3),
        "split": picture(model_plots.loss_split, terms, materials, line.binned, layout=one_panel),
        "separation": picture(material_plots.separation, line, line.separation(line.binned), layout=two_panels),
        "causal": picture(material_plots.causal_factor, line, chapter.causal, layout=two_panels),
        "permittivity": picture(model_plots.permittivity, materials.dielectrics, band, layout=two_panels, height=2.6),
    }


def _comparison(chapter: CouponResult) -> dict[str, Any] | None:
    comparison = compare_with_datasheet(chapter)
    if comparison is None:
        return None
    return {
        "label": chapter.label,
        "sheet": comparison.sheet,
        "balls": balls_record(comparison.materials),
        "fitted": comparison.fitted,
        "spots": comparison.spots,
        "picture": picture(trust_plots.datasheet, comparison, layout=two_panels, height=2.6),
    }


def _spots(line: FittedLine) -> list[dict[str, float]]:
    f = spot_frequencies(line.curve.band)
    rows = zip(model_spots(line.terms(f), line.materials), *line.loss_interval(f) / line.length_scale, strict=True)
    return [row | {"loss_low": low, "loss_high": high} for row, low, high in rows]

"""report.html: one file, readable offline."""

from datetime import date
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from roughfit.fitting.estimates import SMOOTH_RESISTANCE
from roughfit.fitting.result import FittedLine, MaterialFit
from roughfit.inputs.coupon import Coupon
from roughfit.models.basics import INCH, Real, effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import MODELS, loss_factor
from roughfit.problems import hertz
from roughfit.reports import line_plots, material_plots
from roughfit.reports.analysis import Analysis
from roughfit.reports.canvas import picture
from roughfit.reports.record import versions
from roughfit.reports.section_plot import cross_section
from roughfit.reports.wording import estimate_row, measured_spots, spot_frequencies


def render(template: str, **context: Any) -> str:
    """Fill a page. Everything is escaped, so a user's text stays text."""
    environment = Environment(
        loader=PackageLoader("roughfit.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"hertz": hertz, "row": estimate_row, "size": _size, "line_length": _length}
    environment.globals |= {"models": MODELS, "versions": versions(), "today": date.today().isoformat()}
    return environment.get_template(template).render(**context)


def fit_report(analysis: Analysis) -> str:
    fit, measured = analysis.fit, analysis.measured.within(analysis.band)
    model = fit.line.gamma if fit else None
    pictures = {
        draw.__name__: picture(draw, measured, model, height=3.1)
        for draw in (line_plots.loss, line_plots.dk_eff, line_plots.group_delay)
    }
    context: dict[str, Any] = {"spots": measured_spots(analysis, measured)}
    if fit:
        line, binned = fit.line, fit.line.binned
        pictures |= {
            "section": picture(cross_section, line.experiment.section, height=2.3),
            "split": picture(
                line_plots.loss_split, line.terms(np.linspace(*analysis.band, 200)), fit.materials, binned
            ),
            "separation": picture(material_plots.separation, line, line.separation(binned)),
            "causal": picture(material_plots.causal_factor, line, analysis.causal),
            "permittivity": picture(material_plots.permittivity, fit.materials.dielectrics, analysis.band, height=2.6),
        }
        context = _fit_context(fit, analysis.coupon, spot_frequencies(analysis.band))
    return render("fit.html", analysis=analysis, coupon=analysis.coupon, fit=fit, pictures=pictures, **context)


def model_spots(terms: LineTerms, materials: Materials) -> list[dict[str, float]]:
    """The model at a few frequencies, as rows."""
    f, line = terms.frequency, terms.line(materials)
    epsilon = materials.dielectrics["below"].permittivity(f)
    columns = {
        "frequency": f,
        "dk": epsilon.real,
        "df": -epsilon.imag / epsilon.real,
        "k": loss_factor(terms.roughness_factor(materials)),
        "loss": loss_db_per_inch(line.gamma),
        "dk_eff": effective_dk(f, line.gamma),
        "impedance": line.characteristic_impedance.real,
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _fit_context(fit: MaterialFit, coupon: Coupon, spots: Real) -> dict[str, Any]:
    line: FittedLine = fit.line
    skin = line.experiment.solved.skin_resistance
    return {
        "spots": model_spots(line.terms(spots), fit.materials),
        "shares": {name.replace("_", " "): each / sum(skin.values()) for name, each in skin.items()},
        "resistance_scale": fit.derived[SMOOTH_RESISTANCE],
        "dimensions": [
            (
                name,
                size,
                line.experiment.deviations[name],
                name not in coupon.deviations,
                line.dimensions[name],
            )
            for name, size in line.experiment.section.dimensions.items()
        ],
    }


def _size(value: float, name: str) -> str:
    return f"{value / 1e6:.3g} MS/m" if name == "conductivity" else f"{value * 1e6:.4g} µm"


def _length(value: float) -> str:
    return f"{value * 1e3:.5g} mm ({value / INCH:.4g} in)"

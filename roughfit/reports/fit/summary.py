"""The few lines that a fit prints."""

from collections.abc import Iterable

from roughfit.design.spots import measured_spots
from roughfit.errors import hertz
from roughfit.fitting.analysis import Analysis
from roughfit.fitting.uncertainty.estimates import Estimate
from roughfit.models.roughness import MODELS
from roughfit.reports.common.findings import delta_l_lines
from roughfit.reports.common.summary import spot_lines, warning_lines
from roughfit.reports.common.wording import curve_name, estimate_row


def fit_summary(analysis: Analysis) -> str:
    fit = analysis.fit
    lines = [f"{analysis.name}: {' to '.join(map(hertz, analysis.band))}"]
    if fit:
        lines += [f"{MODELS[fit.roughness_model].title}; Dk and Df at {hertz(fit.reference_frequency)}", ""]
        lines += [*estimate_lines(fit.parameters.values()), ""]
    for chapter in analysis.chapters:
        for measured, band, line in chapter.curves:
            name = curve_name(chapter.label, measured.mode)
            if line:
                loss, dk_eff = line.rms_residuals
                title = f"Residuals ({name})" if name else "Residuals"
                lines.append(f"{title}: {loss:.2g} dB/in and {dk_eff:.2g} in Dk_eff, rms")
            else:
                lines += spot_lines(measured_spots(measured, band), name)
    if fit:
        lines.append(
            f"Validation: {sum(check.passed for check in fit.validation)} of {len(fit.validation)} checks passed"
        )
    for chapter in analysis.chapters:
        lines += delta_l_lines(chapter.measured.delta_l, chapter.label)
    return "\n".join([*lines, *warning_lines(analysis.warnings)])


def estimate_lines(estimates: Iterable[Estimate]) -> list[str]:
    rows = [estimate_row(each) for each in estimates]
    width = max(len(row.label) for row in rows)
    lines = [f"  {'':{width}}  {'value':14}95 % interval"]
    for row in rows:
        status = "" if row.status == "identified" else row.status
        lines.append(f"  {row.label:{width}}  {row.value:13} {row.interval:23} {status}".rstrip())
    return lines

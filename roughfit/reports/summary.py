"""The few lines that a fit prints."""

import textwrap
from collections.abc import Iterable

from roughfit.models.roughness import MODELS
from roughfit.problems import Notice, hertz
from roughfit.reports.analysis import Analysis
from roughfit.reports.wording import estimate_row, measured_spots


def fit_summary(analysis: Analysis) -> str:
    fit = analysis.fit
    lines = [f"{analysis.coupon.name}: {len(analysis.coupon.lines)} lines, {' to '.join(map(hertz, analysis.band))}"]
    if fit:
        lines += [f"{MODELS[fit.roughness_model].title}; Dk and Df at {hertz(fit.reference_frequency)}", ""]
        rows = [estimate_row(each) for each in fit.parameters.values()]
        width = max(len(row.label) for row in rows)
        lines.append(f"  {'':{width}}  {'value':14}95 % interval")
        for row in rows:
            note = "" if row.status == "identified" else row.status
            lines.append(f"  {row.label:{width}}  {row.value:14}{row.interval:24}{note}".rstrip())
        loss, dk_eff = fit.line.rms_residuals
        lines += ["", f"Residuals: {loss:.2g} dB/in and {dk_eff:.2g} in Dk_eff, rms"]
    else:
        lines += ["", f"  {'frequency':>10}  {'dB/in':>7}  {'Dk_eff':>7}"]
        lines += [
            f"  {hertz(f):>10}  {loss:7.3f}  {dk_eff:7.3f}"
            for f, loss, dk_eff in measured_spots(analysis, analysis.measured)
        ]
    return "\n".join([*lines, *warning_lines(analysis.warnings)])


def warning_lines(notices: Iterable[Notice]) -> list[str]:
    return [textwrap.fill(f"Warning: {notice.message}", 100, subsequent_indent="  ") for notice in notices]

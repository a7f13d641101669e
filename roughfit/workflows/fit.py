"""The stages of a fit, in order."""

from os import PathLike
from pathlib import Path

from roughfit.errors import Notice
from roughfit.extraction.coupon import MeasuredCoupon, measure_coupon
from roughfit.extraction.direct import TWO_X_THRU_BIAS, direct_impedance
from roughfit.fitting.analysis import Analysis, CouponResult
from roughfit.fitting.derm import extrapolate_df
from roughfit.fitting.joint import coupon_labels, fit_measured
from roughfit.fitting.result import MaterialFit
from roughfit.inputs.coupon.reader import Coupon, read_coupon
from roughfit.inputs.coupon.schema import TWO_X_THRU
from roughfit.reports.common.folder import write_folder
from roughfit.reports.fit.record import result_json
from roughfit.reports.fit.touchstone import gms_files
from roughfit.reports.pdf import pdf_of
from roughfit.runtime import one_thread

NO_SECTION = Notice(
    "no-section",
    "With no cross-section, only the line's loss and Dk_eff are known. Add [section] to a coupon file to get "
    "Dk, Df, roughness and the per-unit-length impedance, or at least a nominal impedance in [fit].",
)
STAND_IN = Notice(
    "stand-in-section",
    "With only a nominal impedance, a stripline of loose dimensions stands in for the section. The values hold for a "
    "line in one dielectric; for a microstrip, Dk and Df are effective values and not the laminate's.",
)


def fit_coupon(
    coupon: Coupon | str | PathLike[str], *more: Coupon | str | PathLike[str], share: str = "both"
) -> Analysis:
    """Read, de-embed, solve, fit and causalize a coupon. Nothing is written.

    Several coupons make one joint fit, in which they `share` their "dielectric", their "foil" or "both".
    """
    coupons = [each if isinstance(each, Coupon) else read_coupon(each) for each in (coupon, *more)]
    labels = coupon_labels(coupons)
    measured = [measure_coupon(each) for each in coupons]
    notices = [notice.about(label) for label, each in zip(labels, measured, strict=True) for notice in each.notices]
    notices += [TWO_X_THRU_BIAS] * any(each.impedance_from == TWO_X_THRU for each in coupons)
    if not more and not (coupons[0].section or coupons[0].impedance):
        return Analysis((_chapter("", measured[0], None),), (*notices, NO_SECTION))
    notices += [STAND_IN.about(label) for label, each in zip(labels, coupons, strict=True) if not each.section]
    fit = fit_measured(measured, labels, share)
    chapters = tuple(_chapter(label, each, fit) for label, each in zip(labels, measured, strict=True))
    foils = [each.foil_roughness.value if each.foil_roughness else None for each in coupons]
    derm = extrapolate_df([each.lines[0] for each in chapters], foils) if more and share == "dielectric" else None
    return Analysis(chapters, (*notices, *fit.notices), fit, derm)


def _chapter(label: str, measured: MeasuredCoupon, fit: MaterialFit | None) -> CouponResult:
    lines = tuple(line for line in fit.lines if line.experiment.scope.rstrip(".") == label) if fit else ()
    return CouponResult(label, measured, lines, direct_impedance(measured))


def write_results(analysis: Analysis, folder: str | PathLike[str], pdf: bool = False) -> list[Path]:
    """Write the report and the data files, all or none. Only roughfit's own untouched files are replaced."""
    files = result_files(analysis)
    printed = {"report.pdf": pdf_of(files["report.html"])} if pdf else {}
    return write_folder(Path(folder), {**files, **printed}, "fit")


def result_files(analysis: Analysis) -> dict[str, str]:
    # These bring in lmfit and pandas, which load while the section is solved.
    from roughfit.reports.fit.page import fit_report
    from roughfit.reports.fit.tables import causal_csv, direct_csv, line_csv

    with one_thread():
        files = {"report.html": fit_report(analysis), "result.json": result_json(analysis)}
        files |= {"line.csv": line_csv(analysis)} | gms_files(analysis)
        files |= {"causal_factor.csv": causal_csv(analysis)} if analysis.fit else {}
    if any(chapter.direct for chapter in analysis.chapters):
        files["impedance.csv"] = direct_csv(analysis)
    return files

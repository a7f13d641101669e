"""The stages of a fit, in order."""

from os import PathLike
from pathlib import Path

from roughfit.extraction.coupon import MeasuredCoupon, measure_coupon
from roughfit.fitting.causalization import causalize
from roughfit.fitting.joint import coupon_labels, fit_measured
from roughfit.fitting.result import MaterialFit
from roughfit.inputs.coupon import Coupon, read_coupon
from roughfit.problems import Notice
from roughfit.reports.analysis import Analysis, Chapter
from roughfit.reports.fit_report import fit_report
from roughfit.reports.folder import write_folder
from roughfit.reports.record import result_json
from roughfit.reports.tables import causal_csv, line_csv
from roughfit.reports.touchstone import gms_files

NO_SECTION = Notice(
    "no-section",
    "With no cross-section, only the line's loss and Dk_eff are known. Add [section] to a coupon file to get "
    "Dk, Df, roughness and the per-unit-length impedance.",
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
    if not more and coupons[0].section is None:
        return Analysis((Chapter("", measured[0]),), (*notices, NO_SECTION))
    fit = fit_measured(measured, labels, share)
    chapters = tuple(_chapter(label, each, fit) for label, each in zip(labels, measured, strict=True))
    return Analysis(chapters, (*notices, *fit.notices), fit)


def _chapter(label: str, measured: MeasuredCoupon, fit: MaterialFit) -> Chapter:
    lines = tuple(line for line in fit.lines if line.experiment.scope.rstrip(".") == label)
    separation = lines[0].separation(lines[0].binned)
    causal = causalize(separation.frequency, separation.loss_factor, separation.loss_factor_noise)
    return Chapter(label, measured, lines, causal)


def write_results(analysis: Analysis, folder: str | PathLike[str]) -> list[Path]:
    """Write the report and the data files, all or none. Only roughfit's own untouched files are replaced."""
    files = {"report.html": fit_report(analysis), "result.json": result_json(analysis), "line.csv": line_csv(analysis)}
    files |= gms_files(analysis) | ({"causal_factor.csv": causal_csv(analysis)} if analysis.fit else {})
    return write_folder(Path(folder), files, "fit")

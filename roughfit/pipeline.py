"""The stages of a fit, in order."""

from os import PathLike
from pathlib import Path

from roughfit.extraction.band import choose_band
from roughfit.extraction.coupon import measure_coupon
from roughfit.fitting.causalization import causalize
from roughfit.fitting.fit import fit_materials
from roughfit.inputs.coupon import Coupon, read_coupon
from roughfit.problems import Notice, blaming
from roughfit.reports.analysis import Analysis
from roughfit.reports.folder import write_folder
from roughfit.reports.html import fit_report
from roughfit.reports.record import result_json
from roughfit.reports.tables import causal_csv, line_csv
from roughfit.reports.touchstone import gms_touchstone

NO_SECTION = Notice(
    "no-section",
    "With no cross-section, only the line's loss and Dk_eff are known. Add [section] to a coupon file to get "
    "Dk, Df, roughness and the per-unit-length impedance.",
)


def fit_coupon(coupon: Coupon | str | PathLike[str]) -> Analysis:
    """Read, de-embed, solve, fit and causalize one coupon. Nothing is written."""
    coupon = coupon if isinstance(coupon, Coupon) else read_coupon(coupon)
    with blaming(coupon.source and coupon.source.name):
        measured, sources = measure_coupon(coupon)
        band = choose_band(measured, coupon.band)
        if coupon.section is None:
            return Analysis(coupon, sources, measured, band, (*measured.notices, NO_SECTION))
        fit = fit_materials(measured, coupon.section, coupon.materials, deviations=coupon.deviations, band=band)
    separation = fit.line.separation(fit.line.binned)
    causal = causalize(separation.frequency, separation.loss_factor, separation.loss_factor_noise)
    return Analysis(coupon, sources, measured, band, (*measured.notices, *fit.notices), fit, causal)


def write_results(analysis: Analysis, folder: str | PathLike[str]) -> list[Path]:
    """Write the report and the data files, all or none. Only roughfit's own untouched files are replaced."""
    files = {
        "report.html": fit_report(analysis),
        "result.json": result_json(analysis),
        "line.csv": line_csv(analysis),
        "gms.s2p": gms_touchstone(analysis.measured),
    }
    if analysis.fit and analysis.causal:
        files["causal_factor.csv"] = causal_csv(analysis.fit, analysis.causal)
    return write_folder(Path(folder), files, "fit")

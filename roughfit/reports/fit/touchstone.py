"""The Touchstone files of a fit."""

from roughfit.extraction.gamma.gms import gms_network
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.analysis import Analysis
from roughfit.models.line import SINGLE
from roughfit.reports.common.touchstone import touchstone


def gms_files(analysis: Analysis) -> dict[str, str]:
    """A file for each mode of each coupon."""
    return {
        _file_name(chapter.label, each.mode): _gms(each)
        for chapter in analysis.chapters
        for each, _, _ in chapter.curves
    }


def _file_name(label: str, mode: str) -> str:
    parts = ("gms", label, "" if mode == SINGLE else mode)
    return "_".join(filter(None, parts)) + ".s2p"


def _gms(measured: Propagation) -> str:
    """The generalized modal S-parameters of the length difference."""
    return touchstone(
        gms_network(measured),
        f"Generalized modal S-parameters of {measured.span * 1e3:.6g} mm of line, {measured.mode} mode, from roughfit.",
        "They refer to the line's own impedance; the 50 ohms below is only a placeholder.",
    )

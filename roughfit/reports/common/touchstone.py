"""Touchstone output."""

import skrf

from roughfit.extraction.gamma.gms import gms_network
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.analysis import Analysis
from roughfit.models.line import SINGLE


def touchstone(network: skrf.Network, *comments: str) -> str:
    """Version 1 text. The comments are roughfit's own words, never a user's."""
    plain = skrf.Network(frequency=network.frequency, s=network.s, z0=network.z0, name="line")
    plain.frequency.unit = "GHz"
    digits = {"format_spec_A": "{:.9g}", "format_spec_B": "{:.9g}", "format_spec_freq": "{:.12g}"}
    body = plain.write_touchstone(return_string=True, skrf_comment=False, **digits)
    return "".join(f"! {comment}\n" for comment in comments) + body


def gms_files(analysis: Analysis) -> dict[str, str]:
    """A file for each mode of each coupon."""
    return {
        "_".join(filter(None, ("gms", chapter.label, each.mode * (each.mode != SINGLE)))) + ".s2p": _gms(each)
        for chapter in analysis.chapters
        for each, _, _ in chapter.curves
    }


def _gms(measured: Propagation) -> str:
    """The generalized modal S-parameters of the length difference."""
    return touchstone(
        gms_network(measured),
        f"Generalized modal S-parameters of {measured.span * 1e3:.6g} mm of line, {measured.mode} mode, from roughfit.",
        "They refer to the line's own impedance; the 50 ohms below is only a placeholder.",
    )

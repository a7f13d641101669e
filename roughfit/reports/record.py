"""result.json: enough to rebuild the model and to trace it to its inputs."""

import json
import platform
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from roughfit.fitting.estimates import Estimate
from roughfit.fitting.result import MaterialFit
from roughfit.inputs.coupon import Coupon
from roughfit.inputs.tolerances import section_deviations
from roughfit.models.line import Materials
from roughfit.reports.analysis import Analysis

FORMAT = 1
LIBRARIES = ("roughfit", "numpy", "scipy", "scikit-rf", "scikit-fem", "lmfit")


def json_text(record: Mapping[str, Any]) -> str:
    return json.dumps(record, indent=2, allow_nan=False) + "\n"


def versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES} | {"python": platform.python_version()}


def result_json(analysis: Analysis) -> str:
    coupon, fit = analysis.coupon, analysis.fit
    return json_text(
        {
            "format": FORMAT,
            "name": coupon.name,
            "roughness_model": fit.roughness_model if fit else None,
            "reference_frequency_hz": fit.reference_frequency if fit else coupon.materials.at,
            "parameters": _estimates(fit.parameters) if fit else {},
            "warnings": [asdict(notice) for notice in analysis.warnings],
            "band_hz": analysis.band,
            **(_fit_record(fit, coupon) if fit else {}),
            "inputs": _inputs(analysis),
            "versions": versions(),
        }
    )


def materials_record(materials: Materials) -> dict[str, Any]:
    """Every layer and surface spelled out, in SI units."""
    return {
        "dielectrics": {
            layer: {"dk": each.dk, "df": each.df, "at_hz": each.at, "corners_hz": each.corners}
            for layer, each in materials.dielectrics.items()
        },
        "roughness": {surface: {"model": each.model, **each.values} for surface, each in materials.roughness.items()},
    }


def _estimates(estimates: Mapping[str, Estimate]) -> dict[str, Any]:
    return {
        name: {
            "value": e.value,
            "low": e.low,
            "high": e.high,
            "identified": bool(e.identified),
            "fixed": e.fixed,
        }
        for name, e in estimates.items()
    }


def _fit_record(fit: MaterialFit, coupon: Coupon) -> dict[str, Any]:
    section = fit.line.experiment.section
    deviations = section_deviations(section, coupon.deviations)
    loss, dk_eff = fit.line.rms_residuals
    return {
        "derived": _estimates(fit.derived),
        "residuals": {"loss_rms_db_per_in": loss, "dk_eff_rms": dk_eff},
        "candidates": [
            {"model": c.model, "behind": c.behind, "tied": c.tied, "parameters": _estimates(c.parameters)}
            for c in fit.candidates
        ],
        "materials": materials_record(fit.materials),
        "section": {
            "kind": section.kind,
            "stated": section.dimensions,
            "deviations": deviations,
            "assumed": [name for name in deviations if name not in coupon.deviations],
            "fitted": fit.line.dimensions,
            "log_shifts": fit.line.shifts,
        },
    }


def _inputs(analysis: Analysis) -> dict[str, Any]:
    coupon = analysis.coupon
    return {
        "coupon": coupon.source and asdict(coupon.source),
        "lines": [
            {**asdict(source), "length_m": line.length.value, "deviation_m": line.length_deviation}
            for line, source in zip(coupon.lines, analysis.sources, strict=False)
        ],
        "switch_terms": [asdict(source) for source in analysis.sources[len(coupon.lines) :]],
        "band_hz": coupon.band,
        "settings": asdict(coupon.materials),
    }

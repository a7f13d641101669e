"""result.json: enough to rebuild the model and to trace it to its inputs."""

import json
import platform
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from roughfit.extraction.coupon import MeasuredCoupon
from roughfit.fitting.estimates import Estimate
from roughfit.models.fractional import CausalFactor
from roughfit.models.line import Materials
from roughfit.reports.analysis import Analysis, Chapter
from roughfit.section.geometry import Section

FORMAT = 1
LIBRARIES = ("roughfit", "numpy", "scipy", "scikit-rf", "scikit-fem", "lmfit")


def json_text(record: Mapping[str, Any]) -> str:
    return json.dumps(record, indent=2, allow_nan=False) + "\n"


def versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES} | {"python": platform.python_version()}


def result_json(analysis: Analysis) -> str:
    fit, chapters = analysis.fit, analysis.chapters
    record = {
        "format": FORMAT,
        "name": analysis.name,
        "roughness_model": fit.roughness_model if fit else None,
        "reference_frequency_hz": fit.reference_frequency if fit else chapters[0].measured.coupon.materials.at,
        "parameters": estimates_record(fit.parameters) if fit else {},
        "warnings": [asdict(notice) for notice in analysis.warnings],
        "band_hz": analysis.band,
    }
    if fit:
        record["derived"] = estimates_record(fit.derived)
        record["budget"] = fit.budget
        record["validation"] = list(map(asdict, fit.validation))
        record["candidates"] = [
            {"model": c.model, "behind": c.behind, "tied": c.tied, "parameters": estimates_record(c.parameters)}
            for c in fit.candidates
        ]
    if analysis.derm:
        record["derm"] = asdict(analysis.derm)
    return json_text(record | {"coupons": list(map(_coupon_record, chapters)), "versions": versions()})


def materials_record(materials: Materials) -> dict[str, Any]:
    """Every layer, surface and plating spelled out, in SI units."""

    def table(factor: CausalFactor | None) -> dict[str, list[float]] | None:
        return {name: values.tolist() for name, values in vars(factor).items()} if factor else None

    return {
        "dielectrics": {layer: asdict(each) for layer, each in materials.dielectrics.items()},
        "roughness": {name: vars(each) | {"table": table(each.table)} for name, each in materials.roughness.items()},
        "finish": {metal: asdict(each) for metal, each in materials.finish.items()},
    }


def section_record(section: Section) -> dict[str, Any]:
    return {"kind": section.kind, "conductor_model": section.conductor_model, "stated": section.dimensions}


def estimates_record(estimates: Mapping[str, Estimate]) -> dict[str, Any]:
    return {
        name: {"value": e.value, "low": e.low, "high": e.high, "identified": bool(e.identified), "fixed": bool(e.fixed)}
        for name, e in estimates.items()
    }


def _coupon_record(chapter: Chapter) -> dict[str, Any]:
    coupon = chapter.measured.coupon
    record: dict[str, Any] = {"name": coupon.name, "label": chapter.label, "modes": {}}
    for measured, band, line in chapter.curves:
        loss, dk_eff = line.rms_residuals if line else (None, None)
        record["modes"][measured.mode] = {"band_hz": band, "loss_rms_db_per_in": loss, "dk_eff_rms": dk_eff}
    for line in chapter.lines[:1]:
        deviations = line.experiment.deviations
        record["materials"] = materials_record(line.materials)
        record["plausible_materials"] = list(map(materials_record, line.plausible))
        record["section"] = section_record(line.experiment.section) | {
            "stand_in": coupon.section is None,
            "deviations": deviations,
            "assumed": [name for name in deviations if name not in coupon.deviations],
            "fitted": line.dimensions,
            "log_shifts": line.shifts,
        }
    if chapter.direct:
        record["direct_skin_resistance_ohm_per_m_root_hz"] = chapter.direct.skin_resistance
    return record | {"inputs": _inputs(chapter.measured)}


def _inputs(measured: MeasuredCoupon) -> dict[str, Any]:
    coupon = measured.coupon
    return {
        "coupon": coupon.source and asdict(coupon.source),
        "lines": [
            {**asdict(source), "length_m": line.length.value, "deviation_m": line.length_deviation}
            for line, source in zip(coupon.lines, measured.sources, strict=False)
        ],
        "other_files": [asdict(source) for source in measured.sources[len(coupon.lines) :]],
        "ports": measured.lines.ports if measured.lines else (),
        "band_hz": coupon.band,
        "settings": asdict(coupon.materials),
    }

"""What data sheets alone say of a line, and how that compares with a measurement."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from roughfit.design.spots import measured_spots
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.analysis import CouponResult
from roughfit.inputs.coupon.datasheet import DataSheet
from roughfit.models.basics import Complex, effective_dk, loss_db_per_inch
from roughfit.models.datasheet import cannonball_sides
from roughfit.models.line import Materials
from roughfit.reports.chart import Figure
from roughfit.reports.common import canvas

PLOTTED_BINS = 100


def balls_record(materials: Materials) -> dict[str, dict[str, float]]:
    return {
        side: {"rz_um": each.rz * 1e6, "radius_um": each.radius * 1e6, "tile_area_um2": each.tile_area * 1e12}
        for side, each in cannonball_sides(materials).items()
    }


def estimate_lines(materials: Materials) -> list[str]:
    """The values to type into a tool, for a foil given by its Rz."""
    balls = balls_record(materials)
    lines = ["", f"  {'14 balls':12}  {'Rz (um)':>8}  {'radius (um)':>11}  {'tile (um2)':>10}"]
    lines += ["  {:12}  {:8.3f}  {:11.4f}  {:10.3f}".format(side, *row.values()) for side, row in balls.items()]
    lines += [f"  Dk {layer}: {each.dk:.3f}" for layer, each in materials.dielectrics.items()]
    return lines if balls else []


def comparison(chapter: CouponResult) -> dict[str, Any] | None:
    """The data-sheet estimate of a fitted coupon's first mode, on the stated section."""
    sheet = chapter.measured.coupon.datasheet
    if sheet is None or not chapter.lines:
        return None
    curve, fitted = chapter.lines[0].curve, chapter.lines[0].materials
    # A data sheet says nothing of mask and finish, so those are as fitted.
    materials = replace(
        sheet.materials, dielectrics={**fitted.dielectrics, **sheet.materials.dielectrics}, finish=fitted.finish
    )
    f, loss, dk_eff = np.array(measured_spots(curve.measured, curve.band)).T
    gamma = curve.solved.line(f, materials).gamma
    binned = curve.measured.within(curve.band).binned(PLOTTED_BINS)
    return {
        "label": chapter.label,
        "sheet": sheet,
        "balls": balls_record(materials),
        "fitted": _at_sheet_frequency(sheet, fitted),
        "spots": list(zip(f, loss_db_per_inch(gamma), loss, effective_dk(f, gamma), dk_eff, strict=True)),
        "picture": canvas.picture(_overlay, binned, curve.solved.line(binned.frequency, materials).gamma, height=2.6),
    }


def _at_sheet_frequency(sheet: DataSheet, fitted: Materials) -> Mapping[str, tuple[float, float]]:
    found = {name: fitted.dielectrics[name].permittivity(np.asarray(each.at)) for name, each in sheet.laminates.items()}
    return {name: (float(each.real), float(-each.imag / each.real)) for name, each in found.items()}


def _overlay(figure: Figure, measured: Propagation, gamma: Complex) -> None:
    f, panels = measured.frequency, figure.row(2)
    shown = {
        "Loss (dB/in)": (measured.loss_db_per_in, loss_db_per_inch(gamma)),
        "Effective Dk": (measured.dk_eff, effective_dk(f, gamma)),
    }
    for axes, (label, (found, estimated)) in zip(panels, shown.items(), strict=True):
        axes.line(f / 1e9, found, canvas.MEASURED, "Measured", width=1.8)
        axes.line(f / 1e9, estimated, canvas.ROUGHNESS, "From data sheets", dashed=True)
        canvas.over_frequency(axes, label)

"""What data sheets alone say of a line, and how that compares with a measurement."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from roughfit.design.spots import measured_spots
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.analysis import CouponResult
from roughfit.inputs.coupon.datasheet import DataSheet
from roughfit.models.basics import Complex, effective_dk, loss_db_per_inch
from roughfit.models.dielectric import Dielectric
from roughfit.models.line import Materials

# Enough for a smooth curve, and few enough to average out the noise.
BINS = 100


class ComparedSpot(NamedTuple):
    """The estimate and the measurement at one frequency. Loss is in dB/in."""

    frequency: float
    loss: float
    measured_loss: float
    dk_eff: float
    measured_dk_eff: float


class DkDf(NamedTuple):
    dk: float
    df: float


@dataclass(frozen=True)
class DataSheetComparison:
    """`fitted` has each laminate at its data sheet's frequency, and `estimated_gamma` is at those of `measured`."""

    sheet: DataSheet
    materials: Materials
    fitted: Mapping[str, DkDf]
    spots: tuple[ComparedSpot, ...]
    measured: Propagation
    estimated_gamma: Complex


def compare_with_datasheet(result: CouponResult) -> DataSheetComparison | None:
    """The data-sheet estimate of a fitted coupon's first mode, on the stated section. None without a data sheet."""
    sheet = result.measured.coupon.datasheet
    if sheet is None or not result.lines:
        return None
    curve, fitted = result.lines[0].curve, result.lines[0].materials
    # A data sheet says nothing of mask and finish, so those are as fitted.
    materials = replace(
        sheet.materials, dielectrics={**fitted.dielectrics, **sheet.materials.dielectrics}, finish=fitted.finish
    )
    f, loss, dk_eff = np.array(measured_spots(curve.measured, curve.band)).T
    gamma = curve.solved.line(f, materials).gamma
    binned = curve.measured.within(curve.band).binned(BINS)
    return DataSheetComparison(
        sheet=sheet,
        materials=materials,
        fitted={layer: _dk_df(fitted.dielectrics[layer], each.at) for layer, each in sheet.laminates.items()},
        spots=tuple(map(ComparedSpot, f, loss_db_per_inch(gamma), loss, effective_dk(f, gamma), dk_eff)),
        measured=binned,
        estimated_gamma=curve.solved.line(binned.frequency, materials).gamma,
    )


def _dk_df(dielectric: Dielectric, frequency: float) -> DkDf:
    epsilon = dielectric.permittivity(np.asarray(frequency))
    return DkDf(float(epsilon.real), float(-epsilon.imag / epsilon.real))

"""CSV output."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from roughfit.extraction.direct import DirectImpedance
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.analysis import Analysis
from roughfit.fitting.result import FittedLine
from roughfit.models.basics import DB_PER_NEPER, INCH, Complex, Real, effective_dk, loss_db_per_inch
from roughfit.models.fractional import CausalFactor
from roughfit.models.line import PerUnitLength
from roughfit.models.roughness import inductance_factor, loss_factor

CAUSAL_FREQUENCIES = np.geomspace(1e3, 1e12, 181)


def csv_text(table: pd.DataFrame) -> str:
    """Ten significant digits. Whole rows are formatted at once, which is several times faster than pandas."""
    is_number = [kind in "fiu" for kind in (dtype.kind for dtype in table.dtypes)]
    columns = [
        column.tolist() if numeric else list(map(_cell, column.tolist()))
        for (_, column), numeric in zip(table.items(), is_number, strict=True)
    ]
    # The marks set a missing number apart from any text.
    row = ",".join("\0%.10g" if numeric else "%s" for numeric in is_number) + "\n"
    body = "".join(row % cells for cells in zip(*columns, strict=True)).replace("\0nan", "").replace("\0", "")
    return ",".join(map(_cell, table.columns)) + "\n" + body


@lru_cache(maxsize=1024, typed=True)
def _cell(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    text = "" if pd.isna(value) else str(value).replace("\0", "")
    if isinstance(value, str) and text.lstrip(" ")[:1] in tuple("=+-@\t\r"):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',"\n\r') else text


def line_csv(analysis: Analysis) -> str:
    """A row for each measured frequency and mode. With no section, the model's columns are empty."""
    return csv_text(_stacked(analysis, [[_line_rows(*curve) for curve in c.curves] for c in analysis.chapters]))


def _stacked(analysis: Analysis, tables: list[list[pd.DataFrame]]) -> pd.DataFrame:
    """Each chapter's tables in turn, with a last column for the coupon if there are several."""
    labelled = zip((chapter.label for chapter in analysis.chapters), tables, strict=True)
    return pd.concat([table.assign(coupon=label) if label else table for label, own in labelled for table in own])


def _line_rows(measured: Propagation, band: tuple[float, float], line: FittedLine | None) -> pd.DataFrame:
    f = measured.frequency
    columns: dict[str, Any] = {
        "frequency_hz": f,
        "mode": measured.mode,
        "loss_db_per_in": measured.loss_db_per_in,
        "dk_eff": measured.dk_eff,
        "model_loss_db_per_in": np.nan,
        "model_dk_eff": np.nan,
        "in_band": measured.inside(band).astype(int),
        "noise_db_per_in": measured.noise * DB_PER_NEPER * INCH,
    }
    if line:
        separation = line.separation(measured)
        columns |= model_columns(line.model(f), line.gamma(f)) | _pul_columns(line.measured_pul(measured))
        columns |= dict(
            zip(("model_loss_low_db_per_in", "model_loss_high_db_per_in"), line.loss_interval(f), strict=True)
        )
        columns |= {"smooth_resistance_ohm_per_m": separation.smooth, "loss_factor": separation.loss_factor}
    return pd.DataFrame(columns)


def model_columns(line: PerUnitLength, gamma: Complex) -> dict[str, Real]:
    columns = {"loss_db_per_in": loss_db_per_inch(gamma), "dk_eff": effective_dk(line.frequency, gamma)}
    return {f"model_{name}": values for name, values in (columns | _pul_columns(line)).items()}


def _pul_columns(line: PerUnitLength) -> dict[str, Real]:
    return {
        "resistance_ohm_per_m": line.resistance,
        "inductance_h_per_m": line.inductance,
        "conductance_s_per_m": line.conductance,
        "capacitance_f_per_m": line.capacitance,
        "zc_real_ohm": line.characteristic_impedance.real,
        "zc_imag_ohm": line.characteristic_impedance.imag,
    }


def direct_csv(analysis: Analysis) -> str:
    """The line from γ·Z_c, and the causal factor that follows from its resistance."""
    tables = [
        [_direct_rows(c.direct, c.direct_causal)] if c.direct and c.direct_causal else [] for c in analysis.chapters
    ]
    return csv_text(_stacked(analysis, tables))


def _direct_rows(direct: DirectImpedance, causal: CausalFactor) -> pd.DataFrame:
    f = direct.line.frequency
    smooth = direct.skin_resistance * np.sqrt(f)
    columns = {"frequency_hz": f, **_pul_columns(direct.line), "loss_tangent": direct.loss_tangent}
    columns |= {"smooth_resistance_ohm_per_m": smooth, "loss_factor": direct.line.resistance / smooth}
    return pd.DataFrame(columns | factor_columns(causal(f), "causal_"))


def causal_csv(analysis: Analysis) -> str:
    """K from DC to 1 THz: from the measured loss factor, and from the fitted model."""
    tables = [[_causal_rows(c.lines[0], c.causal)] if c.causal else [] for c in analysis.chapters]
    return csv_text(_stacked(analysis, tables))


def _causal_rows(line: FittedLine, causal: CausalFactor) -> pd.DataFrame:
    f = np.append(0, CAUSAL_FREQUENCIES)
    modelled = np.append(1, line.terms(CAUSAL_FREQUENCIES).roughness_factor(line.materials))
    low, high = line.curve.band
    columns = {"frequency_hz": f, **factor_columns(causal(f)), **factor_columns(modelled, "model_")}
    return pd.DataFrame(columns | {"in_band": ((f >= low) & (f <= high)).astype(int)})


def factor_columns(factor: Complex, prefix: str = "") -> dict[str, Real]:
    return {
        f"{prefix}k_real": factor.real,
        f"{prefix}k_imag": factor.imag,
        f"{prefix}loss_factor": loss_factor(factor),
        f"{prefix}inductance_factor": inductance_factor(factor),
    }

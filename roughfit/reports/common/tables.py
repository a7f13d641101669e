"""CSV output."""

from functools import lru_cache

import numpy as np
import pandas as pd

from roughfit.models.basics import Complex, Real, effective_dk, loss_db_per_inch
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


def model_columns(line: PerUnitLength, gamma: Complex) -> dict[str, Real]:
    columns = {"loss_db_per_in": loss_db_per_inch(gamma), "dk_eff": effective_dk(line.frequency, gamma)}
    return {f"model_{name}": values for name, values in (columns | pul_columns(line)).items()}


def pul_columns(line: PerUnitLength) -> dict[str, Real]:
    return {
        "resistance_ohm_per_m": line.resistance,
        "inductance_h_per_m": line.inductance,
        "conductance_s_per_m": line.conductance,
        "capacitance_f_per_m": line.capacitance,
        "zc_real_ohm": line.characteristic_impedance.real,
        "zc_imag_ohm": line.characteristic_impedance.imag,
    }


def factor_columns(factor: Complex, prefix: str = "") -> dict[str, Real]:
    return {
        f"{prefix}k_real": factor.real,
        f"{prefix}k_imag": factor.imag,
        f"{prefix}loss_factor": loss_factor(factor),
        f"{prefix}inductance_factor": inductance_factor(factor),
    }

"""γ from a table of loss and effective Dk that another tool extracted."""

import numpy as np

from roughfit.errors import InputError
from roughfit.extraction.differences import LineDifferences
from roughfit.extraction.gamma.alignment import FEWEST_POINTS
from roughfit.extraction.gamma.noise import point_noise
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon.tolerances import LENGTH_DEVIATION
from roughfit.inputs.tables import LineRows
from roughfit.models.basics import LIGHT_SPEED

# With no length stated, the lines are taken to have differed by about 4 dB at the top of the band.
TYPICAL_NEPERS = 0.5
# The loss at the top of the band is read at this quantile, to pass over outliers.
TOP_QUANTILE = 0.95
# In Np/m: keeps the assumed length difference within a metre.
LEAST_LOSS = 0.5


def tabulated_gamma(rows: LineRows, mode: str, span: float | None) -> Propagation:
    """One mode's γ and its errors from a table's rows. `span` is the length difference, if it is known."""
    f = rows.frequency
    if len(f) < FEWEST_POINTS:
        raise InputError(f"the table has {len(f)} rows for a mode, and a fit needs {FEWEST_POINTS}.")
    span = span or TYPICAL_NEPERS / max(float(np.quantile(rows.loss, TOP_QUANTILE)), LEAST_LOSS)
    gamma = rows.loss + 2j * np.pi * f * np.sqrt(rows.dk_eff) / LIGHT_SPEED
    noise = np.maximum(point_noise(f, gamma, np.ones_like(f), span), rows.loss_deviation)
    # The least deviation of Dk_eff is read as an error of length, which all rows share.
    length_deviation = float(np.min(rows.dk_deviation / rows.dk_eff) / 2)
    if not length_deviation:
        length_deviation = np.sqrt(2) * LENGTH_DEVIATION / span
    return Propagation(f, gamma, noise, span, float(length_deviation), mode=mode).with_differences(LineDifferences())

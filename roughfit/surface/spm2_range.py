"""Where second-order perturbation stops holding."""

from collections.abc import Iterator

import numpy as np

from roughfit.errors import Notice, hertz
from roughfit.models.basics import Real
from roughfit.models.line import Materials
from roughfit.models.roughness import loss_factor

# Up to this excess SPM2 is within a few percent of the solver. On slopes over 1 it fails much sooner.
MOST_EXCESS, MOST_STEEP_EXCESS = 0.25, 0.03


def spm2_notices(frequency: Real, factor: Real, slope: float, remedy: str = "Use --method swm.") -> Iterator[Notice]:
    if (beyond := factor - 1 > (MOST_STEEP_EXCESS if slope > 1 else MOST_EXCESS)).any():
        steepness = f"an rms slope of {slope:.2g}" if np.isfinite(slope) else "slopes without bound"
        yield Notice(
            "spm2-range",
            f"With {steepness}, the surface is too rough for second-order perturbation from "
            f"{hertz(frequency[beyond].min())} up, which then overstates its loss. {remedy}",
        )


def spm2_model_notices(materials: Materials, highest: float) -> Iterator[Notice]:
    """For the `spm2` roughness model of a copper line that is used up to the frequency `highest`."""
    frequency = np.geomspace(highest / 1000, highest, 31)
    for roughness in (each for each in materials.roughness.values() if each.model == "spm2"):
        slope = float(2 * roughness.values["rq"] / roughness.values["correlation_length"])
        factor = loss_factor(roughness.factor(frequency))
        yield from spm2_notices(frequency, factor, slope, "Read rq and correlation_length as a curve, not as sizes.")

"""The figures of one result that a lot tabulates and a comparison uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from roughfit.models.basics import Real

USUAL_FREQUENCIES = (1e9, 4e9, 8e9, 12.89e9, 16e9, 28e9)


@dataclass(frozen=True)
class Figure:
    """A value with its 95 % interval."""

    value: float
    low: float
    high: float
    identified: bool = True


@dataclass(frozen=True)
class Figures:
    """`curve` has the rows frequency, loss, its low and high end, and Dk_eff, of the first mode."""

    model: str | None
    reference_frequency: float
    parameters: Mapping[str, Figure]
    curve: Real
    warnings: tuple[str, ...]
    rms: float | None
    section: str

    @classmethod
    def of(cls, result: Mapping[str, Any]) -> "Figures":
        coupon = result["coupons"][0]
        mode: Any = next(iter(coupon.get("modes", {}).values()), {})
        names = ("frequency_hz", "loss_db_per_in", "loss_low", "loss_high", "dk_eff")
        section = coupon.get("section", {})
        return cls(
            model=result["roughness_model"],
            reference_frequency=float(result["reference_frequency_hz"]),
            parameters={
                name: Figure(float(each["value"]), float(each["low"]), float(each["high"]), bool(each["identified"]))
                for name, each in result["parameters"].items()
            },
            curve=np.array([mode.get("curve", {}).get(name, []) for name in names], dtype=float),
            warnings=tuple(dict.fromkeys(each["code"] for each in result["warnings"])),
            rms=mode.get("loss_rms_db_per_in"),
            section="" if section.get("stand_in") else repr((section.get("kind"), section.get("stated"))),
        )

    def loss(self, frequency: float) -> Figure | None:
        """In dB/in, inside the band only."""
        f = self.curve[0]
        # The outermost bins of a measurement lie a little inside its band.
        if not len(f) or not f[0] * 0.97 <= frequency <= f[-1] * 1.03:
            return None
        value, low, high = (
            float(frequency * np.exp(np.interp(np.log(frequency), np.log(f), np.log(np.maximum(row, 1e-12) / f))))
            for row in self.curve[1:4]
        )
        return Figure(value, low, high)

    def find(self, name: str, frequency: float | None) -> Figure | None:
        return self.parameters.get(name) if frequency is None else self.loss(frequency)


def loss_column(frequency: float) -> str:
    return f"loss_db_per_in_{frequency / 1e9:g}ghz"


def figure_title(name: str) -> str:
    """A column's name as a report spells it."""
    if name.startswith("loss_db_per_in_"):
        return f"Loss at {name.removeprefix('loss_db_per_in_').removesuffix('ghz')} GHz (dB/in)"
    known = {"dk": "Dk", "df": "Df", "rf": "RF", "rq_um": "Rq (µm)", "rz_um": "Rz (µm)"}
    return known.get(name) or name.replace("_um", " (µm)").replace("_", " ").capitalize()

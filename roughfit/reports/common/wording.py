"""Numbers as the report and the terminal spell them."""

import math
from dataclasses import dataclass

import numpy as np

from roughfit.fitting.uncertainty.estimates import Estimate
from roughfit.models.line import SINGLE
from roughfit.models.roughness import CAUSAL, MODELS, Roughness


@dataclass(frozen=True)
class Row:
    """A parameter as a table shows it."""

    label: str
    value: str
    interval: str
    status: str
    identified: bool


def estimate_row(estimate: Estimate) -> Row:
    """Digits go as far as the interval supports. An end that the data left open is shown as open."""
    unit = f" {estimate.unit}" if estimate.unit else ""
    if estimate.fixed:
        return Row(estimate.label, f"{estimate.value:g}{unit}", "", "held fixed", True)
    width = min(estimate.high - estimate.low, max(abs(estimate.value), (estimate.high - estimate.low) / 10))
    decimals = int(np.clip(1 - math.floor(math.log10(max(width / 2, 1e-9))), 0, 6))
    value, low, high = (
        f"{each:.{decimals}f}" if each < 1e6 else f"{each:.1e}"
        for each in (estimate.value, estimate.low, estimate.high)
    )
    interval = {
        (False, False): f"{low} to {high}{unit}",
        (True, False): f"below {high}{unit}",
        (False, True): f"above {low}{unit}",
        (True, True): "any value",
    }[estimate.open_ends]
    if estimate.has_prior:
        return Row(estimate.label, value + unit, interval, "partly assumed", True)
    if estimate.identified:
        return Row(estimate.label, value + unit, interval, "identified", True)
    return Row(estimate.label, f"({value}{unit})", interval, "not identified", False)


def curve_name(label: str, mode: str) -> str:
    """What tells one curve from the others, if anything has to."""
    return ", ".join(filter(None, (label, "" if mode == SINGLE else f"{mode} mode")))


def foil_text(roughness: Roughness) -> str:
    """A roughness model with its values."""
    model = MODELS[roughness.model]
    values = [
        f"{p.label} {roughness.values[p.key] / p.unit.size:.4g} {p.unit.symbol}".strip()
        for p in model.every_parameter
        if p.key in roughness.values
    ]
    if roughness.spike_height:
        values.append(f"spikes {roughness.spike_height * 1e6:.3g} µm")
    if roughness.form != CAUSAL:
        values.append(roughness.form)
    return ", ".join([model.title, *values])

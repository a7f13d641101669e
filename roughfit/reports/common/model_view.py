"""Rows that describe a line's model, for any report."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from roughfit.models.basics import effective_dk, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import SMOOTH, loss_factor
from roughfit.section.solver import SolvedSection


def model_spots(terms: LineTerms, materials: Materials) -> list[dict[str, float]]:
    """The model at a few frequencies. Dk and Df are those of the laminate as the line weighs its layers."""
    f, line = terms.frequency, terms.line(materials)
    shares = {layer: share for layer, share in terms.filling.items() if layer != "mask"}
    layers = [materials.dielectrics[layer].permittivity(f) for layer in shares]
    epsilon = np.average(layers, axis=0, weights=list(shares.values()))
    columns = {
        "frequency": f,
        "dk": epsilon.real,
        "df": -epsilon.imag / epsilon.real,
        "k": loss_factor(terms.roughness_factor(materials)),
        "loss": loss_db_per_inch(line.gamma),
        "dk_eff": effective_dk(f, line.gamma),
        "impedance": line.characteristic_impedance.real,
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def surface_rows(modes: Sequence[SolvedSection], materials: Materials) -> list[dict[str, Any]]:
    """Each surface with its roughness, and its share of each mode's smooth skin resistance."""
    return [
        {
            "name": name,
            "roughness": materials.roughness.get(name, SMOOTH),
            "finish": materials.finish if name == "trace_top" else {},
            "shares": {each.mode: each.skin_resistance[name] / sum(each.skin_resistance.values()) for each in modes},
        }
        for name in modes[0].section.surfaces
    ]

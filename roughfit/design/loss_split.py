"""Where a line's loss comes from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from roughfit.models.basics import Real, loss_db_per_inch
from roughfit.models.line import LineTerms, Materials
from roughfit.models.roughness import SMOOTH, loss_factor
from roughfit.section.series_parallel import four_resistances, series_parallel
from roughfit.section.solver import SolvedSection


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


def loss_parts(terms: LineTerms, materials: Materials) -> dict[str, Real]:
    """The loss in dB/in that the dielectric, the smooth copper and the roughness each cause."""
    line, smooth = terms.line(materials), terms.line(replace(materials, roughness={}, finish={}))
    # α = (R + G·|Z_c|²)/(2·Re Z_c) exactly, so the parts add up to the whole.
    leakage = line.conductance * np.abs(line.characteristic_impedance) ** 2
    parts = {
        "Dielectric": leakage,
        "Smooth copper": smooth.resistance,
        "Roughness and finish" if materials.finish else "Roughness": line.resistance - smooth.resistance,
    }
    total = loss_db_per_inch(line.gamma)
    return {name: total * part / sum(parts.values()) for name, part in parts.items()}


def resistance_circuits(modes: Sequence[SolvedSection], materials: Materials, frequency: float) -> list[dict[str, Any]]:
    """Each stripline mode's four smooth resistances, and the rough total by their circuit and by the line model."""
    f, rows = np.array([frequency]), []
    for solved in (each for each in modes if each.section.is_stripline):
        terms, parts = solved.terms(f), four_resistances(solved.section, f, solved.mode)
        factors = {name: loss_factor(each) for name, each in terms.surface_factors(materials).items()}
        rows.append(
            {
                "mode": solved.mode,
                "frequency_hz": frequency,
                "smooth_ohm_per_m": {name: float(each[0]) for name, each in parts.items()},
                "series_parallel_ohm_per_m": float(series_parallel(solved.section, f, factors, solved.mode)[0]),
                "model_ohm_per_m": float(terms.line(materials).resistance[0]),
            }
        )
    return rows

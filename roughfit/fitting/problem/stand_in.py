"""A homogeneous line of a nominal impedance, for users who know no more of the section.

A stripline of that impedance stands in, sized to the measured loss, with every dimension left loose.
"""

from dataclasses import replace

import numpy as np

from roughfit.errors import InputError
from roughfit.extraction.band import choose_band
from roughfit.extraction.propagation import Propagation
from roughfit.fitting.problem.constraints import Constraint
from roughfit.fitting.problem.experiment import BINS, Experiment, prepare
from roughfit.fitting.problem.materials import candidate_models
from roughfit.fitting.search.ranking import rank_models
from roughfit.inputs.coupon.settings import MaterialSettings
from roughfit.inputs.quantities import Quantity
from roughfit.models.line import MODE_SCALE, SINGLE
from roughfit.section.geometry import HALF_OUNCE, Section
from roughfit.section.solver import VARIANT_STEP, solve_section

NOMINAL_IMPEDANCE = "nominal_impedance"
IMPEDANCE_DEVIATION = 0.05
LOOSE = {"width": 0.3, "thickness": 0.5, "below": 0.3, "above": 0.3, "plane_thickness": 0.5, "conductivity": 0.08}
USUAL_WIDTH = 125e-6


def stand_in_experiment(
    measured: Propagation, impedance: Quantity, settings: MaterialSettings, band: tuple[float, float] | None
) -> Experiment:
    """Of a pair, only the differential mode is used: the impedance says nothing of the coupling."""
    if not 20 <= impedance.value / MODE_SCALE[measured.mode] <= 90:
        raise InputError("fit.impedance must lie between 20 and 90 ohms, or twice that for a pair.")
    binned = measured.within(choose_band(measured, band)).binned(BINS)
    air_impedance = impedance.value * float(np.sqrt(np.median(binned.dk_eff)))
    section = _stripline(USUAL_WIDTH, air_impedance, measured.mode)
    # Skin loss falls as 1/size, and shows best at the low end.
    low = slice(max(4, np.searchsorted(binned.frequency, 3e9)))
    f, usual = binned.frequency[low], solve_section(section).terms(np.array([1e9]))
    root = np.linalg.lstsq(np.column_stack([np.sqrt(f), f / 1e5]), binned.gamma.real[low])[0][0]
    expected = usual.skin_limit[0] / np.sqrt(1e9) / (2 * impedance.value)
    section = _stripline(
        float(np.clip(USUAL_WIDTH * expected / max(root, 1e-12), 30e-6, 3e-3)), air_impedance, measured.mode
    )

    def experiment(section: Section) -> Experiment:
        deviations = dict.fromkeys(section.dimensions, 0.0) | {k: v * section.dimensions[k] for k, v in LOOSE.items()}
        loose = prepare([measured], section, settings, deviations, band)
        solved = loose.curves[0].solved
        slopes = {k: np.log(v.air_impedance / solved.air_impedance) / VARIANT_STEP for k, v in solved.variants.items()}
        deviation = (impedance.deviation or 0) / impedance.value or IMPEDANCE_DEVIATION
        target = float(np.log(air_impedance / solved.air_impedance))
        return replace(loose, constraints=(Constraint(NOMINAL_IMPEDANCE, slopes, target, deviation),))

    # Power laws hold only near the solved section, so it is solved again where a first fit took it.
    models = candidate_models(settings)
    first = rank_models([experiment(section)], [m for m in models if m.in_auto == "usual"] or models)[0]
    shifts = first.objective.values(first.best.x)
    steps = {name: section.dimensions[name] * float(np.expm1(np.clip(shifts[name], -0.7, 0.7))) for name in LOOSE}
    return experiment(section.changed(**steps | {"conductivity": 0.0}))


def _stripline(width: float, air_impedance: float, mode: str) -> Section:
    """Near enough, from the parallel-plate capacitance with Cohn's fringing term."""
    thickness = min(HALF_OUNCE, width / 4)
    height = (width + thickness) / max(30 * np.pi * MODE_SCALE[mode] / air_impedance - 0.441, 0.1) / 2
    return Section("stripline", width, thickness, height, height, spacing=None if mode == SINGLE else 5 * width)

"""The impedance that a coupon's TDR reads, against the one that its stated section gives."""

from dataclasses import dataclass

import numpy as np

from roughfit.extraction.checks.tdr import Tdr
from roughfit.fitting.problem.constraints import Constraint
from roughfit.fitting.problem.experiment import LENGTH, Experiment
from roughfit.models.basics import Real
from roughfit.models.line import Materials
from roughfit.models.reflection import step_impedance
from roughfit.section.solver import VARIANT_STEP, SolvedSection

TDR_IMPEDANCE = "tdr_impedance"
# Relative: what a launch's own resistance, the calibration and a trace's wander leave of a TDR reading.
TDR_DEVIATION = 0.015
# In standard deviations. One board in twenty is past the first by its tolerances alone, and next to none the second.
DOUBTFUL, CONTRADICTED = 2.0, 3.0
# The modelled response is smooth, so this many times draw it, and a few more its mean over the window.
DRAWN_TIMES, READ_TIMES = 24, 5


@dataclass(frozen=True)
class ImpedanceComparison:
    """The `measured` and the `stated` section's TDR impedance in Ω, and the relative `deviation` between them.

    `time` and `ohms` are the stated section's whole response, on the measured one's time axis.
    """

    measured: float
    stated: float
    deviation: float
    time: Real
    ohms: Real

    @property
    def log_ratio(self) -> float:
        return float(np.log(self.measured / self.stated))

    @property
    def deviations(self) -> float:
        """How many standard deviations apart the two are."""
        return abs(self.log_ratio) / self.deviation


def compare_impedance(experiment: Experiment, materials: Materials) -> ImpedanceComparison | None:
    """The comparison for the first mode, or None if the measurement gave no impedance."""
    tdr, solved = experiment.tdr, experiment.curves[0].solved
    if tdr is None or tdr.window is None or tdr.trace_start is None:
        return None
    read = np.linspace(*tdr.window, READ_TIMES)
    drawn = tdr.trace_start + np.geomspace(tdr.rise, tdr.time[-1] - tdr.trace_start, DRAWN_TIMES)
    # Held to the measured delay, so that a wrongly held Dk does not pass for a wrong section.
    binned = experiment.curves[0].binned
    scale = np.median(experiment.curves[0].terms.nominal.line(materials).gamma.imag / binned.gamma.imag)
    ohms = step_impedance(
        lambda frequency: scale * solved.line(frequency, materials).characteristic_impedance,
        np.concatenate([read, drawn]) - tdr.trace_start,
        tdr.reference,
    )
    stated, ohms = float(ohms[:READ_TIMES].mean()), ohms[READ_TIMES:]
    if nominal := experiment.nominal_impedance:
        deviation = float(np.hypot((nominal.deviation or 0) / nominal.value, TDR_DEVIATION))
        return ImpedanceComparison(_reading(tdr), nominal.value, deviation, drawn, ohms * nominal.value / stated)
    tolerances = experiment.stated_tolerances
    spreads = [slope * (tolerances[name].deviation or 0) for name, slope in _slopes(solved).items()]
    deviation = float(np.linalg.norm([*spreads, TDR_DEVIATION]))
    return ImpedanceComparison(_reading(tdr), stated, deviation, drawn, ohms)


def impedance_constraint(experiment: Experiment, comparison: ImpedanceComparison) -> Constraint:
    """The measured impedance as a tie between the section's dimensions."""
    return Constraint(TDR_IMPEDANCE, _slopes(experiment.curves[0].solved), comparison.log_ratio, TDR_DEVIATION)


def air_impedance_slopes(solved: SolvedSection) -> dict[str, float]:
    """The power of each floating dimension in the impedance without dielectrics."""
    return {
        name: float(np.log(variant.air_impedance / solved.air_impedance) / VARIANT_STEP)
        for name, variant in solved.variants.items()
    }


def _slopes(solved: SolvedSection) -> dict[str, float]:
    """The measured delay fixes Dk_eff·length², so the impedance follows that in air, and the length."""
    return air_impedance_slopes(solved) | {LENGTH: 1.0}


def _reading(tdr: Tdr) -> float:
    return float(np.nanmean(tdr.impedances))

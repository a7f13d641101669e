"""One foil's causal roughness factor and surface impedance, with no line around it."""

from dataclasses import dataclass

import numpy as np

from roughfit.errors import InputError, Notice
from roughfit.fitting.problem.materials import candidate_models
from roughfit.fitting.problem.surfaces import SurfaceVariables
from roughfit.inputs.coupon.settings import AUTO, LossTable, MaterialSettings
from roughfit.models.basics import MU0, Complex, Real
from roughfit.models.roughness import Roughness, loss_factor
from roughfit.section.geometry import CONDUCTIVITY_RANGE

POOR_TABLE_FIT = 0.05


@dataclass(frozen=True)
class Foil:
    roughness: Roughness
    conductivity: float
    table: LossTable | None
    warnings: tuple[Notice, ...]

    @classmethod
    def of(cls, settings: MaterialSettings, conductivity: float) -> "Foil":
        """A parameter that is not stated takes an example value, with a warning."""
        if settings.model == AUTO or not CONDUCTIVITY_RANGE[0] <= conductivity <= CONDUCTIVITY_RANGE[1]:
            raise InputError("name one roughness model or a table, with a conductivity between 1 and 100 MS/m.")
        surfaces = SurfaceVariables(settings, candidate_models(settings)[0], ("trace_top",), False, "")
        roughness = surfaces.roughness({name: each.start for name, each in surfaces.variables.items()})["trace_top"]
        notices = []
        if missing := [name for name, each in surfaces.variables.items() if not each.is_stated]:
            notices.append(
                Notice("example-values", f"No {' or '.join(missing)} was given, so an example value is shown.")
            )
        if table := settings.table:
            miss = loss_factor(roughness.factor(np.array(table.frequency))) - table.factor
            if (rms := np.sqrt(np.mean(miss**2))) > POOR_TABLE_FIT * np.mean(table.factor):
                message = f"The passive factor misses the table by {rms:.2g} rms. Check the table for noise or steps."
                notices.append(Notice("table-misfit", message))
        return cls(roughness, conductivity, settings.table, tuple(notices))

    def factor(self, frequency: Real) -> Complex:
        return self.roughness.factor(frequency, self.conductivity)

    def smooth_impedance(self, frequency: Real) -> Complex:
        return np.sqrt(2j * np.pi * frequency * MU0 / self.conductivity)

    def impedance(self, frequency: Real) -> Complex:
        """The rough surface's impedance, in Ω per square."""
        return self.factor(frequency) * self.smooth_impedance(frequency)

    def added_inductance(self, frequency: Real) -> Complex:
        """The complex inductance that roughness adds, in H per square."""
        return (self.impedance(frequency) - self.smooth_impedance(frequency)) / (2j * np.pi * frequency)

    @property
    def factor_at_dc(self) -> float:
        return float(self.roughness.values.get("matte_ratio", 1.0))

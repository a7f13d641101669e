"""Materials that a file states outright, for modelling a line with nothing to fit."""

from roughfit.fitting.fit import candidate_models
from roughfit.fitting.variables import MICRON, MaterialVariables
from roughfit.inputs.coupon import Coupon
from roughfit.models.line import Materials
from roughfit.problems import InputError, blaming
from roughfit.section.solver import TYPICAL_DK, SolvedSection, solve_section


class StatedMaterials:
    """The materials, and their parameters under the names of result.json."""

    def __init__(self, stackup: Coupon) -> None:
        with blaming(stackup.source and stackup.source.name):
            if stackup.section is None or stackup.sweep is None:
                raise InputError("modelling a line takes a [section] and a [sweep]. Add the one that is missing.")
            self.section, self.sweep = stackup.section, stackup.sweep
            # With no model named, the simplest one that has the stated parameters.
            self.model = candidate_models(stackup.materials)[0]
            variables = MaterialVariables(stackup.materials, self.model, self.section, TYPICAL_DK, True)
            self.variables = list(variables.variables.values())
            if missing := [variable.name for variable in self.variables if not variable.is_stated]:
                raise InputError(f"no value for {' or '.join(missing)}. State each in [dielectric] or [roughness].")
        self.reference_frequency = variables.reference_frequency
        self.materials: Materials = variables.materials({v.name: v.start for v in self.variables})

    @property
    def parameters(self) -> dict[str, float]:
        return {v.name + "_um" * v.is_size: float(f"{v.start / MICRON**v.is_size:.12g}") for v in self.variables}

    def solve(self) -> SolvedSection:
        """The section, solved at these materials' Dk."""
        return solve_section(
            self.section, {layer: float(each.dk) for layer, each in self.materials.dielectrics.items()}
        )

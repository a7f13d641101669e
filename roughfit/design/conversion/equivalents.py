"""The parameters with which a design tool's roughness models follow a given loss factor."""

from dataclasses import dataclass

import lmfit
import numpy as np

from roughfit.models.basics import Real
from roughfit.models.roughness import Roughness, loss_factor

# Each model's size, the parameter that its excess is proportional to, and where that starts.
SHAPES = {"huray": ("radius", "surface_ratio", 0.0), "modified-hammerstad": ("rq", "rf", 1.0)}
SIZES = np.geomspace(1e-9, 1e-3, 61)


@dataclass(frozen=True)
class Equivalent:
    """`miss` is the largest error in the loss factor, as a share of it."""

    roughness: Roughness
    miss: float


def equivalent_models(frequency: Real, factor: Real, conductivity: float) -> list[Equivalent]:
    return [_equivalent(model, frequency, factor, conductivity) for model in SHAPES]


def _equivalent(model: str, frequency: Real, factor: Real, conductivity: float) -> Equivalent:
    size_key, strength_key, floor = SHAPES[model]

    def build(size: float, strength: float) -> Roughness:
        return Roughness(model, {size_key: size, strength_key: floor + strength})

    def best_at(size: float) -> tuple[float, Real]:
        shape = (loss_factor(build(size, 1).factor(frequency, conductivity)) - 1) / factor
        strength = max(float(shape @ (1 - 1 / factor) / (shape @ shape)), 0.0)
        return strength, strength * shape - (1 - 1 / factor)

    start = min(SIZES[1:-1], key=lambda size: float(np.linalg.norm(best_at(size)[1])))
    parameters = lmfit.Parameters()
    parameters.add("scale", 1, min=SIZES[0] / SIZES[1], max=SIZES[1] / SIZES[0])
    fitted = lmfit.minimize(lambda trial: best_at(start * trial["scale"].value)[1] / np.ptp(factor), parameters)
    size = float(start * fitted.params["scale"].value)
    strength, errors = best_at(size)
    return Equivalent(build(size, strength), float(np.abs(errors).max()))

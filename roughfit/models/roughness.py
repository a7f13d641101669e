"""Causal roughness factors K(f), and the catalogue from which fit, files and report take them.

A rough surface adds (K − 1)·(1 + j)·R_s·√f to the smooth conductor's impedance.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import COPPER_CONDUCTIVITY, Complex, Real, Value, skin_depth
from roughfit.problems import InputError, suggestion


def smooth(frequency: Real, conductivity: Value) -> Complex:
    """K = 1."""
    return np.ones_like(frequency, dtype=complex)


def modified_hammerstad(frequency: Real, rq: Value, rf: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + (RF − 1)·(2/π)·atan(1.4·(Rq/δ)²) (Dmitriev-Zdorov and others, 2018)."""
    s = 1.4j * (rq / skin_depth(frequency, conductivity)) ** 2
    root = np.sqrt(s)
    return 1 + (rf - 1) * (np.log(1 + 2 * root / (1 + s)) + 2 * np.arctan(root)) / np.pi


def huray(frequency: Real, radius: Value, surface_ratio: Value, conductivity: Value) -> Complex:
    """Causal form of 1 + 1.5·ratio/(1 + δ/a + δ²/2a²) (Bracken, 2012)."""
    u = (1 + 1j) * radius / skin_depth(frequency, conductivity)
    return 1 + 1.5 * surface_ratio * u / (1 + u)


def huray_tile_area(radius: Value, surface_ratio: Value, balls: int) -> Value:
    """A_tile = 4πa²N/ratio, in m². Data fix a and the ratio, so the ball count N is a convention."""
    return 4 * np.pi * radius**2 * balls / surface_ratio


def loss_factor(factor: Complex) -> Real:
    """The growth of resistance, Re K − Im K."""
    return factor.real - factor.imag


def inductance_factor(factor: Complex) -> Real:
    """The growth of internal inductance, Re K + Im K."""
    return factor.real + factor.imag


@dataclass(frozen=True)
class Parameter:
    """A model parameter: its key in input files, and the range that a fit searches, in SI units."""

    key: str
    label: str
    low: float
    high: float
    is_size: bool = False


@dataclass(frozen=True)
class RoughnessModel:
    """`factor` takes the frequency, then the `parameters` in order, then the conductivity."""

    name: str
    title: str
    factor: Callable[..., Complex]
    parameters: tuple[Parameter, ...] = ()


MODELS = {
    model.name: model
    for model in (
        RoughnessModel("smooth", "Smooth copper", smooth),
        RoughnessModel(
            "modified-hammerstad",
            "Modified Hammerstad",
            modified_hammerstad,
            (Parameter("rq", "Rq", 0.05e-6, 10e-6, is_size=True), Parameter("rf", "RF", 1, 16)),
        ),
        RoughnessModel(
            "huray",
            "Huray",
            huray,
            (
                Parameter("radius", "Ball radius", 0.05e-6, 10e-6, is_size=True),
                Parameter("surface_ratio", "Surface ratio", 0, 10),
            ),
        ),
    )
}


def find_model(name: str) -> RoughnessModel:
    """The catalogue entry of that name."""
    if name not in MODELS:
        raise InputError(f"'{name}' is not a roughness model. {suggestion(name, MODELS)}")
    return MODELS[name]


@dataclass(frozen=True)
class Roughness:
    """A model with values in SI units, as in `Roughness("huray", {"radius": 5e-7, "surface_ratio": 2})`."""

    model: str
    values: Mapping[str, Value]

    def factor(self, frequency: Real, conductivity: Value = COPPER_CONDUCTIVITY) -> Complex:
        """The complex factor K."""
        model = find_model(self.model)
        return model.factor(frequency, *(self.values[p.key] for p in model.parameters), conductivity)


SMOOTH = Roughness("smooth", {})

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from roughfit.models.basics import LIGHT_SPEED, MU0, skin_depth
from roughfit.models.roughness import Roughness, inductance_factor, loss_factor
from roughfit.surface.closed_forms import hemispherical_boss, spm2_of_correlation, spm2_of_spectrum
from roughfit.surface.correlation import Correlation
from roughfit.surface.spectrum import periodic_spectrum
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.stochastic.modes import periodic_modes
from tests.support.roughness import kramers_kronig_inductance
from tests.support.surfaces import CONDUCTIVITY, SPM2_TABLE, UM, F


@pytest.mark.parametrize(("rq", "length"), SPM2_TABLE)
def test_spm2_gives_the_reference_table(rq, length):
    found = spm2_of_correlation(F, Correlation(rq * UM, length * UM), CONDUCTIVITY)
    assert found == pytest.approx(SPM2_TABLE[rq, length], abs=6e-5)
    model = Roughness("spm2", {"rq": rq * UM, "correlation_length": length * UM})
    assert loss_factor(model.factor(F, CONDUCTIVITY)) == pytest.approx(found, abs=1e-6)


def test_the_spm2_model_is_causal():
    factor = Roughness("spm2", {"rq": UM, "correlation_length": 2 * UM}).factor
    for f in F:
        assert inductance_factor(factor(f)) == pytest.approx(kramers_kronig_inductance(factor, f), abs=1e-5)


@pytest.mark.parametrize(
    ("shape", "dimensions", "density"),
    [
        ("gaussian", 2, lambda k: np.exp(-(k**2) / 4) / np.sqrt(np.pi)),
        ("exponential", 2, lambda k: 2 / np.pi / (1 + k**2)),
        ("exponential", 3, lambda k: k / (1 + k**2) ** 1.5),
    ],
)
def test_spm2_matches_the_papers_integral_over_a_known_spectrum(shape, dimensions, density):
    expected = [
        1 + 2 / d**2 - 2 / d * quad(lambda k, d=d: density(k) * np.sqrt(2j / d**2 - k**2).real, 0, np.inf)[0]
        for d in skin_depth(F, CONDUCTIVITY) / UM
    ]
    assert spm2_of_correlation(F, Correlation(UM, UM, shape), CONDUCTIVITY, dimensions) == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_the_two_scale_function_gives_one_loss_from_distance_and_from_its_spectrum(dimensions):
    correlation = Correlation(0.85 * UM, 1.4 * UM, "two-scale", 0.53 * UM)
    spectrum = periodic_modes(correlation, 30 * UM, 256, dimensions).spectrum
    expected = spm2_of_correlation(F, correlation, CONDUCTIVITY, dimensions)
    assert spm2_of_spectrum(F, spectrum, CONDUCTIVITY) == pytest.approx(expected, 1e-3)


def test_a_periodic_profile_gives_sundstroems_sum():
    period, amplitudes = 6 * UM, {1: 0.5 * UM, 3: 0.2 * UM}
    heights = sum(h * np.cos(2 * np.pi * n * np.arange(64) / 64 + n) for n, h in amplitudes.items())
    depth = skin_depth(F, CONDUCTIVITY)
    squares = {h: (2 * np.pi * n / period * depth) ** 2 for n, h in amplitudes.items()}
    expected = 1 + sum(h**2 * (1 - np.sqrt((np.sqrt(x**2 + 4) - x) / 2)) for h, x in squares.items()) / depth**2
    assert spm2_of_spectrum(F, periodic_spectrum(heights, period), CONDUCTIVITY) == pytest.approx(expected, 1e-9)


def test_the_boss_model_is_the_limit_of_its_scattering_coefficients():
    boss, f = Spheroid(5.8 * UM, 2.45 * UM, 9.4 * UM), np.geomspace(1e8, 2e10, 6)
    r, depth, k = boss.boss_radius, skin_depth(f, CONDUCTIVITY), 2 * np.pi * f / LIGHT_SPEED
    magnetic, electric = depth / r * (1 + 1j), 2j / (k**2 * r * depth * (1 - 1j))
    alpha = -2j / 3 * (k * r) ** 3 * (1 - magnetic) / (1 + magnetic / 2)
    beta = -2j / 3 * (k * r) ** 3 * (1 - 2 * electric) / (1 + electric)
    absorbed = np.abs((MU0 * LIGHT_SPEED * 3 * np.pi / (4 * k**2) * (alpha + beta)).real)
    flat = MU0 * 2 * np.pi * f * depth / 4
    expected = (absorbed + flat * (boss.period**2 - np.pi * r**2)) / (flat * boss.period**2)
    assert hemispherical_boss(f, boss, CONDUCTIVITY) == pytest.approx(expected, 1e-4)


@given(st.floats(0.05, 3), st.floats(0.1, 20), st.floats(0.05, 20))
def test_spm2_rises_with_frequency_and_is_larger_in_3d(rq, length, inner):
    correlation, f = Correlation(rq * UM, length * UM, "two-scale", inner * length * UM), np.geomspace(1e7, 1e11, 5)
    grooved, rough = (spm2_of_correlation(f, correlation, CONDUCTIVITY, dimensions) for dimensions in (2, 3))
    assert (np.diff(rough) > 0).all()
    assert (grooved > 1).all()
    assert (rough > grooved).all()

import numpy as np
import pytest
import skrf
from hypothesis import given
from hypothesis import strategies as st

from roughfit import Dielectric, Roughness
from roughfit.models.basics import skin_depth
from roughfit.models.roughness import huray_tile_area, inductance_factor, loss_factor

F = np.geomspace(1e5, 1e13, 81)
DEPTH = 1 / np.sqrt(np.pi * F * 4e-7 * np.pi * 58e6)


def test_skin_depth_of_copper_at_1_ghz():
    assert skin_depth(np.array(1e9), 58e6) == pytest.approx(2.09e-6, rel=1e-3)


@given(st.floats(0.05, 10), st.floats(0, 10))
def test_huray_loses_what_its_loss_form_says(radius_um, ratio):
    a = radius_um * 1e-6
    factor = Roughness("huray", {"radius": a, "surface_ratio": ratio}).factor(F)
    assert loss_factor(factor) == pytest.approx(1 + 1.5 * ratio / (1 + DEPTH / a + DEPTH**2 / (2 * a**2)), abs=1e-9)
    assert (inductance_factor(factor) >= loss_factor(factor) - 1e-12).all()


@given(st.floats(0.05, 10), st.floats(1, 16))
def test_hammerstad_loses_what_its_loss_form_says(rq_um, rf):
    factor = Roughness("modified-hammerstad", {"rq": rq_um * 1e-6, "rf": rf}).factor(F)
    expected = 1 + (rf - 1) * 2 / np.pi * np.arctan(1.4 * (rq_um * 1e-6 / DEPTH) ** 2)
    assert loss_factor(factor) == pytest.approx(expected, abs=1e-9)


def test_hammerstad_inductance_is_the_kramers_kronig_value():
    x = np.array([0.01, 0.1, 1, 10, 100])
    f = x / 1.4 / (1e-12 * np.pi * 4e-7 * np.pi * 58e6)
    factor = Roughness("modified-hammerstad", {"rq": 1e-6, "rf": 2}).factor(f)
    assert inductance_factor(factor) - 1 == pytest.approx([0.173694, 0.504826, 1.0611, 1.044552, 1.005766], abs=1e-6)


def test_a_cannonball_stack_has_a_tile_of_36_radii_squared():
    assert huray_tile_area(0.2, 4.887, 14) == pytest.approx(36 * 0.2**2, rel=1e-4)


def test_wideband_debye_agrees_with_scikit_rf():
    f = np.geomspace(1e6, 1e11, 30)
    medium = skrf.media.DefinedAEpTandZ0(
        skrf.Frequency.from_f(f, unit="hz"), ep_r=4.1, tanD=0.015, f_ep=2e9, model="djordjevicsvensson"
    )
    assert Dielectric(4.1, 0.015, at=2e9).permittivity(f) == pytest.approx(medium.ep_r_f, rel=1e-9)

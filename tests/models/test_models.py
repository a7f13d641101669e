import numpy as np
import pytest
import skrf
from hypothesis import given, settings
from hypothesis import strategies as st

from roughfit import Dielectric, Plating, Roughness
from roughfit.models.basics import skin_depth
from roughfit.models.copper.factors import huray_tile_area
from roughfit.models.copper.finish import finish_factor
from roughfit.models.roughness import inductance_factor, loss_factor
from tests.support.roughness import FORMS, huray_form, kramers_kronig_inductance

F = np.geomspace(1e5, 1e13, 81)
DEPTH = 1 / np.sqrt(np.pi * F * 4e-7 * np.pi * 58e6)


def test_skin_depth_of_copper_at_1_ghz():
    assert skin_depth(np.array(1e9), 58e6) == pytest.approx(2.09e-6, rel=1e-3)


def example(model, size=0.8e-6, strength=2.5, **options):
    keys = FORMS[model][1].split() if model in FORMS else ["rq"]
    return Roughness(model, dict(zip(keys, (size, strength), strict=False)), **options)


@pytest.mark.parametrize("model", FORMS)
@settings(max_examples=10)
@given(size_um=st.floats(0.05, 10), strength=st.floats(1, 10))
def test_each_model_loses_what_its_loss_form_says(model, size_um, strength):
    expected = 1 + FORMS[model][0](size_um * 1e-6, strength, DEPTH)
    causal, loss_only, real = (
        example(model, size_um * 1e-6, strength, form=form).factor(F) for form in ("causal", "loss-only", "real-factor")
    )
    for factor in (causal, loss_only, real):
        assert loss_factor(factor) == pytest.approx(expected, abs=1e-9)
    assert inductance_factor(causal).min() >= 1
    assert inductance_factor(loss_only) == pytest.approx(1)
    assert real == pytest.approx(expected)


@pytest.mark.parametrize("model", FORMS)
def test_kramers_kronig_holds(model):
    for f in (1e8, 3e9, 5e10):
        expected = kramers_kronig_inductance(example(model).factor, f)
        assert inductance_factor(example(model).factor(np.array(f))) == pytest.approx(expected, abs=1e-5)
    real = example(model, form="real-factor").factor
    assert abs(inductance_factor(real(np.array(3e9))) - kramers_kronig_inductance(real, 3e9)) > 0.05


def test_kramers_kronig_holds_for_the_gradient_model():
    """Its loss never levels off, so only differences of inductance are tied to it."""
    factor, f = example("gradient").factor, np.array([1e8, 3e9, 5e10])

    def capped(frequency):
        return np.where(frequency < 1e15, factor(frequency), 1)

    expected = np.array([kramers_kronig_inductance(capped, each) for each in f])
    assert np.diff((inductance_factor(factor(f)) - 1) / np.sqrt(f)) == pytest.approx(
        np.diff((expected - 1) / np.sqrt(f)), 1e-3
    )


@pytest.mark.parametrize("rq", [0.1e-6, 1e-6, 3e-6])
def test_the_gradient_model_agrees_with_scikit_rf(rq):
    f = np.geomspace(1e7, 1e11, 9)
    theirs = skrf.tlineFunctions.surface_impedance(f, {"sigma": 58e6}, rms_roughness=rq)
    ours = Roughness("gradient", {"rq": rq}).factor(f) * np.sqrt(2j * np.pi * f * 4e-7 * np.pi / 58e6)
    assert ours.real == pytest.approx(theirs.real, rel=0.005)
    assert ours.imag == pytest.approx(theirs.imag, rel=0.005)


def test_huray_with_two_ball_sizes_and_a_matte_base():
    values = {"radius": 0.4e-6, "surface_ratio": 1, "radius_2": 2e-6, "surface_ratio_2": 0.3, "matte_ratio": 1.1}
    expected = 1.1 + huray_form(0.4e-6, 1, DEPTH) + huray_form(2e-6, 0.3, DEPTH)
    assert loss_factor(Roughness("huray", values).factor(F)) == pytest.approx(expected)


def test_a_finish_agrees_with_scikit_rf():
    f = np.geomspace(1e7, 1e11, 9)
    gold, nickel = Plating(0.05e-6, 41e6), Plating(4e-6, 14.5e6, permeability=6, resonance=2.6e9, final_permeability=2)
    stack = [{}, {"sigma": 41e6}, {"sigma": 14.5e6, "mu_r": nickel.permeability_at(f)}, {"sigma": 58e6}]
    theirs = skrf.tlineFunctions.surface_impedance(f, stack, boundary_loc=[0, 0.05e-6, 4.05e-6])
    smooth = np.sqrt(2j * np.pi * f * 4e-7 * np.pi / 58e6)
    assert finish_factor(f, [gold, nickel], 58e6) * smooth == pytest.approx(theirs, rel=1e-4)
    assert nickel.permeability_at(np.array([1.0, 1e16])) == pytest.approx([6, 2], rel=1e-5)


def test_multipole_debye_is_the_sum_of_its_poles():
    dielectric = Dielectric(3.6, 0.01, at=2e9, poles=(1e8, 3e9, 4e10), weights=(1, 2, 0.5))
    poles = sum(each / (1 + 1j * F / pole) for each, pole in zip(dielectric.strengths, dielectric.poles, strict=True))
    assert dielectric.permittivity(F) == pytest.approx(dielectric.dk_infinity + poles)
    assert dielectric.permittivity(np.array(2e9)) == pytest.approx(3.6 - 0.036j)


def test_a_lower_upper_corner_lowers_df_at_28_ghz_by_9_percent():
    usual, lower = (Dielectric(3.5, 0.005, corners=(1e3, top)).permittivity(np.array(28e9)) for top in (1e12, 159.15e9))
    assert lower.imag / usual.imag == pytest.approx(0.91, abs=0.005)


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

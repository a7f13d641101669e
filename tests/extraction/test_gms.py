import numpy as np
import pytest
import skrf
from hypothesis import given
from hypothesis import strategies as st

from roughfit import InputError, extract_gamma, gms_network
from roughfit.extraction.band import usable_band
from tests.support import INCH, SWEEP, codes, launched_lines, plain_gamma

TWO = [2 * INCH, 8 * INCH]


@given(
    lengths=st.lists(st.integers(0, 40), min_size=2, max_size=5, unique=True),
    dk=st.floats(1.5, 10),
    pad=st.floats(0, 120e-15),
    start=st.sampled_from([1e7, 1e9, 2e10]),
)
def test_gamma_is_exact_whatever_the_launches_lengths_and_order(lengths, dk, pad, start):
    f, lengths = np.linspace(start, 4e10, 500), [5e-3 * each for each in lengths]
    gamma = plain_gamma(f, dk)
    found = extract_gamma(launched_lines(f, lengths, gamma, pad=pad + 1e-18), lengths)
    # scikit-rf makes a line of no length very slightly lossy.
    assert np.abs(found.gamma - gamma).max() < 1e-4


def test_a_logarithmic_sweep():
    f = np.geomspace(1e7, 4e10, 401)
    assert extract_gamma(launched_lines(f, TWO), TWO).gamma == pytest.approx(plain_gamma(f), rel=1e-7)


def test_steps_of_more_than_a_turn_need_the_rough_dk_or_are_flagged():
    f, lengths = np.arange(1, 41) * 1e9, [0, 0.5]
    lines = launched_lines(f, lengths, plain_gamma(f, nepers_at_10_ghz=1))
    assert "coarse-sweep" in codes(extract_gamma(lines, lengths).notices)
    told = extract_gamma(lines, lengths, expected_dk_eff=3.5)
    assert told.gamma == pytest.approx(plain_gamma(f, nepers_at_10_ghz=1), rel=1e-7)
    assert not told.notices


@pytest.mark.parametrize("index", [0, 1, 150, 399])
def test_an_outlier_loses_its_weight_and_spoils_no_other_point(index):
    lines = launched_lines(SWEEP, TWO, noise=1e-4)
    lines[1].s[index] *= -0.3j
    found = extract_gamma(lines, TWO)
    others = np.arange(len(SWEEP)) != index
    assert np.abs(found.gamma - plain_gamma(SWEEP))[others].max() < 0.05
    assert found.weight[index] < 1e-3 * np.median(found.weight)


@pytest.mark.parametrize("lengths", [TWO, [0, 0.01, 0.05, 0.12]])
def test_the_stated_noise_is_the_real_scatter(lengths):
    f = np.linspace(0.02e9, 40e9, 2000)
    found = extract_gamma(launched_lines(f, lengths, noise=5e-4), lengths)
    error = (found.gamma - plain_gamma(f)) / found.noise
    assert np.std([error.real, error.imag]) == pytest.approx(1, abs=0.15)


def test_points_at_multiples_of_pi_count_less():
    gamma = plain_gamma(SWEEP, nepers_at_10_ghz=0.2)
    found = extract_gamma(launched_lines(SWEEP, [0, 0.03], gamma, noise=3e-4), [0, 0.03])
    closeness = np.abs(np.sin(gamma.imag * 0.03))
    assert np.median(found.weight[closeness < 0.1]) < 0.2 * np.median(found.weight[closeness > 0.9])


def test_uncorrected_data_with_switch_terms():
    lines, grid = launched_lines(SWEEP, TWO), skrf.Frequency.from_f(SWEEP, unit="hz")
    terms = [skrf.Network(frequency=grid, s=size * np.exp(-1j * SWEEP / 3e8)) for size in (0.2, 0.3j)]
    for line in lines:
        line.s = line.s * np.array([[1, 0.5], [0.8j, 0.4j]])
    raw = [skrf.calibration.terminate(line, *terms) for line in lines]
    assert extract_gamma(raw, TWO, switch_terms=terms).gamma == pytest.approx(plain_gamma(SWEEP), rel=1e-7)


def test_grids_that_differ_are_interpolated_without_adding_loss():
    other = np.linspace(0.07e9, 40.5e9, 587)
    found = extract_gamma([launched_lines(SWEEP, TWO)[0], launched_lines(other, TWO)[1]], TWO)
    assert found.gamma.real == pytest.approx(plain_gamma(SWEEP).real, rel=0.002)
    assert "grids-differ" in codes(found.notices)


def test_references_that_differ_are_renormalized():
    lines = launched_lines(SWEEP, TWO)
    lines[1].renormalize(75)
    assert extract_gamma(lines, TWO).gamma == pytest.approx(plain_gamma(SWEEP), rel=1e-6)


def test_gms_parameters_are_the_bare_length_difference():
    network = gms_network(extract_gamma(launched_lines(SWEEP, TWO), TWO))
    assert network.s[:, 1, 0] == pytest.approx(np.exp(-plain_gamma(SWEEP) * 6 * INCH), rel=1e-6)
    assert not network.s[:, 0, 0].any()


def test_the_usable_band_ends_at_the_noise_floor():
    gamma = plain_gamma(SWEEP, nepers_at_10_ghz=16)
    found = extract_gamma(launched_lines(SWEEP, TWO, gamma, noise=1e-3), TWO)
    low, high = usable_band(found)
    assert low == SWEEP[0]
    assert 8e9 < high < 20e9
    assert found.within((low, high)).gamma.imag == pytest.approx(gamma[: np.count_nonzero(high >= SWEEP)].imag, 0.01)


@pytest.mark.parametrize(
    ("made", "stated", "cause"),
    [
        (TWO, TWO[::-1], "swapped"),
        (TWO, [2e-3, 8e-3], "No board gives that"),
        (TWO, [0.1, 0.1], "same length"),
        ([0.1, 0.1], TWO, "same data"),
        ([0.02, 0.05, 0.1, 0.2], [0.02, 0.1, 0.05, 0.2], "do not grow in step"),
        ([0.1], [0.1], "two lines or more"),
    ],
)
def test_lengths_at_odds_with_the_data_are_refused(made, stated, cause):
    with pytest.raises(InputError, match=cause):
        extract_gamma(launched_lines(SWEEP, made), stated)


def test_a_length_slightly_off_is_flagged():
    found = extract_gamma(launched_lines(SWEEP, [0.02, 0.0508, 0.1]), [0.02, 0.05, 0.1])
    assert "length-mismatch" in codes(found.notices)


@pytest.mark.parametrize("filler", [0, 1e-10, 1])
def test_unmeasured_terms_are_refused(filler):
    lines = launched_lines(SWEEP, TWO)
    lines[0].s[:, :, 1] = filler
    with pytest.raises(InputError, match=r"line0: S12 and S22 .* not measured"):
        extract_gamma(lines, TWO)

"""Sweeps whose steps grow, and lines whose delays are a little out of step with their lengths."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.constants import c

from roughfit import InputError, extract_gamma, extract_modes
from roughfit.extraction.gamma.sanity import check_gamma
from tests.support import INCH, SWEEP, codes, launched_lines, launched_pairs, plain_gamma

UNSURE = {"coarse-sweep", "phase-branch", "dk-jump"}


def dispersive_gamma(f, df=0.01):
    """A thin trace, with its DC resistance and skin effect, in a wideband Debye laminate."""
    omega = 2 * np.pi * f
    permittivity = 3.6 * (1 - 2 * df / np.pi * np.log(1j * f / 1e9))
    series = np.sqrt(8.0**2 + 2j * 70**2 * f / 1e9) + 1j * omega * 50 * np.sqrt(3.6) / c
    return np.sqrt(series * 1j * omega * permittivity / (50 * np.sqrt(3.6) * c))


def is_true(found, df):
    """Whether no point is a quarter of a turn off, and the loss is right."""
    error = (found.gamma - dispersive_gamma(found.frequency, df)) * found.span
    return np.abs(error.imag).max() < 0.3 and np.abs(error.real).max() < 0.1


@st.composite
def grids(draw):
    """Logarithmic, segmented or ragged, with steps of 50 MHz or less at the low end."""
    top, points = draw(st.floats(5e9, 50e9)), draw(st.integers(30, 400))
    kind = draw(st.sampled_from(["logarithmic", "segmented", "ragged"]))
    if kind == "logarithmic":
        return np.geomspace(10 ** draw(st.floats(3, 8)), top, points)
    fine = 10 ** draw(st.floats(5, 7.7)) * np.arange(1, draw(st.integers(8, 100)))
    if kind == "ragged":
        random = np.random.default_rng(draw(st.integers(0, 1000)))
        return np.unique([*fine, *(fine[-1] + top * random.random(points))])
    middle = fine[-1] + top * draw(st.floats(0.02, 0.9))
    upper = np.linspace(middle, fine[-1] + top, draw(st.integers(3, 200)))
    return np.concatenate([fine, np.linspace(fine[-1], middle, points)[1:-1], upper])


@settings(max_examples=150)
@given(f=grids(), inches=st.floats(3, 14), df=st.sampled_from([0.002, 0.01]), noise=st.sampled_from([0, 3e-4]))
def test_any_grid_that_starts_fine_gives_the_true_gamma_or_a_warning(f, inches, df, noise):
    lengths = [2 * INCH, inches * INCH]
    found = extract_gamma(launched_lines(f, lengths, dispersive_gamma(f, df), noise), lengths)
    assert is_true(found, df) or codes(found.notices) & UNSURE


@pytest.mark.parametrize(
    "f",
    [
        np.geomspace(1e3, 4e10, 401),
        np.linspace(1e4, 4e10, 201),
        np.geomspace(1e5, 4e10, 201),
        np.geomspace(1e7, 4e10, 101),
        np.geomspace(1e9, 4e10, 201),
        np.concatenate([np.linspace(1e7, 1e9, 100), np.linspace(2e9, 4e10, 39)]),
        np.concatenate([np.linspace(1e5, 1e7, 100), np.linspace(1e8, 4e10, 400)]),
        np.concatenate([np.linspace(1e9, 1e10, 10), np.linspace(1.01e10, 2e10, 100)]),
    ],
)
def test_ordinary_sweeps_give_the_true_gamma_and_no_warning(f):
    lengths = [2 * INCH, 12 * INCH]
    found = extract_gamma(launched_lines(f, lengths, dispersive_gamma(f), noise=2e-4), lengths)
    assert is_true(found, 0.01)
    assert not found.notices


def test_a_gain_or_a_slipped_turn_is_never_passed_in_silence():
    gamma, noise, upper = plain_gamma(SWEEP), np.full(len(SWEEP), 1e-3), SWEEP > 30e9
    assert not check_gamma(SWEEP, gamma, noise, 0.1)
    assert codes(check_gamma(SWEEP, gamma + 2j * np.pi / 0.1 * upper, noise, 0.1)) == {"dk-jump"}
    assert codes(check_gamma(SWEEP, np.where(upper, -gamma.conj(), gamma), noise, 0.1)) == {"negative-loss"}


STATED = np.array([1, 3, 6, 10]) * INCH


@pytest.mark.parametrize("make", [launched_lines, launched_pairs])
@pytest.mark.parametrize("odd", range(4))
def test_a_line_whose_delay_is_off_is_named_and_the_error_of_length_covers_it(make, odd):
    made = STATED + 0.004 * (np.arange(4) == odd)
    found = extract_modes(make(SWEEP, made, noise=1e-4), STATED)[0]
    (notice,) = found.notices
    assert re.search(rf"line{odd} is the odd line: its delay is that of \+(3.9|4.0)", notice.message)
    slope = np.polyfit(STATED, made, 1)[0]
    assert found.gamma == pytest.approx(slope * plain_gamma(SWEEP), rel=1e-3, abs=0.05)
    assert found.gamma.real == pytest.approx(slope * plain_gamma(SWEEP).real, rel=0.02, abs=0.05)
    assert abs(slope - 1) < 1.1 * found.length_deviation


def test_three_lines_two_percent_apart_warn_unless_their_tolerances_allow_it():
    stated = np.array([2, 6, 12]) * INCH
    lines = launched_lines(SWEEP, stated * [1, 1.02, 1], noise=1e-4)
    assert "most likely line1 by +3.05 mm" in extract_gamma(lines, stated).notices[0].message
    assert not extract_gamma(lines, stated, length_deviations=0.02 * stated).notices


def test_two_percent_is_not_refused_between_lines_of_nearly_one_length():
    stated = np.array([10, 11, 12]) * INCH
    found = extract_gamma(launched_lines(SWEEP, stated * [1, 1.02, 1], noise=1e-4), stated)
    assert codes(found.notices) == {"length-mismatch"}
    assert found.gamma.imag == pytest.approx(plain_gamma(SWEEP).imag, rel=0.01)


def test_lines_that_differ_in_dk_as_real_ones_do_raise_no_warning():
    assert not extract_gamma(launched_lines(SWEEP, STATED * np.sqrt([1.002, 0.998, 1.004, 0.998])), STATED).notices


def test_a_length_that_is_far_off_is_refused_by_name():
    with pytest.raises(InputError, match=r"do not grow in step.*that of line1"):
        extract_gamma(launched_lines(SWEEP, STATED + np.array([0, INCH, 0, 0])), STATED)

"""Mixed-mode files that say so only in comments, and in each way that they state the references of their modes."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from roughfit import InputError
from roughfit.inputs.networks.touchstone import read_measurement
from tests.support import codes, launched_pairs, saving
from tests.support.saving import BY_MODE, KEYSIGHT_MODES

F = np.linspace(0.1e9, 12e9, 60)
PAIR = launched_pairs(F, [0.05], noise=1e-4)[0]
ROHDE = "! Nominal Port -> Actual Test Port\n! 1 -> D1,3\n! 2 -> C1,3\n! 3 -> D2,4\n! 4 -> C2,4\n"
VERSION_2 = "[Version] 2.0\n[Number of Ports] 4\n"


def modes(order, differential=100, common=25):
    """The pair's terms in these references, by scikit-rf."""
    mixed = PAIR.subnetwork([0, 2, 1, 3])
    mixed.se2gmm(p=2)
    mixed.renormalize([differential, differential, common, common])
    return {
        f"S{a[0]}{b[0]}{a[1]}{b[1]}": mixed.s[:, BY_MODE.index(a), BY_MODE.index(b)]
        for a, b in product(order, repeat=2)
    }


def term_table(names):
    places = (f"S{row}{column}" for row, column in product("1234", repeat=2))
    return "\n".join(f"! {place} = {name.upper()}" for place, name in zip(places, names, strict=True))


def port_z(*ohms):
    return "! PortZ " + "  ".join(f"Port{k + 1}:{each}+j0" for k, each in enumerate(ohms))


@pytest.fixture
def read(tmp_path):
    def save_and_read(text):
        (tmp_path / "pair.txt").write_text(text)
        return read_measurement(tmp_path / "pair.txt")

    return save_and_read


BY_QUADRANT = dict(sorted(modes(BY_MODE).items(), key=lambda term: (term[0][1:3], term[0][3:])))


@pytest.mark.parametrize(
    ("header", "terms", "warnings"),
    [
        (ROHDE, modes(KEYSIGHT_MODES), set()),
        (ROHDE.replace("1,3", "5,7").replace("2,4", "6,8"), modes(KEYSIGHT_MODES), set()),
        (term_table(modes(BY_MODE)), modes(BY_MODE), set()),
        (term_table(BY_QUADRANT), BY_QUADRANT, set()),
        ("! S13 = SDC11", modes(BY_MODE), set()),
        ("! Port[1] = Diff1\n! Port[2] = Comm1\n! Port[3] = Diff2\n! Port[4] = Comm2", modes(KEYSIGHT_MODES), set()),
        (ROHDE, modes(KEYSIGHT_MODES, 50, 50), {"reference-ambiguous"}),
        (ROHDE + port_z(100, 25, 100, 25), modes(KEYSIGHT_MODES), set()),
        (ROHDE + port_z(85, 30, 85, 30), modes(KEYSIGHT_MODES, 85, 30), set()),
        (term_table(modes(BY_MODE)) + "\n" + port_z(100, 25, 100, 25), modes(BY_MODE), set()),
        (port_z(100, 25, 100, 25), modes(KEYSIGHT_MODES), {"mixed-mode-inferred"}),
        (VERSION_2 + "[Mixed-Mode Order] D1,3 C1,3 D2,4 C2,4\n[Reference] 100 25 100 25", modes(KEYSIGHT_MODES), set()),
        (VERSION_2 + "[Mixed-Mode Order] D1,3 D2,4 C1,3 C2,4\n[Reference] 100 100 25 25", modes(BY_MODE), set()),
        (VERSION_2 + "[Mixed-Mode Order] D1,3 D2,4 C1,3 C2,4\n[Reference] 40 40 40 40", modes(BY_MODE, 80, 20), set()),
    ],
    ids=lambda each: each[-24:] if isinstance(each, str) else "",
)
def test_each_marking_gives_the_single_ended_pair(read, header, terms, warnings):
    measurement = read(saving.touchstone(F, terms, header=header))
    measurement.network.renormalize(50)
    assert measurement.network.s == pytest.approx(PAIR.s, abs=1e-7)
    assert codes(measurement.notices) == warnings


def test_the_standard_lists_references_by_leg(read):
    other = PAIR.copy()
    other.renormalize([50, 75, 50, 75])
    header = VERSION_2 + "[Mixed-Mode Order] D1,3 D2,4 C1,3 C2,4\n[Reference] 50 75 50 75"
    network = read(saving.touchstone(F, saving.mixed_mode(other), header=header)).network
    assert network.z0[0] == pytest.approx([50, 75, 50, 75])
    assert network.s == pytest.approx(other.s)


@pytest.mark.parametrize("write", saving.WRITERS)
@pytest.mark.parametrize("ohms", [100, 50])
def test_a_differential_two_port_that_says_50_ohms_is_read_as_its_data_show_and_doubted(read, write, ohms):
    measurement = read(write(F, modes(("d1", "d2"), ohms)))
    assert measurement.network.z0 == pytest.approx(ohms)
    assert codes(measurement.notices) == {"reference-ambiguous"}


def test_a_differential_two_port_that_says_100_ohms_is_believed(read):
    measurement = read(saving.keysight_touchstone(F, modes(("d1", "d2"))).replace("R 50", "R 100"))
    assert measurement.network.z0 == pytest.approx(100)
    assert not measurement.notices


def test_ports_assigned_to_single_test_ports_stay_single_ended(read):
    header = "! 1 -> 1\n! 2 -> 2\n! 3 -> 3\n! 4 -> 4"
    assert read(saving.touchstone(F, saving.single_ended(PAIR), header=header)).network.s == pytest.approx(PAIR.s)


@pytest.mark.parametrize("header", ["! 1 -> D1,2", ROHDE.replace("C2,4", "C1,4"), "! S13 = SDD21"])
def test_markings_that_do_not_add_up_are_refused(read, header):
    with pytest.raises(InputError, match=r"pair\.txt: .*mode"):
        read(saving.touchstone(F, modes(BY_MODE), header=header))


@settings(max_examples=150)
@given(
    header=st.sampled_from(
        [
            ROHDE + port_z(100, 25, 100, 25),
            term_table(modes(BY_MODE)),
            VERSION_2 + "[Mixed-Mode Order] D1,3 D2,4 C1,3 C2,4\n[Reference] 100 100 25 25",
        ]
    ),
    start=st.integers(0, 240),
    cut=st.integers(0, 6),
    junk=st.text("01259,DCS =", max_size=3),
)
def test_damaged_markings_are_read_or_refused_but_never_crash(read, header, start, cut, junk):
    try:
        measurement = read(saving.touchstone(F, BY_QUADRANT, header=header[:start] + junk + header[start + cut :]))
    except InputError as error:
        assert "pair.txt" in str(error)
    else:
        assert np.isfinite(measurement.network.s).all()

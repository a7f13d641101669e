import pickle

import numpy as np
import pytest
import skrf
from hypothesis import given, settings
from hypothesis import strategies as st

from roughfit import InputError, read_network
from roughfit.inputs.networks.touchstone import read_measurement
from tests.support import codes, launched_lines

F = np.linspace(1e9, 12e9, 12)
LINE = launched_lines(F, [0.05], noise=0.01)[0]
UNITS = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}


def rows(matrix=LINE.s, unit="GHz", form="RI", spelling="{:.12g}", order=((0, 0), (1, 0), (0, 1), (1, 1))):
    def pair(z):
        size = 20 * np.log10(abs(z)) if form == "DB" else abs(z)
        return (z.real, z.imag) if form == "RI" else (size, np.degrees(np.angle(z)))

    return [
        [spelling.format(x) for x in (f / UNITS[unit], *(part for ij in order for part in pair(s[ij])))]
        for f, s in zip(F, matrix, strict=True)
    ]


def body(*arguments, **options):
    return "".join(" ".join(row) + "\n" for row in rows(*arguments, **options))


CLEAN = "# GHz S RI R 50\n" + body()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="line.s2p"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@settings(max_examples=120)
@given(
    unit=st.sampled_from(list(UNITS)),
    form=st.sampled_from(["RI", "MA", "DB"]),
    spelling=st.sampled_from(["{:.12g}", "{:+.11E}", "{:.12f}"]),
    marks=st.sampled_from([(".", " "), (".", "\t"), (".", ", "), (".", ","), (",", " "), (",", ";"), (",", "\t")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    option_order=st.permutations(range(4)),
    case=st.sampled_from([str.lower, str.upper]),
    step=st.sampled_from([1, -1]),
    name=st.sampled_from(["a.s2p", "A.S2P.txt", "线 1.dat"]),
)
def test_any_way_of_saving_gives_the_same_network(
    saved, unit, form, spelling, marks, encoding, ending, option_order, case, step, name
):
    options = [unit, "S", form, "R 50"]
    lines = [
        "! 5 µm, 23 °C",
        "! Port impedance is 50 ohms",
        "! Gamma 1",
        "# " + " ".join(options[k] for k in option_order),
    ]
    lines += ["freq S11 S21 S12 S22", ""]
    lines += [marks[1].join(x.replace(".", marks[0]) for x in row) for row in rows(LINE.s, unit, form, spelling)][
        ::step
    ]
    network = read_network(saved((ending.join([lines[0], *map(case, lines[1:])]) + "\x1a").encode(encoding), name))
    assert network.f == pytest.approx(F)
    assert network.s == pytest.approx(LINE.s, abs=1e-9)


@settings(max_examples=300)
@given(st.integers(0, len(CLEAN)), st.integers(0, 60), st.text("0123456789.,e+-#![]\n R\0naif²٣", max_size=6))
def test_damaged_text_is_read_or_refused_but_never_crashes(saved, start, cut, junk):
    try:
        network = read_network(saved(CLEAN[:start] + junk + CLEAN[start + cut :]))
    except InputError as error:
        assert "line.s2p" in str(error)
    else:
        assert np.isfinite(network.s).all()


def test_version_2_with_information_row_order_and_references(saved):
    text = (
        "[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 12\n"
        "[Reference]\n50\n75\n[Begin Information]\n1 lot\n[End Information]\n[Network Data]\n"
        + body(order=((0, 0), (0, 1), (1, 0), (1, 1)))
        + "[Noise Data]\n1 2 3 4 5\n[End]\n"
    )
    network = read_network(saved(text, "line.ts"))
    assert network.s == pytest.approx(LINE.s)
    assert network.z0[0] == pytest.approx([50, 75])


@pytest.mark.parametrize("half", ["Lower", "Upper"])
def test_triangular_two_port(saved, half):
    header = f"[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Matrix Format] {half}\n"
    network = read_network(saved(header + "[Network Data]\n" + body(order=((0, 0), (1, 0), (1, 1)))))
    assert network.s[:, 0, 1] == pytest.approx(LINE.s[:, 1, 0])
    assert network.s[:, 1, 0] == pytest.approx(LINE.s[:, 1, 0])


@pytest.mark.parametrize(("parameter", "matrix"), [("Y", LINE.y * 50), ("Z", LINE.z / 50)])
def test_version_1_admittance_and_impedance(saved, parameter, matrix):
    assert read_network(saved(f"# GHz {parameter} RI R 50\n" + body(matrix))).s == pytest.approx(LINE.s)


@pytest.mark.parametrize(("written", "ohms"), [("R75", 75), ("R (50+0j)", 50), ("R (48-5j)", 48 - 5j), ("R 75+j0", 75)])
def test_other_spellings_of_the_reference(saved, written, ohms):
    assert read_network(saved(CLEAN.replace("R 50", written))).z0 == pytest.approx(ohms)


def test_simulator_port_impedances(saved):
    text = "# GHz S RI\n" + body().replace("\n", "\n! Gamma ! 0 1 0 1\n! Port Impedance48 -1\n! 52 -2\n")
    network = read_network(saved(text))
    assert network.z0[3] == pytest.approx([48 - 1j, 52 - 2j])
    assert network.s_def == "traveling"


def test_noise_block_dc_point_and_repeats(saved):
    again = "".join(body().splitlines(keepends=True)[4:7])
    measurement = read_measurement(saved(CLEAN + again + "0 0 0 1 0 1 0 0 0\n" + again + "2 0.5 0.3 40 0.2\n"))
    assert measurement.network.s == pytest.approx(LINE.s)
    assert codes(measurement.notices) == {"repeated-points"}


def test_a_lone_nan_is_dropped_and_announced(saved):
    measurement = read_measurement(saved(CLEAN + "13" + " NaN" * 8))
    assert measurement.network.f == pytest.approx(F)
    assert codes(measurement.notices) == {"invalid-points"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (body(), "no option line"),
        (CLEAN[:-60], "cut short"),
        ("[Version] 2.0\n[Number of Frequencies] 13\n" + CLEAN, "declares 13"),
        (CLEAN.replace("\n3 ", "\n3 7 "), "line 4"),
        (CLEAN + "# MHz S RI R 50\n" + body(), "changes the units"),
        (CLEAN.replace("RI", "XY"), "not an option line"),
        ("# GHz S RI R 50\n" + body(unit="Hz"), "frequency unit"),
        (b"PK\x03\x04\x00\x00" + bytes(range(200)), "not a text file"),
    ],
)
def test_bad_files_are_refused_with_their_cause(saved, content, cause):
    with pytest.raises(InputError, match=f"line.s2p: .*{cause}"):
        read_network(saved(content))


@pytest.mark.parametrize("protocol", [0, 4])
def test_a_pickled_network_is_never_loaded(saved, protocol):
    path = saved(pickle.dumps(skrf.Network(frequency=LINE.frequency, s=LINE.s), protocol))
    with pytest.raises(InputError):
        read_network(path)


def test_too_many_points_are_refused(saved, monkeypatch):
    monkeypatch.setattr("roughfit.inputs.networks.sweep.MOST_POINTS", 11)
    with pytest.raises(InputError, match="over the limit"):
        read_network(saved(CLEAN))

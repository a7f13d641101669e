"""CSV columns are found by what their titles mean."""

import numpy as np
import pytest

from roughfit import InputError, read_network
from tests.support import launched_lines, saving

F = np.linspace(0.5e9, 12e9, 24)
LINE = launched_lines(F, [0.05], noise=0.01)[0]
TERMS = saving.single_ended(LINE)


@pytest.fixture
def read(tmp_path):
    def save_and_read(*rows):
        (tmp_path / "line.csv").write_text("\n".join(rows), encoding="utf-8")
        return read_network(tmp_path / "line.csv")

    return save_and_read


def titles(first, *parts):
    return ",".join([first, *(f'"{part.format(*name[1:])}"' for name in TERMS for part in parts)])


@pytest.mark.parametrize(
    ("form", "first", "second"),
    [
        ("RI", "S{}{}_Real", "S{}{}_Imaginary"),
        ("DB", "S{}{}_Magnitude", "S{}{}_Phase"),
        ("MA", "S{}{}_Magnitude (linear)", "S{}{}_Phase"),
        ("DB", "dB(S({},{})) []", "ang_deg(S({},{})) [deg]"),
        ("MA", "mag(S(Port{}:1,Port{}:1)) []", "cang_deg(S(Port{}:1,Port{}:1)) [deg]"),
        ("RI", "re(St(Trace_T{},Trace_T{})) []", "im(St(Trace_T{},Trace_T{})) []"),
        ("RI", "S{},{} [Real Part]", "S{},{} [Imaginary Part]"),
        ("RI", "S{}(1),{}(1) [Re]", "S{}(1),{}(1) [Im]"),
        ("RI", "real(S[{},{}])", "imag(S[{},{}])"),
        ("RI", "ReS{}{}", "ImS{}{}"),
        ("RI", "S{}{}RE", "S{}{}IM"),
        ("MA", "|S{}{}|", "∠S{}{}"),
        ("DB", "S_{}{} (dB)", "S_{}{} (°)"),
    ],
)
def test_any_spelling_of_the_titles(read, form, first, second):
    network = read(titles("Frequency", first, second), *saving.table(F, TERMS, form, ","))
    assert network.f == pytest.approx(F)
    assert network.s == pytest.approx(LINE.s)


@pytest.mark.parametrize(
    "head",
    [
        titles("Freq [Hz]", "re(S({},{}))", "im(S({},{}))").replace('"', ""),
        "Frequency," + ",,".join(TERMS) + ",\nHz" + ",Re,Im" * 4,
    ],
)
def test_titles_that_are_unquoted_or_span_two_columns(read, head):
    assert read(head, *saving.table(F, TERMS, "RI", ",")).s == pytest.approx(LINE.s)


def test_a_phase_with_no_unit_may_be_in_radians(read):
    columns = np.array([F, *(part for each in TERMS.values() for part in (abs(each), np.angle(each)))])
    rows = (",".join(map(str, row)) for row in columns.T)
    assert read(titles("freq (Hz)", "abs(S{}{})", "arg(S{}{})"), *rows).s == pytest.approx(LINE.s)


@pytest.mark.parametrize(("form", "parts"), [("RI", "REAL{0},IMAG{0}"), ("DB", "LOGMAG{0},PHASE{0}.DEG")])
def test_traces_that_are_named_in_a_comment(read, form, parts):
    head = "PNT," + ",".join(f"FREQ{k}.GHZ,{parts.format(k)}" for k in range(1, 5))
    traces = [saving.table(F / 1e9, {name: values}, form, ",") for name, values in TERMS.items()]
    rows = (",".join([str(k + 1), *row]) for k, row in enumerate(zip(*traces, strict=True)))
    network = read("MS4644B", "!CHANNEL.1", "!PARAMETER:," + ",,,".join(TERMS), "!GRAPH:,LOGPH", head, *rows)
    assert network.f == pytest.approx(F)
    assert network.s == pytest.approx(LINE.s)


def test_frequencies_that_carry_their_own_units(read):
    rows = (row.partition(",")[2] for row in saving.table(F, TERMS, "RI", ","))
    shown = (f"{f / 1e6:g} MHz" if f < 1e9 else f"{f / 1e9:.3f} GHz" for f in F)
    assert read(
        titles("freq", "re(S{}{})", "im(S{}{})"), *map(",".join, zip(shown, rows, strict=True))
    ).f == pytest.approx(F)


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("Freq (GHz),Gain,Delay", "no column is titled with an S-parameter.*Gain, Delay"),
        ("x,y,z", "no column is titled with an S-parameter"),
        ("Time [ns],TDRZ(Port1) [ohm],TDRZ(Port2) [ohm]", "time waveform"),
        ("Freq (GHz),dB(S11),dB(S21)", "S11 has no phase"),
        ("Freq (GHz),S11,S21", "its format"),
    ],
)
def test_other_tables_are_refused_for_what_they_are(read, head, cause):
    with pytest.raises(InputError, match=cause):
        read(head, "1,-20,-1", "2,-18,-2", "3,-17,-3")

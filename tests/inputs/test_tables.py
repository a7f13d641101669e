import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from roughfit import InputError
from roughfit.inputs.tables import read_line_table, read_loss_table

F = np.arange(1, 13) * 1.25
ROWS = np.column_stack([F, 3.5 - 0.01 * F, 0.11 * F])
CLEAN = "Frequency (GHz),Effective Dk,Loss (dB/in)\n" + "".join("{:.5f},{:.5f},{:.5f}\n".format(*row) for row in ROWS)


@given(
    marks=st.sampled_from([(".", ","), (".", ";"), (".", "\t"), (",", ";"), (",", "\t"), (",", ",")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n"]),
    title=st.sampled_from([[], ["Lot 7 (23 °C)", ""], ["sep=;"]]),
    order=st.permutations(range(3)),
    step=st.sampled_from([1, -1]),
)
def test_any_way_of_saving_gives_the_same_rows(tmp_path, marks, encoding, ending, title, order, step):
    def cell(value):
        text = f"{value:.5f}".replace(".", marks[0])
        return f'"{text}"' if marks[1] in text else text

    titles = ["freq [GHz]", "Dk_eff", "Attenuation (dB/inch)"]
    lines = [
        marks[1].join(titles[k] for k in order),
        *(marks[1].join(cell(row[k]) for k in order) for row in ROWS[::step]),
    ]
    (tmp_path / "t.csv").write_bytes(ending.join([*title, *lines, marks[1] * 2]).encode(encoding))
    rows = read_line_table(tmp_path / "t.csv")[0]["single"]
    assert np.column_stack([rows.frequency / 1e9, rows.dk_eff, rows.loss * 8.685889638 * 0.0254]) == pytest.approx(ROWS)


@settings(max_examples=200)
@given(st.integers(0, len(CLEAN)), st.integers(0, 40), st.text('019.,;e-"\n \tx', max_size=5))
def test_a_damaged_table_is_read_or_refused_but_never_crashes(tmp_path, start, cut, junk):
    (tmp_path / "t.csv").write_text(CLEAN[:start] + junk + CLEAN[start + cut :])
    try:
        assert np.isfinite(read_line_table(tmp_path / "t.csv")[0]["single"].loss).all()
    except InputError as error:
        assert "t.csv" in str(error)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" (GHz)", "", "frequency and its unit"),
        (" (dB/in)", " (dB)", "no unit of loss per length"),
        ("3.47500", "n/a", "line 3 has 'n/a'"),
        ("2.50000", "#DIV/0!", "line 3 has '#DIV/0!'"),
        ("3.47500", "", "line 3 has an empty cell"),
        ("2.50000", '"2,500"', "thousands or decimals"),
        ("2.50000", "1.25", "two rows"),
    ],
)
def test_unclear_tables_are_refused(tmp_path, old, new, cause):
    (tmp_path / "t.csv").write_text(CLEAN.replace(old, new, 1))
    with pytest.raises(InputError, match=cause):
        read_line_table(tmp_path / "t.csv")


def test_an_excess_over_one_is_not_taken_for_a_loss_factor(tmp_path):
    (tmp_path / "k.csv").write_text("f (GHz),k\n" + "".join(f"{f},{0.1 * f}\n" for f in F))
    with pytest.raises(InputError, match="add 1"):
        read_loss_table(tmp_path / "k.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Frequency (MHz);Effective Dk;Loss (dB/in)\n500;3,7;0,1\n1.500;3,6;0,2\n12.000;3,5;1,125\n",
        "Frequency (MHz);Effective Dk;Loss (dB/in)\n500,0;3,7;0,1\n1.500,0;3,6;0,2\n12.000,0;3,5;1,125\n",
        "Frequency (MHz);Effective Dk;Loss (dB/in)\n500;3,7;0,1\n1\xa0500;3,6;0,2\n12 000;3,5;1,125\n",
        'Frequency (MHz),Effective Dk,Loss (dB/in)\n500.0,3.7,0.1\n"1,500.0",3.6,0.2\n"12,000.0",3.5,1.125\n',
        'Frequency (MHz),Effective Dk,Loss (dB/in)\n500,3.7,0.1\n"1,500",3.6,0.2\n"12,000",3.5,1.125\n',
        "Frequency (GHz),Effective Dk,Loss (dB/in)\n0.500,3.700,0.100\n1.500,3.600,0.200\n12.000,3.500,1.125\n",
        "Frequency,Effective Dk,Loss\nGHz,,dB/in\n0.5,3.7,0.1\n1.5,3.6,0.2\n12,3.5,1.125\nAverage,3.6,0.475\n",
        "Frequency (GHz),Dk,Loss (dB/in)\nGHz,-,dB/in\n0.5,3.7,0.1\n1.5,3.6,0.2\n12,3.5,1.125\n,,\nTotal,,1.4\n",
        "Frequency (GHz),Dk,Loss (dB/in)\n0.5 GHz,3.7,0.1 dB/in\n1.5 GHz,3.6,0.2 dB/in\n12 GHz,3.5,1.125 dB/in\n",
        "Frequency,Effective Dk,Loss\n500 MHz,3.7,0.1 dB/in\n1.5 GHz,3.6,0.2 dB/in\n12 GHz,3.5,1.125 dB/in\n",
    ],
)
def test_separators_units_and_totals_as_a_spreadsheet_shows_them(tmp_path, text):
    (tmp_path / "t.csv").write_bytes(text.encode("cp1252"))
    rows = read_line_table(tmp_path / "t.csv")[0]["single"]
    assert rows.frequency == pytest.approx([0.5e9, 1.5e9, 12e9])
    assert rows.dk_eff == pytest.approx([3.7, 3.6, 3.5])
    assert rows.loss * 8.685889638 * 0.0254 == pytest.approx([0.1, 0.2, 1.125])


def test_a_cell_in_another_unit_than_its_title_is_refused(tmp_path):
    (tmp_path / "t.csv").write_text("f (GHz),Dk,Loss (dB/in)\n1,3.7,0.1 dB/cm\n2,3.6,0.2 dB/cm\n")
    with pytest.raises(InputError, match="not the unit"):
        read_line_table(tmp_path / "t.csv")

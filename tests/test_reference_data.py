"""Coupons made by another program, and public measurements."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from skrf.calibration import TUGMultilineTRL

import roughfit as rf
from roughfit.extraction.coupon import measure_coupon
from tests.support import codes, read_json

LIMITS = {"dk": 0.002, "df": 0.05}
CAUSES = {
    "one-path": "not measured",
    "hz-called-ghz": "frequency unit",
    "same-file-twice": "same data",
    "lengths-swapped": "swapped",
    "cut-short": "cut short",
    "no-shared-band": "share no frequency band",
    "open-leg": "is open",
}
MT77 = """
[section]
kind = "microstrip"
width = "284 um"
thickness = "20 um"
below = "127 um"

[roughness]
model = "gradient"
trace_top.model = "smooth"
"""
ENIG = '[finish]\nkind = "enig"\nnickel.thickness = "5.2 um"'


@pytest.mark.parametrize("name", ["huray", "hammerstad", "over-etched", "pair"])
def test_known_coupons(shared, name):
    coupon, known = (
        rf.read_coupon(shared / "known" / name / "coupon.toml"),
        read_json(shared / "known" / name / "truth.json"),
    )
    analysis = rf.fit_coupon(replace(coupon, materials=rf.MaterialSettings("auto")))
    assert not analysis.warnings
    assert analysis.fit.roughness_model == known["roughness_model"]
    for key, truth in known["parameters"].items():
        found = analysis.fit.parameters[key]
        assert found.value == pytest.approx(truth, rel=LIMITS.get(key, 0.08))
        assert found.low < truth < found.high


def test_fr4_microstrip(shared):
    fit = rf.fit_coupon(shared / "measured" / "fr4-microstrip" / "coupon.toml").fit
    assert fit.parameters["dk"].value == pytest.approx(4.421, rel=0.02)
    assert fit.parameters["df"].value == pytest.approx(0.0167, rel=0.12)
    assert fit.line.rms_residuals[0] < 0.004
    assert "roughness-not-identified" in codes(fit.notices)
    assert {key for key, each in fit.parameters.items() if each.identified} == {"dk", "df"}


def test_megtron(shared):
    assert rf.fit_coupon(shared / "measured" / "megtron7" / "narrow.toml").fit.line.rms_residuals[0] < 0.09


def test_both_megtron_widths_in_one_fit(shared):
    fit = rf.fit_coupon(*(shared / "measured" / "megtron7" / f"{name}.toml" for name in ("narrow", "wide"))).fit
    assert {"dk", "df"} <= fit.parameters.keys()
    assert max(line.rms_residuals[0] for line in fit.lines) < 0.12


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "step"), [("fr4-microstrip/coupon.toml", 25), ("megtron7/narrow.toml", 1)])
def test_gamma_agrees_with_multiline_trl(shared, name, step):
    coupon = rf.read_coupon(shared / "measured" / name)
    measured = measure_coupon(coupon).modes[0]
    lines = [rf.read_network(line.file)[step - 1 :: step] for line in coupon.lines]
    lengths = [line.length.value - coupon.lines[0].length.value for line in coupon.lines]
    theirs, ours = TUGMultilineTRL(lines, lengths, er_est=3).gamma, measured.gamma[step - 1 :: step]
    assert np.median(np.abs((ours.imag / theirs.imag) ** 2 - 1)) < 0.001
    assert np.median(np.abs(ours.real / theirs.real - 1)) < 0.02


def test_awkward_files(shared, run):
    def measure(case):
        return measure_coupon(rf.read_coupon(shared / "awkward" / case / "coupon.toml")).modes

    with (shared / "awkward" / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        if row["outcome"] == "refuse":
            outcome = run("fit", shared / "awkward" / row["case"] / "coupon.toml")
            assert outcome.status == 2
            assert CAUSES[row["case"]] in outcome.err
            continue
        for found, whole in zip(measure(row["case"]), measure(row["same_as"]), strict=True):
            clean = whole.within((found.frequency[0], found.frequency[-1]))
            assert np.median(found.loss_db_per_in) == pytest.approx(np.median(clean.loss_db_per_in), rel=0.01)
            assert np.median(found.dk_eff) == pytest.approx(np.median(clean.dk_eff), rel=0.001)


def test_uncorrected_lines_from_their_files_alone(shared, run):
    assert run("init", *(shared / "measured" / "fr4-raw-multiline").glob("*.s?p")).status == 0
    coupon = rf.read_coupon("coupon.toml")
    assert coupon.switch_terms[0].name == "Gamma_21.s1p"
    found = measure_coupon(coupon).modes[0].within((1e9, 14e9))
    assert np.interp(1e10, found.frequency, found.dk_eff) == pytest.approx(3.84, abs=0.01)
    assert np.interp(1e10, found.frequency, found.loss_db_per_in) == pytest.approx(0.934, abs=0.02)
    assert np.abs(np.diff(found.loss_db_per_in, 2)).max() < 0.02


def test_both_modes_of_a_pair_with_no_section(shared):
    modes = measure_coupon(rf.read_coupon(shared / "measured" / "simulated-pair" / "coupon.toml")).modes
    found = [
        [np.interp(8e9, mode.frequency, values) for values in (mode.dk_eff, mode.loss_db_per_in)] for mode in modes
    ]
    assert np.array(found) == pytest.approx(np.array([[2.652, 0.678], [2.648, 0.632]]), abs=0.001)


@pytest.mark.parametrize(("name", "finish"), [("Copper", ""), ("ENIG", ENIG)])
def test_tables_of_bare_and_plated_microstrip(shared, tmp_path, name, finish):
    table = (shared / "measured" / "mt77-finishes" / f"{name}_Dkeff_losses.csv").as_posix()
    (tmp_path / "coupon.toml").write_text(f'[table]\nfile = "{table}"\n{MT77}{finish}')
    fit = rf.fit_coupon(tmp_path / "coupon.toml").fit
    assert fit.line.rms_residuals[0] < 0.1 * np.mean(fit.line.curve.measured.loss_db_per_in)
    # The values that the data's author tuned by hand.
    for key, tuned in {"dk": 2.91, "df": 0.0017, "rq_um": 1.0}.items():
        assert fit.parameters[key].low < tuned < fit.parameters[key].high

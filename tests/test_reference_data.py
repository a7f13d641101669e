"""Coupons made by another program, and public measurements."""

import csv

import numpy as np
import pytest
from skrf.calibration import TUGMultilineTRL
from support import codes, read_json

import roughfit as rf
from roughfit.extraction.coupon import measure_coupon

LIMITS = {"dk": 0.002, "df": 0.05}


@pytest.mark.parametrize("name", ["huray", "hammerstad", "over-etched"])
def test_known_coupons(shared, name):
    analysis = rf.fit_coupon(shared / "known" / name / "coupon.toml")
    assert not analysis.warnings
    for key, truth in read_json(shared / "known" / name / "truth.json")["parameters"].items():
        found = analysis.fit.parameters[key]
        assert found.value == pytest.approx(truth, rel=LIMITS.get(key, 0.08))
        assert found.low < truth < found.high


def test_fr4_microstrip(shared):
    fit = rf.fit_coupon(shared / "measured" / "fr4-microstrip" / "coupon.toml").fit
    assert fit.parameters["dk"].value == pytest.approx(4.421, rel=0.02)
    assert fit.parameters["df"].value == pytest.approx(0.0167, rel=0.12)
    assert fit.line.rms_residuals[0] < 0.004
    assert "roughness-not-identified" in codes(fit.notices)


def test_megtron(shared):
    assert rf.fit_coupon(shared / "measured" / "megtron7" / "narrow.toml").fit.line.rms_residuals[0] < 0.09


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "step"), [("fr4-microstrip/coupon.toml", 25), ("megtron7/narrow.toml", 1)])
def test_gamma_agrees_with_multiline_trl(shared, name, step):
    coupon = rf.read_coupon(shared / "measured" / name)
    measured = measure_coupon(coupon)[0]
    lines = [rf.read_network(line.file)[step - 1 :: step] for line in coupon.lines]
    lengths = [line.length.value - coupon.lines[0].length.value for line in coupon.lines]
    theirs, ours = TUGMultilineTRL(lines, lengths, er_est=3).gamma, measured.gamma[step - 1 :: step]
    assert np.median(np.abs((ours.imag / theirs.imag) ** 2 - 1)) < 0.001
    assert np.median(np.abs(ours.real / theirs.real - 1)) < 0.02


def test_awkward_two_ports(shared):
    def measure(case):
        return measure_coupon(rf.read_coupon(shared / "awkward" / case / "coupon.toml"))[0]

    with (shared / "awkward" / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        if row["outcome"] == "refuse":
            with pytest.raises(rf.InputError):
                measure(row["case"])
        elif row["same_as"] == "clean":
            found = measure(row["case"])
            clean = measure(row["same_as"]).within((found.frequency[0], found.frequency[-1]))
            assert np.median(found.loss_db_per_in) == pytest.approx(np.median(clean.loss_db_per_in), rel=0.01)
            assert np.median(found.dk_eff) == pytest.approx(np.median(clean.dk_eff), rel=0.001)

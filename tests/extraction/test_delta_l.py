import numpy as np
import pytest
from lmfit import Model

from roughfit.extraction.delta_l import delta_l
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon.delta_l import DeltaLSettings
from tests.support import SWEEP, append, plain_gamma, read_json

F = SWEEP


def measured(gamma):
    return Propagation(F, gamma, np.full(len(F), 1e-3), 0.15)


@pytest.mark.parametrize("weighted", [False, True])
def test_the_fit_and_its_uncertainty_agree_with_a_direct_fit(weighted):
    loss = plain_gamma(F).real + 0.05 * np.sin(F / 2e8)
    x = (F - F[0]) / 1e9
    model = Model(lambda x, a=1.0, b=0.5, c=0.0, d=0.1: loss[0] + a * x**b + c * x**2 + d * x)
    direct = model.fit(loss, x=x, weights=(1 - x / x[-1]) ** 1.5 if weighted else None)
    spots = delta_l(measured(loss + 0j), settings=DeltaLSettings(weighted=weighted))
    assert [spot.frequency for spot in spots] == [4e9, 8e9, 12.89e9, 16e9, 28e9]
    for spot in spots:
        fitted = direct.eval(x=(spot.frequency - F[0]) / 1e9)
        near = (loss - direct.best_fit)[np.abs(F - spot.frequency) <= 1.000001e9]
        assert spot.loss == pytest.approx(fitted, rel=1e-4)
        assert spot.uncertainty == pytest.approx(100 * (abs(near.mean()) + 3 * near.std()) / fitted, rel=0.01)


def test_nothing_is_extrapolated_and_a_limit_there_fails():
    spots = delta_l(measured(plain_gamma(F)), (1e9, 10e9), DeltaLSettings((5e9, 15e9), {20e9: 100.0}))
    assert spots[0].loss == pytest.approx(plain_gamma(5e9).real, rel=0.002)
    assert [(spot.loss, spot.passed) for spot in spots[1:]] == [(None, None), (None, False)]


@pytest.mark.parametrize(("limit", "status"), [("0.9dB/in", 0), ("0.32dB/cm", 1)])
def test_a_limit_sets_the_exit_status_and_the_files_are_still_written(run, coupon_file, limit, status):
    lines = [coupon_file.parent / name for name in ("2in.s2p", "8in.s2p")]
    outcome = run("fit", *lines, "--length=2in", "--length=8in", "--delta-l=5GHz", f"--limit=8GHz={limit}", "-o", "out")
    assert outcome.status == status
    spots = read_json("out/result.json")["coupons"][0]["delta_l"]
    assert [(spot["frequency_hz"], spot["passed"]) for spot in spots] == [(5e9, None), (8e9, not status)]


@pytest.mark.parametrize(
    ("table", "status", "words"),
    [
        ('limits = { "12.89 GHz" = "1.3 dB/in" }', 0, "passed (at most 1.3 dB/in)"),
        ('uncertainty_limit = "0.01 %"', 1, "over its limit of 0.01 %"),
        ('limits = { "50 GHz" = "9 dB/in" }', 2, "Measure a wider sweep"),
        ('limits = { "8 GHz" = 0.9 }', 2, "has no unit"),
        ('limits = { "8 GHz" = "-0.9 dB/in" }', 2, "must be positive"),
        ('limits = ["0.9 dB/in"]', 2, "losses by frequency"),
    ],
)
def test_limits_in_a_coupon_file(run, coupon_file, table, status, words):
    append(coupon_file, f"[delta_l]\n{table}")
    outcome = run("check", coupon_file)
    assert outcome.status == status
    assert words in outcome.out + outcome.err

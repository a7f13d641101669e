"""Print the figures of docs/accuracy.md. Needs the reference data in ../shared and the test extra."""

import sys
import warnings
from pathlib import Path

import numpy as np
from scipy.constants import c, mu_0
from scipy.special import ellipk
from skrf.calibration import TUGMultilineTRL

import roughfit as rf
from roughfit.models.roughness import inductance_factor

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
sys.path.append(str(ROOT / "tests"))

from support import read_json  # noqa: E402
from test_causalization import TABLE, X  # noqa: E402
from test_section import DECADES, REFERENCES, effective_permittivity  # noqa: E402


def gap(found, expected) -> str:
    return " ".join(f"{each:+.2%}" for each in np.ravel(np.divide(found, expected) - 1))


def sections() -> None:
    for name, (section, dk, (impedance, resistance, _, permittivity)) in REFERENCES.items():
        solved = rf.solve_section(section, dk)
        print(name, "Z0", gap(solved.air_impedance, impedance), end=" ")
        print("eps", gap(effective_permittivity(solved, 1e6, dk), permittivity), end=" ")
        print("R", gap(solved.terms(DECADES).internal_impedance.real, resistance))
    for width in (0.3e-3, 1e-3, 3e-3):
        m = 1 / np.cosh(np.pi * width / 4e-3) ** 2
        solved = rf.solve_section(rf.Section("stripline", width, 0.31e-6, 1e-3, 1e-3))
        print("Cohn", width, gap(solved.air_impedance, mu_0 * c / 4 * ellipk(m) / ellipk(1 - m)))


def causalization() -> None:
    x = np.logspace(-6, 6, 481)
    for name, (loss, inductance) in TABLE.items():
        print(name, f"{np.abs(inductance_factor(rf.causalize(x, 1 + loss(x))(X)) - 1 - inductance).max():.0e}")


def known_coupons() -> None:
    for name in ("huray", "hammerstad", "over-etched"):
        found = rf.fit_coupon(SHARED / "known" / name / "coupon.toml").fit.parameters
        truth = read_json(SHARED / "known" / name / "truth.json")["parameters"]
        print(name, *(f"{k} {gap(found[k].value, v)} {found[k].low < v < found[k].high}" for k, v in truth.items()))


def measured_coupons() -> None:
    for name in ("fr4-microstrip/coupon.toml", "megtron7/narrow.toml"):
        analysis = rf.fit_coupon(SHARED / "measured" / name)
        lines, fit = analysis.coupon.lines, analysis.fit
        print(name, fit.roughness_model, f"rms {fit.line.rms_residuals[0]:.4f} dB/in")
        print(*(f"  {k} {e.value:.4g} ({e.low:.4g} to {e.high:.4g})" for k, e in fit.parameters.items()))
        with warnings.catch_warnings(action="ignore"):
            lengths = [line.length.value - lines[0].length.value for line in lines]
            theirs = TUGMultilineTRL([rf.read_network(line.file) for line in lines], lengths, er_est=3).gamma
        ours = analysis.measured.gamma
        dk_gap, loss_gap = np.median(np.abs([(ours.imag / theirs.imag) ** 2 - 1, ours.real / theirs.real - 1]), axis=1)
        print(f"  median gap to multiline TRL: Dk_eff {dk_gap:.1e}, loss {loss_gap:.1e}")


if __name__ == "__main__":
    sections()
    causalization()
    known_coupons()
    measured_coupons()

"""Print the figures for exports, data sheets and channels. Needs ngspice and the test extra."""

import sys
import tempfile
import time
from pathlib import Path

import roughfit as rf
from roughfit.design.conversion.material_values import tool_table
from roughfit.design.conversion.refit import in_form
from roughfit.models.causality import early_share

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT))

from tests.support import DATA, INCH  # noqa: E402
from tests.support.cmp28 import CMP28_STACKUP, MEASURED_DK_EFF, MEASURED_LOSS, cmp28_figures  # noqa: E402
from tests.support.exports import MICROSTRIP, PAIR, SINGLE, saved, spice_error  # noqa: E402


def data_sheets() -> None:
    dk, dk_eff, loss = cmp28_figures()
    print("CMP-28 corrected Dk", *(f"{each:.4f}" for each in dk))
    for found, wanted in zip([*dk_eff, *loss], [3.626, 3.727, MEASURED_DK_EFF, *MEASURED_LOSS.values()], strict=True):
        print(f"  {found:.3f} against {wanted}: {found / wanted - 1:+.2%}")


def refits(folder: Path) -> None:
    analysis = rf.fit_coupon(DATA / "stripline/coupon.toml")
    rf.write_results(analysis, folder / "fit")
    start = time.process_time()
    tool_table(analysis.chapters[0].lines, analysis.band)
    print(f"The report's tool table: {time.process_time() - start:.3f} s")
    for target in ("ansys", "ansys-xml", "ansys-amat", "ads", "simbeor", "polar", "com"):
        left = rf.export_model(folder / "fit", target, band=(1e9, 40e9)).remainder
        print(f"{target:11} {left.loss_percent:.1f} % {left.delay_percent:.2f} % {left.impedance_percent:.1f} %")


def subcircuits(folder: Path) -> None:
    for stackup in (SINGLE, PAIR, MICROSTRIP):
        result = saved(folder, stackup)
        exports = [rf.export_model(result, "spice", band=(1e6, 20e9), length=n * INCH) for n in (0.1, 1, 6, 20, 40)]
        errors = [spice_error(folder, each) for each in exports]
        print(f"ngspice, {stackup.stem}:", *(f"{decibels:.4f} dB ({term:.4f})" for decibels, term in errors))


def causality() -> None:
    for stackup in (SINGLE, PAIR, CMP28_STACKUP):
        line = rf.predict_line(stackup)
        for form in ("causal", "loss-only"):
            shares = [early_share(line.solved[0].terms, in_form(line.materials, form), n * INCH) for n in (1, 6, 20)]
            print(f"Early energy, {stackup.stem}, {form}, 1, 6 and 20 in:", *(f"{each:.1e}" for each in shares))


if __name__ == "__main__":
    data_sheets()
    causality()
    with tempfile.TemporaryDirectory() as scratch:
        refits(Path(scratch))
        subcircuits(Path(scratch))

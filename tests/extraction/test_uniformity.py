import numpy as np
import pytest
import skrf

from roughfit.extraction.checks.diagnosis import diagnose
from roughfit.extraction.gamma.gms import gather, solve_modes
from tests.support import codes, plain_gamma

F = np.linspace(2e7, 2e10, 1000)
LENGTHS = [0.05, 0.15]


def line(length, impedances, nepers=4.0):
    """Equal pieces of these impedances at high frequency, between two connectors."""
    frequency, gamma = skrf.Frequency.from_f(F, unit="hz"), plain_gamma(F, nepers_at_10_ghz=nepers)
    lossless = plain_gamma(F, nepers_at_10_ghz=0) + 0.4 * nepers * F / 1e10
    coax = skrf.media.DefinedGammaZ0(frequency, z0=50, gamma=2j * np.pi * F / 3e8)
    launch = coax.line(0.012, "m") ** coax.shunt_capacitor(80e-15)
    pieces = [
        skrf.media.DefinedGammaZ0(frequency, z0_port=50, z0=ohms * gamma / lossless, gamma=gamma).line(
            length / len(impedances), "m"
        )
        for ohms in impedances
    ]
    return skrf.network.cascade_list([launch, *pieces, launch.flipped()])


def warnings(impedances, nepers=4.0):
    lines = gather([line(LENGTHS[0], impedances[:1], nepers), line(LENGTHS[1], impedances, nepers)], LENGTHS)
    return codes(diagnose(lines, solve_modes(lines)[0]).notices)


@pytest.mark.parametrize(
    "impedances", [[50, 58], [50, 50, 58, 50, 50], [50, 42, 42, 50], [50] * 7 + [60], np.linspace(45, 56, 20)]
)
def test_a_step_a_neck_or_a_taper_is_warned_of(impedances):
    assert "non-uniform" in warnings(impedances)


@pytest.mark.parametrize("nepers", [1, 4, 15])
@pytest.mark.parametrize("impedances", [[50], [35], [70], [50, 51, 49, 50.5, 49]])
def test_neither_loss_nor_a_little_wander_is(impedances, nepers):
    assert "non-uniform" not in warnings(impedances, nepers)


@pytest.mark.parametrize(
    ("impedances", "is_warned_of"), [([50, 50, 25, 85, 50, 50], True), ([25, 85], True), ([44], False)]
)
def test_one_file_with_no_length(impedances, is_warned_of):
    assert ("non-uniform" in codes(diagnose(gather([line(0.14, impedances)], None)).notices)) == is_warned_of

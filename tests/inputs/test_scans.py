import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughfit.errors import InputError
from roughfit.inputs.scans.reader import Scan, read_scan
from roughfit.surface.closed_forms import spm2_of_correlation
from roughfit.surface.correlation import Correlation
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.stochastic.modes import random_surface
from roughfit.workflows.surface import measure_scan, surface_loss
from tests.support.surfaces import CONDUCTIVITY, UM, F

MAP = np.random.default_rng(0).normal(size=(18, 20)).round(3)
PROFILE = MAP[:2].ravel()
TITLES = "# Pitch: 0.25 um\n# Height unit: um\n"


def table(rows, delimiter=","):
    return "".join(delimiter.join(f"{cell:g}" for cell in row) + "\n" for row in rows)


MATRIX = table(MAP)
XYZ = [(x / 4, y / 4, MAP[y, x]) for y, x in np.ndindex(MAP.shape)]
XZ = [(n / 4000, z * 1000) for n, z in enumerate(PROFILE)]
LABELLED = "," + table([range(20)]) + table(np.column_stack([range(18), MAP]))
FORMS = {
    "matrix": (TITLES + MATRIX, MAP),
    "semicolons": ("Foil 7\n2024\nPitch (µm);0,25\nUnit;µm\n\n" + table(MAP, ";").replace(".", ",") + "End\n", MAP),
    "spaces and decimal commas": (TITLES + table(MAP, "  ").replace(".", ","), MAP),
    "whole size": ("# Width: 5 µm\n# Height: 4.5 µm\n# Value units: m\n" + table(MAP * UM, "\t"), MAP),
    "quoted": ('"XY Calibration","250","nm"\n"Unit","um"\n"' + table(MAP, '","').replace("\n", '"\n"')[:-1], MAP),
    "trailing commas": (TITLES + MATRIX.replace("\n", ",\r\n"), MAP),
    "labelled rows and columns": (TITLES + LABELLED, MAP),
    "xyz": ("x (µm),y (µm),z (µm)\n" + table(XYZ), MAP),
    "xyz reversed": ("z_um y_um x_um\n" + table([row[::-1] for row in XYZ[::-1]], " "), MAP),
    "xyz with remarks": ("x_um,y_um,z_um,remark\n" + table(XYZ).replace("\n", ",good\n"), MAP),
    "profile": ("Distance [mm]\tHeight [nm]\n------\t------\n" + table(XZ, "\t"), PROFILE),
    "row of units": ("X,Z\nmm,nm\n" + table(XZ), PROFILE),
    "one column": (TITLES + table(PROFILE[:, None]).replace(".", ","), PROFILE),
    "one row": (TITLES + table([PROFILE]), PROFILE),
}


@pytest.fixture
def read(tmp_path):
    def saved(text, encoding="utf-8", **options):
        (tmp_path / "scan.csv").write_bytes(text.encode(encoding))
        return read_scan(tmp_path / "scan.csv", **options)

    return saved


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_scan(read, form):
    text, heights = FORMS[form]
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        scan = read(text, encoding)
        assert scan.heights / UM == pytest.approx(heights)
        assert np.array(scan.pitch) / UM == pytest.approx([0.25] * heights.ndim)


def test_options_give_the_scales_that_a_file_lacks(read):
    scan = read(MATRIX, pitch=(UM, 2 * UM), height_unit=1e-9)
    assert scan.size == pytest.approx((36 * UM, 20 * UM))
    assert scan.heights / 1e-9 == pytest.approx(MAP)


@pytest.mark.parametrize("mark", ["", "NaN", "***", "Bad", "-9999", "1.7e308"])
def test_dropouts_are_read_as_such(read, mark):
    rows = [line.split(",") for line in MATRIX.splitlines()]
    rows[3][5] = mark
    assert np.argwhere(np.isnan(read(TITLES + "\n".join(map(",".join, rows))).heights)).tolist() == [[3, 5]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MATRIX, "--height-unit"),
        ("# Unit: um\n" + MATRIX, "--pitch"),
        ("x,z (nm)\n" + table(XZ), "--pitch"),
        (TITLES + MATRIX[:-40], "line 20 has"),
        (TITLES + MATRIX.replace(f"{MAP[7, 3]:g}", "oops"), "'oops' is not a number"),
        (TITLES + table(MAP[:5]), "16 a side"),
        ("x_mm,z_nm\n" + table([(x**2, z) for x, z in XZ]), "not evenly spaced"),
        ("x_um,y_um,z_um\n" + table(XYZ + XYZ[:1]), "occurs twice"),
        ("x_m,z_nm\n" + table([(x * 1e3, z) for x, z in XZ]), "pitch of"),
        ("x_mm,z_nm\n", "no table"),
        ("x_mm,z_nm\n" + "".join(f"{x},\n" for x, _ in XZ), "blank"),
    ],
)
def test_a_bad_scan_is_refused_by_name_and_cause(read, text, cause):
    with pytest.raises(InputError, match=f"scan.csv: .*{cause}"):
        read(text)


@given(st.sampled_from(list(FORMS)), st.floats(0, 1), st.integers(0, 60), st.text(',;\t "#\n-.e019xµ(', max_size=6))
def test_a_damaged_file_is_read_or_refused(read, form, place, cut, inserted):
    text = FORMS[form][0]
    start = int(place**3 * len(text))
    try:
        scan = read(text[:start] + inserted + text[start + cut :])
    except InputError as error:
        assert "scan.csv" in str(error)
    else:
        assert len(scan.pitch) == scan.heights.ndim
        assert not np.isinf(scan.heights).any()


def test_instrument_formats_come_through_surfalize(tmp_path):
    surfalize = pytest.importorskip("surfalize")
    with pytest.warns(UserWarning, match="pixel size"):
        surfalize.Surface(MAP, 0.25, 0.5).save(tmp_path / "foil.sur")
    scan = read_scan(tmp_path / "foil.sur")
    assert scan.heights / UM == pytest.approx(MAP, abs=1e-5)
    assert np.array(scan.pitch) / UM == pytest.approx([0.5, 0.25])
    (tmp_path / "cut.sur").write_bytes((tmp_path / "foil.sur").read_bytes()[:700])
    with pytest.raises(InputError, match=r"cut\.sur: surfalize cannot read it"):
        read_scan(tmp_path / "cut.sur")


def test_without_surfalize_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "surfalize", None)
    (tmp_path / "foil.vk4").write_bytes(b"VK4_")
    with pytest.raises(InputError, match=r"\[scans\] extra"):
        read_scan(tmp_path / "foil.vk4")


def test_a_tilted_bowed_sine_with_holes_gives_its_closed_form_parameters():
    y, x = np.indices((40, 1000)) * 0.1
    heights = np.cos(2 * np.pi * (x + 0.05) / 5) / 2 + 0.3 * x - 0.2 * y + 1e-3 * x**2
    heights[np.random.default_rng(0).random(heights.shape) < 0.03] = np.nan
    texture = measure_scan(Scan(heights * UM, (0.1 * UM, 0.1 * UM)), "quadratic")
    assert np.array([texture.rq, texture.ra, texture.rz]) / UM == pytest.approx([0.5**1.5, 1 / np.pi, 1], rel=0.01)
    assert texture.area_ratio == pytest.approx(
        np.hypot(1, np.pi / 5 * np.sin(np.arange(360) * np.pi / 180)).mean(), 1e-3
    )
    assert texture.spectrum.variance.sum() / texture.rq**2 == pytest.approx(1)
    assert texture.spectrum.wavenumber[texture.spectrum.variance.argmax()] == pytest.approx(2 * np.pi / (5 * UM), 0.01)
    assert {"dropouts-filled", "anisotropic"} <= {notice.code for notice in surface_loss(texture, F).warnings}


def test_a_hole_is_filled_as_a_membrane_would_span_it():
    y, x = np.indices((30, 30)) * 0.1 * UM
    saddle = x * y / UM
    holed = saddle.copy()
    holed[5:14, 8:20] = np.nan
    filled = measure_scan(Scan(holed, (0.1 * UM, 0.1 * UM)), "none").scan.heights
    assert filled / UM == pytest.approx((saddle - saddle.mean()) / UM, abs=1e-3)


@pytest.mark.parametrize(
    ("truth", "dimensions"),
    [
        (Correlation(UM, 2 * UM), 3),
        (Correlation(UM, 2 * UM), 2),
        (Correlation(UM, 2 * UM, "exponential"), 2),
        (Correlation(0.85 * UM, 1.4 * UM, "two-scale", 0.53 * UM), 3),
    ],
)
def test_a_scan_gives_back_the_function_that_made_it_and_its_loss(truth, dimensions):
    pitch, points = (0.2 * UM, 512) if dimensions == 3 else (0.02 * UM, 200_000)
    texture = measure_scan(random_surface(truth, pitch, points, 1, dimensions))
    found = texture.fit.correlation
    assert found.shape == truth.shape
    assert np.array([found.rq, found.decay_length]) == pytest.approx([truth.rq, truth.decay_length], rel=0.1)
    excess = surface_loss(texture, F, conductivity=CONDUCTIVITY).result.mean - 1
    assert excess == pytest.approx(spm2_of_correlation(F, truth, CONDUCTIVITY) - 1, rel=0.1)


def test_patches_of_a_gentle_scan_give_its_spm2():
    texture = measure_scan(random_surface(Correlation(0.2 * UM, 2 * UM), 0.1 * UM, 20_000, dimensions=2))
    solved = surface_loss(texture, [1e10], "swm", dimensions=2, settings=SolverSettings(jobs=1))
    assert solved.result.mean - 1 == pytest.approx(solved.form.loss(solved.frequency) - 1, rel=0.1)
    assert abs(solved.ensemble.reduction_bias) < 0.1 * (solved.result.mean - 1)


def test_a_scan_of_one_period_is_solved_whole_and_gives_sundstroem():
    texture = measure_scan(Scan(0.1 * UM * np.sin(2 * np.pi * np.arange(100) / 100), (0.05 * UM,)))
    solved = surface_loss(texture, F, "swm", dimensions=2, settings=SolverSettings(period=5 * UM))
    assert solved.result.mean - 1 == pytest.approx(surface_loss(texture, F, "sundstrom").result.mean - 1, rel=0.03)


@pytest.mark.parametrize(("pitch", "warned"), [(0.25, False), (0.5, True)])
def test_a_pitch_over_half_the_skin_depth_is_warned_of(pitch, warned):
    texture = measure_scan(random_surface(Correlation(0.3 * UM, 2 * UM), pitch * UM, 128))
    assert [notice.code for notice in surface_loss(texture, [1e10]).warnings] == ["coarse-pitch"] * warned

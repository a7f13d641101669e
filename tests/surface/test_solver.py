import numpy as np
import pytest

from roughfit.fitting.causalization import causalize
from roughfit.models.roughness import inductance_factor, loss_factor
from roughfit.surface.closed_forms import hemispherical_boss
from roughfit.surface.solver.ewald import Split
from roughfit.surface.solver.mesh import grid_mesh
from roughfit.surface.spheroid import Spheroid
from tests.support.surfaces import (
    CONDUCTIVITY,
    PERIOD,
    SPM2_TABLE,
    UM,
    F,
    by_rayleigh_expansion,
    egg_crate,
    solve,
    typical_surface,
)


@pytest.mark.parametrize("shape", [(8, 8), (16, 16), (8,), (64,)])
def test_a_flat_surface_gives_one_at_any_skin_depth(shape):
    f = np.geomspace(1e3, 1e12, 10)
    assert solve(grid_mesh(np.zeros(shape), PERIOD), f) == pytest.approx(np.ones(10), abs=2e-3)


def test_the_ewald_parts_add_up_to_the_sum_of_images():
    split, point = Split(2 + 2j, 0.4), np.array([0.11, -0.07, 0.13])
    lattice = np.indices((31, 31)).reshape(2, -1).T - 15
    distance = np.hypot(np.linalg.norm(point[:2] - lattice, axis=1), point[2])
    smooth = np.cos(2 * np.pi * lattice @ point[:2]) @ split.wave_profile(2 * np.pi * np.hypot(*lattice.T), point[2])
    short = split.point_kernel(distance.min())[1] / distance.min()
    assert short + smooth == pytest.approx(np.sum(np.exp(-split.kappa * distance) / (4 * np.pi * distance)), 1e-6)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_it_converges_at_second_order_to_a_modal_solution(dimensions):
    def heights(cells):
        return egg_crate(cells, UM) if dimensions == 3 else egg_crate(cells, UM)[0]

    f = [1e9, 5e9]
    exact = by_rayleigh_expansion(heights(32), f)
    coarse, fine = (np.abs(solve(grid_mesh(heights(cells), PERIOD), f) - exact) for cells in (12, 24))
    assert (fine < 0.025 * np.abs(exact - 1)).all()
    assert (coarse > 3 * fine).all()


def test_gentle_roughness_gives_spm2():
    excess = loss_factor(solve(typical_surface(0.3, 3, 24))) - 1
    assert excess == pytest.approx(np.array(SPM2_TABLE[0.3, 3]) - 1, rel=0.15)
    assert loss_factor(solve(typical_surface(1, 3, 24))) == pytest.approx(SPM2_TABLE[1, 3], rel=0.04)


def test_grooves_on_triangles_give_the_2d_form():
    profile = 2 * egg_crate(16)[0]
    grooves = solve(grid_mesh(np.tile(profile, (16, 1)), PERIOD))
    assert grooves == pytest.approx(solve(grid_mesh(profile, PERIOD)), rel=5e-3)


def test_a_rough_surface_loses_more_in_3d_than_in_2d():
    grooved, rough = (loss_factor(solve(typical_surface(1, 2, 16, dimensions))) for dimensions in (2, 3))
    assert (rough - 1 > 1.3 * (grooved - 1)).all()


def test_a_thin_skin_sees_the_area_ratio():
    mesh = grid_mesh(egg_crate(12, 8 * UM), 25 * UM)
    assert solve(mesh, [1e12])[0] == pytest.approx(mesh.areas.sum(), rel=5e-3)


@pytest.mark.parametrize("heights", [egg_crate(10), egg_crate(32)[0]])
def test_solving_the_dielectric_too_changes_almost_nothing(heights):
    mesh = grid_mesh(heights, PERIOD)
    assert solve(mesh, dk=3.7) == pytest.approx(solve(mesh), rel=1e-3)


def test_causalizing_the_loss_restores_the_solvers_own_inductance():
    f = np.geomspace(1e7, 1e12, 21)
    factor = solve(grid_mesh(2 * egg_crate(128)[0], PERIOD), f)
    restored = causalize(f, loss_factor(factor), 1e-4)(f)
    assert inductance_factor(restored) == pytest.approx(inductance_factor(factor), abs=5e-3)


def test_a_spheroid_stays_above_one_where_the_boss_model_falls_below():
    spheroid, f = Spheroid(2 * UM, 2.45 * UM, 9.4 * UM), np.array([1e8, 3e8])
    assert (hemispherical_boss(f, spheroid, CONDUCTIVITY) < 1).all()
    assert (loss_factor(solve(spheroid.mesh(0.8 * UM), f)) > 1).all()


def test_spheroids_of_equal_volume_differ():
    spheroids = [Spheroid(2.1 * UM * stretch**2, 2.1 * UM / stretch, 9.4 * UM) for stretch in (0.8, 1, 1.4)]
    assert np.ptp([hemispherical_boss(F, each, CONDUCTIVITY) for each in spheroids], axis=0).max() < 1e-12
    squat, round_, tall = (loss_factor(solve(each.mesh(0.7 * UM), [2e10]))[0] for each in spheroids)
    assert squat + 0.04 < round_ < tall - 0.04


@pytest.mark.parametrize(("height", "radius"), [(3, 3), (0.3, 4.6), (20, 1.5)])
def test_a_spheroids_mesh_covers_its_tile_once(height, radius):
    spheroid = Spheroid(height * UM, radius * UM, 9.4 * UM)
    mesh = spheroid.mesh(0.3 * UM)
    assert mesh.areas @ mesh.normals == pytest.approx([0, 0, 1], abs=1e-9)
    volume = np.sum(mesh.areas * mesh.normals[:, 2] * mesh.centres[:, 2]) * 9.4**3
    assert volume == pytest.approx(2 / 3 * np.pi * radius**2 * height, rel=0.02)
    assert mesh.areas.sum() == pytest.approx(spheroid.area_ratio, rel=0.01)

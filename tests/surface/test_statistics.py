import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughfit.surface.correlation import Correlation
from roughfit.surface.solver.mesh import grid_mesh
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.stochastic.chaos import project
from roughfit.surface.stochastic.modes import periodic_modes, random_surface
from roughfit.surface.stochastic.sparse_grid import distinct_surfaces, sparse_grid
from roughfit.workflows.surface import surface_loss
from tests.support.surfaces import CONDUCTIVITY, UM

PAPERS = Correlation(UM, 2 * UM)


def points(grid):
    return np.array([grid.point(n) for n in range(len(grid.weights))])


@given(st.integers(2, 9), st.lists(st.integers(0, 8), max_size=5))
def test_the_grid_gives_normal_moments_to_degree_five(size, factors):
    grid, powers = sparse_grid(size, 2), np.bincount(np.array(factors, dtype=int) % size, minlength=size)
    expected = np.prod([(1, 0, 1, 0, 3, 0)[power] for power in powers])
    assert grid.weights @ np.prod(points(grid) ** powers, axis=1) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("order", [1, 2])
def test_chaos_recovers_a_polynomial_of_its_order(order):
    grid = sparse_grid(6, order)
    x = points(grid).T
    chaos = project(grid, 3 + 2 * x[1] + (order - 1) * (x[0] ** 2 - x[2] * x[5]), order)
    mean, deviation = (3, 2) if order == 1 else (4, np.sqrt(4 + 2 + 1))
    assert (chaos.mean, chaos.deviation) == pytest.approx((mean, deviation))
    assert (chaos.draw(0).mean(), chaos.draw(0).std()) == pytest.approx((mean, deviation), rel=0.02)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_grid_points_that_share_a_solve_are_the_same_surface(dimensions):
    modes = periodic_modes(PAPERS, 10 * UM, 24, dimensions).reduced(0.95 if dimensions == 3 else 0.999)
    grid = sparse_grid(modes.count, 2)
    distinct, repeats = distinct_surfaces(grid, modes.orders)
    heights = np.array([modes.heights(point).ravel() / UM for point in points(grid)])
    moments = np.column_stack([np.mean(heights**power, axis=1) for power in (2, 3, 4, 5)])
    assert moments == pytest.approx(moments[distinct][repeats], abs=1e-6)
    assert len(distinct) < len(repeats) / 4


def test_the_modes_are_those_of_the_covariance_matrix():
    modes = periodic_modes(PAPERS, 10 * UM, 16)
    place = np.indices((16, 16)).reshape(2, -1).T * 10 / 16
    gaps = place[:, None] - place
    images = [np.sum((gaps + 10 * np.array(shift) - 10) ** 2, axis=2) for shift in np.ndindex(3, 3)]
    eigenvalues = np.linalg.eigvalsh(np.exp(-np.array(images) / 4).sum(axis=0))[::-1] / 256
    found = np.repeat(np.sort(modes.variance)[::-1], 2) / 2 / UM**2
    assert found[:60] == pytest.approx(eigenvalues[1:61], rel=1e-5)
    assert modes.reduced(0.95).count == 24


def test_a_random_surface_has_its_statistics_and_follows_its_seed():
    heights = random_surface(PAPERS, 0.5 * UM, 512, seed=4).heights
    assert heights.std() == pytest.approx(UM, rel=0.03)
    assert np.mean(heights * np.roll(heights, 4, axis=0)) / heights.var() == pytest.approx(1 / np.e, abs=0.02)
    again, other = (random_surface(PAPERS, 0.5 * UM, 512, seed).heights for seed in (4, 5))
    assert np.array_equal(heights, again)
    assert not np.allclose(heights, other, atol=0)


@pytest.mark.slow
def test_second_order_chaos_agrees_with_monte_carlo():
    """The limits are those of 250 samples; benchmarks/surface_statistics.py has the close comparison."""
    settings = SolverSettings("sscm", samples=250, kept=0.95, step=1.25 * UM, jobs=1)
    ensemble = surface_loss(PAPERS, [5e9], "swm", conductivity=CONDUCTIVITY, settings=settings).ensemble
    chaos, sampled = ensemble.result, ensemble.check
    assert chaos.mean == pytest.approx(sampled.mean, rel=0.01)
    assert chaos.deviation == pytest.approx(sampled.deviation, rel=0.15)
    assert chaos.quantiles[[19, 99, 179]] == pytest.approx(sampled.quantiles[[19, 99, 179]], rel=0.02)
    assert len(ensemble.plan.surfaces) - 250 < 100


def test_many_weak_modes_do_not_inflate_the_spread_on_a_steep_surface():
    """The area ratio stands in for the loss, which it is once the skin is thin."""
    modes = periodic_modes(Correlation(UM, 1.5 * UM), 7.5 * UM, 16).reduced(0.99)

    def area(variables):
        return grid_mesh(modes.heights(variables), modes.period).areas.sum()

    grid = sparse_grid(modes.count, 2)
    distinct, repeats = distinct_surfaces(grid, modes.orders)
    chaos = project(grid, np.array([area(grid.point(n)) for n in distinct])[repeats], 2)
    sampled = [area(draw) for draw in np.random.default_rng(0).standard_normal((1000, modes.count))]
    assert chaos.deviation == pytest.approx(np.std(sampled), rel=0.15)


def test_the_stated_biases_are_what_more_modes_and_a_finer_mesh_recover():
    def solved(kept, step):
        settings = SolverSettings("sscm", kept=kept, step=step * UM, jobs=1)
        return surface_loss(Correlation(0.5 * UM, 2 * UM), [5e9], "swm", dimensions=2, settings=settings).ensemble

    reduced, coarse, full = solved(0.9, 0.125), solved(0.9999, 0.5), solved(0.9999, 0.125)
    assert reduced.reduction_bias == pytest.approx(reduced.result.mean - full.result.mean, rel=0.25)
    assert coarse.mesh_bias - full.mesh_bias == pytest.approx(coarse.result.mean - full.result.mean, rel=0.35)


@pytest.mark.slow
def test_parallel_solves_give_the_same_numbers_and_report_progress():
    heard = []

    def solved(jobs):
        settings = SolverSettings("monte-carlo", samples=4, step=1.25 * UM, jobs=jobs)
        return surface_loss(PAPERS, [5e9], "swm", settings=settings, progress=lambda *news: heard.append(news)).result

    assert solved(2).mean == pytest.approx(solved(1).mean, rel=1e-9)
    assert [(cost.jobs, cost.surfaces, done) for cost, done in heard[:7]] == [(2, 6, done) for done in range(7)]

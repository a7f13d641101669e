"""The bounded quadratic against SciPy's general solvers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear, minimize

from roughfit.fitting.search.quadratic import BoundedQuadratic


def random_problem(seed):
    random = np.random.default_rng(seed)
    jacobian = random.standard_normal((20, 6)) + 3 * random.standard_normal((20, 1))
    return 3 * random.standard_normal(20), jacobian, -random.uniform(0, 1, 6), random.uniform(0.3, 2, 6)


@given(st.integers(0, 10_000))
def test_the_minimum_is_that_of_bounded_least_squares(seed):
    residual, jacobian, low, high = random_problem(seed)
    expected = lsq_linear(jacobian, -residual, (low, high), method="bvls").x
    assert BoundedQuadratic(residual, jacobian, low, high).best_step == pytest.approx(expected, abs=1e-3)


@given(st.integers(0, 10_000))
def test_the_furthest_step_is_that_of_a_constrained_search(seed):
    residual, jacobian, low, high = random_problem(seed)
    quadratic, gradient = BoundedQuadratic(residual, jacobian, low, high), np.cos(seed + np.arange(6))
    limit = quadratic.least_chi_square + 4

    def slack(step):
        return limit - np.sum((residual + jacobian @ step) ** 2)

    expected = minimize(
        lambda step: -gradient @ step,
        quadratic.best_step,
        bounds=list(zip(low, high, strict=True)),
        constraints={"type": "ineq", "fun": slack},
    )
    step = quadratic.furthest_step(gradient, limit)
    assert slack(step) > -0.02
    assert gradient @ step == pytest.approx(-expected.fun, abs=3e-3)
    assert gradient @ step <= quadratic.unbounded_reach(gradient, limit) + 3e-3

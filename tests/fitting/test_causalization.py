import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from roughfit import InputError, Roughness, causalize
from roughfit.models.roughness import inductance_factor, loss_factor
from tests.support.roughness import TABLE, X

EVERYWHERE = np.append(0, np.geomspace(1, 1e12, 300))


@pytest.mark.parametrize("form", TABLE)
@pytest.mark.parametrize(("decades", "rows"), [(6, 481), (5, 201), (6, 5000)])
def test_loss_forms_give_the_kramers_kronig_inductance(form, decades, rows):
    loss, inductance = TABLE[form]
    x = np.logspace(-decades, decades, rows)
    factor = causalize(1e9 * x, 1 + loss(x))(1e9 * X)
    assert inductance_factor(factor) - 1 == pytest.approx(inductance, abs=1e-4)
    assert loss_factor(factor) - 1 == pytest.approx(loss(X), abs=1e-4)


def test_a_noisy_band_limited_table_follows_its_source_and_levels_off():
    f = np.linspace(0.1e9, 40e9, 400)
    truth = Roughness("huray", {"radius": 1e-6, "surface_ratio": 2}).factor(f)
    causal = causalize(f, loss_factor(truth) + np.random.default_rng(0).normal(0, 0.05, len(f)))
    assert loss_factor(causal(f)) == pytest.approx(loss_factor(truth), abs=0.06)
    assert inductance_factor(causal(f)) == pytest.approx(inductance_factor(truth), rel=0.1)
    near, far = loss_factor(causal(np.array([5e11, 1e12])))
    assert far == pytest.approx(near, rel=0.03)


@settings(max_examples=15)
@given(st.lists(st.floats(0, 6), min_size=5, max_size=40), st.floats(1e7, 2e10))
def test_any_table_gives_a_passive_factor(factors, start):
    factor = causalize(start * np.linspace(1, 30, len(factors)), factors)(EVERYWHERE)
    assert factor[0] == 1
    assert loss_factor(factor).min() > 0.999
    assert inductance_factor(factor).min() > 0.999


@pytest.mark.parametrize(("f", "k"), [([1, 2], [1, 2]), ([1, 2, 3, 4, 5], [1, 1, np.nan, 1, 1]), ([1, 2, 3], [1])])
def test_unusable_tables_are_refused(f, k):
    with pytest.raises(InputError, match="loss-factor table"):
        causalize(f, k)

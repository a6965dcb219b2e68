import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import brentq, minimize

from cyclework.studies.inventories.model.shopping import alpha_keeping_stocks, shopping_cost

BETA, DELTA = 0.99, 0.08


def aggregate(C, F, alpha, mu):
    return (alpha * C**-mu + (1 - alpha) * F**-mu) ** (-1 / mu)


@given(st.floats(0.3, 2), st.floats(0.3, 2), st.floats(0.8, 0.999), st.sampled_from([-0.9, 0.3, 3]))
def test_gross_consumption_is_net_consumption_plus_the_cost(C, F, alpha, mu):
    G = aggregate(C, F, alpha, mu)
    assert G + shopping_cost(G, F, alpha, mu) == pytest.approx(C)


@pytest.mark.parametrize("mu", [-0.9, 0.3, 3])
def test_both_planners_choose_the_same_stocks(mu):
    income, alpha = np.array([0.7, 0.62, 0.75, 0.66, 0.7]), alpha_keeping_stocks(mu, 1.85)

    def best(consumption):
        def loss(chosen):
            F = np.r_[0.34, chosen, 0.34]
            spent = income - F[1:] + (1 - DELTA) * F[:-1]
            return -(BETA ** np.arange(5)) @ np.log(list(map(consumption, spent, F[1:])))

        return minimize(loss, np.full(4, 0.34), bounds=[(0.2, 0.5)] * 4, tol=1e-13).x

    in_utility = best(lambda C, F: aggregate(C, F, alpha, mu))
    in_budget = best(
        lambda C, F: brentq(lambda G: G + shopping_cost(G, F, alpha, mu) - C, 0.05, 1, xtol=1e-15)
    )
    assert_allclose(in_budget, in_utility, atol=1e-5)
    assert np.ptp(in_utility) > 0.02


def test_the_cost_has_the_shape_that_the_appendix_describes():
    stocks = np.linspace(0.2, 0.6, 41)
    costs = [
        shopping_cost(0.63, stocks, alpha_keeping_stocks(mu, 1.85), mu) for mu in (-0.9, 0.3, 3)
    ]
    assert (np.diff(costs) < 0).all() and (np.diff(costs, 2) > 0).all()
    assert costs[0][14] > costs[1][14] > costs[2][14] > 0
    assert shopping_cost(0.63, 0.34, 1.0, 0.3) == 0
    assert shopping_cost(0.63, 0.01, 0.9, 3) == np.inf

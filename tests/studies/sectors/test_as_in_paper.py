"""Appendix F's own solution, against its equations and against cases where it must be ours."""

import numpy as np
import pytest
from made_up_economies import MAIN, random_economy

from cyclework.errors import ModelError
from cyclework.studies.sectors.data.variants import CODES, in_text_order
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.model.as_in_paper import (
    solve_as_in_paper,
    steady_prices,
    with_shares_as_weights,
)
from cyclework.studies.sectors.model.filter import GrowthModel

ECONOMY = random_economy(5)


def calibrated(**changes):
    return calibration(ECONOMY, MAIN.changed(**changes))


def test_the_prices_solve_equation_37_and_give_the_shares_of_equation_45():
    p = calibrated(eps_m=0.2, eps_x=0.7, eps_q=0.8)
    P = steady_prices(p)
    P_in, P_inv = (P**0.8 @ p.gamma_m) ** (1 / 0.8), (P**0.3 @ p.gamma_x) ** (1 / 0.3)
    mu = p.mu / (P_in / P) ** 0.2  # equation 35: the weight that gives the data's share
    weight = (1 - p.mu) / ((p.rent * P_inv) ** p.alpha / P) ** 0.2
    np.testing.assert_allclose(mu + weight, 1)  # so equation 37 holds with 1 - mu
    shares = with_shares_as_weights(p).gamma_m
    np.testing.assert_allclose(shares, p.gamma_m * (P_in / P[:, None]) ** -0.8)
    assert np.abs(shares - p.gamma_m).max() > 0.001


def test_with_unit_elasticities_weights_are_shares_and_the_solutions_are_one():
    p = calibrated(eps_m=1, eps_d=1.4)
    np.testing.assert_allclose(solve_as_in_paper(p).pi3, GrowthModel.solve(p).pi3, atol=1e-12)


def test_dropping_the_stocks_matters_as_far_as_goods_are_durable():
    def gap(delta_c):
        p = calibrated(eps_m=1, delta_c=delta_c)
        theirs = solve_as_in_paper(p)
        assert len(theirs.space.transition) == 2 * len(p.mu)  # capital and shocks alone
        return np.abs(theirs.pi3 - GrowthModel.solve(p).pi3).max()

    assert gap(1 - 1e-7) < 1e-5 < 0.01 < gap(0.4)


def test_prices_that_fall_without_bound_are_an_error():
    with pytest.raises(ModelError, match="no positive prices"):
        steady_prices(calibrated(eps_m=30, eps_x=30, eps_q=1.9, delta_k=1e-300, beta=1 - 1e-16))


def test_text_order_gives_agriculture_the_output_and_costs_of_food():
    economy = random_economy(len(CODES))
    moved, food = in_text_order(economy), CODES.index("15t16")
    assert list(moved.output.iloc[:, 0]) == list(economy.output.iloc[:, food])
    assert moved.shares["labor"].iloc[0] == economy.shares["labor"].iloc[food]
    assert moved.shares["consumption"].equals(economy.shares["consumption"])
    assert moved.materials.equals(economy.materials)

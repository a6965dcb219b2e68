"""The model against closed forms, and against the planner's conditions as the paper prints them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_economies import MAIN, random_economy

from cyclework.dsge.analysis.state_space import responses
from cyclework.dsge.array_model import ArrayModel, block_loadings
from cyclework.studies.sectors.estimate.calibration import (
    calibration,
    solved_responses,
    symmetric_economy,
)
from cyclework.studies.sectors.model.equations import MODEL
from cyclework.studies.sectors.settings import Example

N = 3
elasticity = st.floats(0.05, 3) | st.sampled_from([1.0, 1 + 1e-12])


def paths(solution, block):
    return responses(solution.space, block_loadings(solution, block), 8)


@given(st.integers(2, 9), st.floats(0.1, 0.9), elasticity, elasticity, elasticity)
def test_the_example_of_section_one_as_corrected(n, mu, eps_m, eps_d, eps_q):
    example = Example(industries=n, mu=mu)
    parameters = MAIN.changed(eps_m=eps_m, eps_d=eps_d, eps_q=eps_q).parameters
    found = solved_responses(example, parameters)
    assert found.own == pytest.approx(mu * eps_m + (1 - mu) * eps_d, abs=1e-9)
    assert found.common == pytest.approx((1 + mu * (eps_q - 1)) / (1 - mu), abs=1e-9)
    np.testing.assert_allclose(symmetric_economy(example, parameters).output, 1 / n / (1 - mu))


def test_cobb_douglas_with_full_depreciation_is_long_and_plossers_var():
    p = calibration(random_economy(4), MAIN.changed(eps_m=1, delta_k=1))
    impact = np.linalg.inv(np.eye(4) - (p.gamma_m * p.mu).T)
    lagged = impact @ (p.gamma_x * p.alpha * (1 - p.mu)).T
    q = paths(MODEL.solve(p), "Q")
    np.testing.assert_allclose(q[0], impact, atol=1e-10)
    np.testing.assert_allclose(q[1:], impact + lagged @ q[:-1], atol=1e-10)


def planner(lag, now, lead, p):
    """Equations 3-5, 8 and 26-32, with every flow between two industries as a variable."""

    def ces(weights, amounts, eps):
        return (weights ** (1 / eps) * amounts ** (1 - 1 / eps)).sum(axis=-2) ** (eps / (eps - 1))

    def flat(x):
        return x.reshape(-1, N * N)

    A, B = now.shock**p.to_neutral, now.shock**p.to_labor
    m, x = now.m.reshape(-1, N, N), now.x.reshape(-1, N, N)
    M, X, e = ces(p.gamma_m, m, p.eps_m), ces(p.gamma_x, x, p.eps_x), 1 - 1 / p.eps_q
    V = (p.rent * lag.K / p.alpha) ** p.alpha * (B * now.L / (1 - p.alpha)) ** (1 - p.alpha)
    per_unit = now.P * A**e * now.Q ** (1 / p.eps_q)
    value_added = per_unit * (1 - p.mu) ** (1 / p.eps_q) * V**e
    P_in = per_unit * (p.mu / M) ** (1 / p.eps_q)
    tastes = p.xi ** (1 / p.eps_d) * (p.user_cost * now.C) ** (1 - 1 / p.eps_d)
    hours = now.L.sum(axis=-1, keepdims=True) / ((1 - p.alpha) @ p.value_added)
    inputs = (1 - p.mu) ** (1 / p.eps_q) * V**e + p.mu ** (1 / p.eps_q) * M**e
    return {
        "26": now.Q - A * inputs ** (1 / e),
        "3": now.K - (1 - p.delta_k) * lag.K - X,
        "8": now.Q - now.C + (1 - p.delta_c) * lag.C - (m + x).sum(axis=-1),
        "27": now.P
        - p.beta * (1 - p.delta_c) * lead.P
        - tastes / tastes.sum(axis=-1, keepdims=True) / now.C,
        "29": flat(
            now.P[..., None] - P_in[:, None] * (M[:, None] * p.gamma_m / m) ** (1 / p.eps_m)
        ),
        "30": flat(
            now.P[..., None] - now.P_inv[:, None] * (X[:, None] * p.gamma_x / x) ** (1 / p.eps_x)
        ),
        "31": hours ** (1 / p.eps_ls) - (1 - p.alpha) * value_added / now.L,
        "32": now.P_inv - p.beta * (lead.R + (1 - p.delta_k) * lead.P_inv),
        "rent": now.R - p.alpha * value_added / lag.K,
        "real value added": now.real * now.P
        - (now.P * now.Q - (now.P[..., None] * m).sum(axis=-2)),
    }


def planners_rest(p):
    one, K = np.ones(N), p.alpha * p.value_added / p.rent
    return {
        "Q": p.output,
        "K": K,
        "L": (1 - p.alpha) * p.value_added,
        "C": p.xi / p.user_cost,
        "m": p.gamma_m * p.mu * p.output,
        "x": p.gamma_x * p.delta_k * K,
        "real": p.value_added,
        "R": p.rent * one,
    } | dict.fromkeys(["P", "P_inv", "shock"], one)


@pytest.mark.parametrize("shocks", ["neutral", "labor_augmenting"])
@pytest.mark.parametrize("delta_c", [1, 0.4])
def test_the_planners_own_conditions_give_the_same_paths(shocks, delta_c):
    changes = {"eps_m": 0.3, "eps_d": 1.4, "eps_q": 0.7, "eps_x": 0.6, "delta_c": delta_c}
    p = calibration(random_economy(N), MAIN.changed(shocks=shocks, **changes))
    primal = ArrayModel("planner", planner, planners_rest, ["shock"], MODEL.persistence).solve(p)
    ours = MODEL.solve(p)
    for block in "QPK":
        np.testing.assert_allclose(paths(ours, block), paths(primal, block), atol=1e-9)
    terms = paths(primal, "real") * (p.value_added / p.value_added.sum())[:, None]
    np.testing.assert_allclose(paths(ours, "gdp_terms"), terms, atol=1e-9)


def test_steady_purchases_match_the_data_with_durables_too():
    economy = random_economy(N)
    p = calibration(economy, MAIN.changed(delta_c=0.4))
    bought = p.delta_c * p.xi / p.user_cost
    np.testing.assert_allclose(bought / bought.sum(), economy.shares["consumption"])


def test_without_capital_government_demand_spreads_by_the_leontief_inverse():
    """Equation 68, which takes labor supply to be perfectly elastic."""
    p = calibration(random_economy(N), MAIN.changed(shocks="government_demand", eps_ls=1e12))
    p = replace(p, alpha=0 * p.alpha)
    expected = np.linalg.solve(np.eye(N) - p.gamma_m * p.mu, [0, 0, p.xi[-1]]) / p.output
    np.testing.assert_allclose(paths(MODEL.solve(p), "Q")[0, :, -1], expected, atol=1e-9)


def test_two_year_periods_compound_the_rates():
    p = calibration(random_economy(N), MAIN.changed(years_per_period=2, delta_c=0.4))
    assert (p.beta, p.delta_k, *p.delta_c) == pytest.approx((0.9216, 0.19, 0.64, 1, 1))

"""The equilibrium, against closed forms, a planner, and what theory says of any economy."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_networks import NAMES, square, with_imports
from numpy.testing import assert_allclose
from scipy.optimize import approx_fprime, minimize

import cyclework as cw
from benchmarks.networks import by_scipy, simulated_network
from cyclework.networks import solver
from cyclework.networks.model import Economy, Elasticities, Network

seeds, labors = st.integers(0, 1000), st.sampled_from(["fixed", "mobile"])
elasticities = st.builds(Elasticities, *[st.sampled_from([0.3, 0.9, 0.999, 1, 1.5])] * 3)
few = settings(max_examples=15, deadline=None, derandomize=True)


def log_gdp(economy, a):
    return economy.log_gdp(solver.solve(economy, np.atleast_2d(a)))


@few
@given(seeds, elasticities, labors)
def test_small_shocks_obey_hultens_theorem(seed, e, labor):
    table = with_imports(square(seed))
    domar = table.loc[NAMES].sum(axis=1) / table.loc["value_added"].sum()
    ranked = cw.industry_shock(table, rank=1e-3, labor=labor, elasticities=e._asdict()).ranking
    assert_allclose(ranked.loc[NAMES, "domar_weight"], domar, rtol=1e-13)
    assert_allclose(ranked.loc[NAMES, f"own_{labor}"], domar * 1e-5, rtol=1e-4)


@few
@given(seeds, labors)
def test_under_cobb_douglas_the_first_order_is_exact(seed, labor):
    network, a = simulated_network(6, seed), np.random.default_rng(seed).normal(0, 2, 6)
    economy = Economy(network, Elasticities(1, 1, 1), labor)
    assert log_gdp(economy, a) == pytest.approx(network.domar @ a, abs=1e-10)


@few
@given(seeds, elasticities, labors, st.sampled_from([1e-9, 0.37, 1e9]))
def test_units_and_order_change_nothing(seed, e, labor, unit):
    table, shocks = with_imports(square(seed)), {"power": -30, "farms": 10}
    other = (unit * table).sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=1)
    one, two = (
        cw.industry_shock(x, shocks, labor=labor, elasticities=e._asdict()) for x in (table, other)
    )
    assert one.log_gdp == pytest.approx(two.log_gdp, abs=1e-10)
    pd.testing.assert_frame_equal(one.industries, two.industries.loc[NAMES], atol=1e-9)


@few
@given(seeds, elasticities, labors)
def test_the_jacobian_is_the_derivative(seed, e, labor):
    economy = Economy(simulated_network(4, seed), e, labor)
    x = np.random.default_rng(seed).normal(0, 0.4, economy.unknowns)
    differences = approx_fprime(x, economy.residuals, 1e-7, np.zeros(4))
    assert_allclose(economy.jacobian(x), differences, atol=2e-6)


@pytest.mark.parametrize("labor", ["fixed", "mobile"])
def test_a_planner_who_chooses_quantities_makes_the_same_gdp_and_outputs(labor):
    table, (sigma, theta, epsilon) = with_imports(square(3, NAMES[:3])), (0.8, 0.5, 0.3)
    inputs = table.loc[[*NAMES[:3], "imports"], NAMES[:3]].to_numpy().T + 0.0
    v, c = table.loc["value_added"].to_numpy()[:3], table["final_demand"].to_numpy()[:3]
    x, A = inputs.sum(axis=1) + v, np.array([1, 0.6, 1.1])

    def ces(weights, amounts, e):
        shares = weights / weights.sum(axis=-1, keepdims=True)
        return (shares * amounts ** (1 - 1 / e)).sum(axis=-1) ** (e / (e - 1))

    def plan(z):  # all relative to the table
        used, final, work = np.exp(z[:12].reshape(3, 4)), np.exp(z[12:15]), np.exp(z[15:])
        factors = np.column_stack([work, ces(inputs, used, epsilon)])
        output = A * ces(np.column_stack([v, x - v]), factors, theta)
        bought = (inputs * used).sum(axis=0)
        gdp = (c.sum() * ces(c, final, sigma) - bought[3]) / v.sum()
        idle = 1 - work if labor == "fixed" else [1 - work @ v / v.sum()]
        return gdp, output, [*(output - (bought[:3] + c * final) / x), *idle]

    limits = {"type": "eq", "fun": lambda z: plan(z)[2]}
    best = minimize(lambda z: -plan(z)[0], np.zeros(18), constraints=limits, tol=1e-14).x
    e = Elasticities(sigma, theta, epsilon)._asdict()
    found = cw.industry_shock(table, {NAMES[1]: -40, NAMES[2]: 10}, labor=labor, elasticities=e)
    assert found.log_gdp == pytest.approx(np.log(plan(best)[0]), abs=1e-9)
    assert_allclose(found.industries["log_output"], np.log(plan(best)[1]), atol=1e-5)


@pytest.mark.parametrize("labor", ["fixed", "mobile"])
@pytest.mark.parametrize("theta", [0.2, 0.5, 3])
def test_one_industry_has_its_closed_form_right_up_to_the_end_of_equilibria(theta, labor):
    """GDP^(1−θ) = (A^(1−θ) − (1 − α)) / α."""
    network = Network(np.array([0.4]), np.ones((1, 1)), np.zeros(1), np.ones(1))
    economy = Economy(network, Elasticities(0.9, theta, 0.1), labor)
    end = np.log(0.6) / (1 - theta)
    a = end * np.array([[-1], [0.5], [0.999], [1.001], [3]])
    exact = np.log((np.exp((1 - theta) * a[:3, 0]) - 0.6) / 0.4) / (1 - theta)
    assert_allclose(log_gdp(economy, a), [*exact, np.nan, np.nan], atol=1e-7)
    assert solver.largest_share(economy, a[4]) == pytest.approx(1 / 3, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_huge_shock_is_solved_or_shown_to_have_no_equilibrium_but_never_both(seed):
    economy = Economy(simulated_network(8, seed), Elasticities(0.9, 0.5, 0.001), "fixed")
    shocks = np.random.default_rng(seed).normal(0, 1.5, (12, 8))
    x = solver.solve(economy, shocks)
    solved = ~np.isnan(x[:, 0])
    assert np.abs(economy.residuals(x, shocks)[solved]).max() < solver.TOLERANCE
    assert [solver.has_no_equilibrium(economy, a) for a in shocks] == list(~solved)


def test_the_slow_route_and_scipy_find_the_same_equilibrium(monkeypatch):
    economy = Economy(simulated_network(10), Elasticities(0.9, 0.5, 0.001), "fixed")
    a = np.linspace(-0.3, 0.2, 10)
    quick = solver.solve(economy, a[None])[0]
    monkeypatch.setattr(solver, "_BROYDEN_STEPS", 1)
    assert_allclose(solver.solve(economy, a[None])[0], quick, atol=1e-9)
    assert_allclose(by_scipy(economy, a), quick, atol=1e-7)


def test_a_stalled_solver_gives_no_answer_and_claims_no_collapse(monkeypatch):
    monkeypatch.setattr(solver, "_BROYDEN_STEPS", 1)
    monkeypatch.setattr(solver, "_NEWTON_STEPS", 0)
    with pytest.raises(cw.CycleworkError, match="stalled"):
        cw.industry_shock(square(), {"power": -30})

"""The planner's economy against the market economy of section 4 and the wedges of section 8."""

from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import ModelError
from cyclework.studies.stages.estimate.calibration import calibrated, reference
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.model.series import wedges
from cyclework.studies.stages.model.steady_state import Dimensions

SECTORS, STAGES, START = (1, 2), range(4), 4
# Both goods are consumed here, so that the weights eta matter.
PARAMETERS = reference()[1] | {"eta_1": 0.3, "eta_2": 0.7, "varrho": 6.0}
ONE_SECTOR = {name: PARAMETERS[name] for name in Dimensions(1, 0).parameters}
ONE_SECTOR |= {"alpha_1": 0.4, "eta_1": 1.0, "gamma_11": 0.0, "theta_11": 1.0}


class Path:
    """What follows one surprise in period START. From then on, expectations come true."""

    def __init__(self, solution, shock):
        self.solution, self.p, self.steady = solution, solution.parameters, solution.steady_state
        shocks = np.zeros((20, len(solution.structure.exogenous)))
        shocks[START, solution.structure.exogenous.index(shock)] = 1
        self.states = simulate(solution.space, shocks)
        self.trend = np.cumsum(self["g"])

    def __getitem__(self, name):
        return self.states @ self.solution.loadings(name)[0]

    def wedge(self, name):
        return wedges(self.solution)[name].along(self.states)


def ahead(series, s=1):
    return np.roll(series, -s)


def agree(a, b):
    assert_allclose((a - b)[START:-4], 0, atol=1e-8)


@pytest.fixture(params=Dimensions(2, 3).shocks)
def x(request):
    return Path(build_model(2, 3).solve(PARAMETERS), request.param)


def market_conditions(x, size):
    """Sections 4.1 to 4.3 in levels, with the trend, each as a ratio that should be one."""
    p, t = x.p, np.arange(len(x.states))
    trend = p["g"] ** t * np.exp(size * x.trend)

    def level(name, growing=1):
        return x.steady[name] * np.exp(size * x[name]) * trend**growing

    keep_wage, keep_wealth = 1 - size * x.wedge("labor"), 1 - size * x.wedge("investment")
    pi = p["kappa"] / level("C")
    price = {j: level(f"lambda{j}", -1) / pi for j in SECTORS}
    wage = (1 - p["kappa"]) / (1 - level("L", 0)) / (keep_wage * pi)  # (17)
    ratios, demand = [], {i: p["kappa"] * p[f"eta_{i}"] / (price[i] * pi) for i in SECTORS}
    for j in SECTORS:
        Z, Y, L, X = level(f"Z{j}"), level(f"Y{j}"), level(f"L{j}", 0), level(f"X{j}")
        K = ahead(level(f"K{j}"), -1)
        alpha, xi, B, varrho = p[f"alpha_{j}"], p[f"xi_{j}"], p[f"B_{j}"], p["varrho"]
        pi_Z, pi_K = level(f"mc{j}", 0) * price[j] * pi, level(f"mu{j}", -1)
        gamma, theta = ({i: p[f"{name}_{i}{j}"] for i in SECTORS} for name in ("gamma", "theta"))
        M = {i: gamma[i] * Z * pi_Z / (pi * price[i]) for i in SECTORS}
        I = {i: theta[i] * X * pi_K / (pi * price[i]) for i in SECTORS}
        demand = {i: demand[i] + M[i] + I[i] for i in SECTORS}
        A = level("u") * (level("a2", 0) if j == 2 else 1)
        materials = prod((M[i] / gamma[i]) ** gamma[i] for i in SECTORS)
        stage, omega = [level(f"Z{j}_{s}") for s in STAGES], p[f"phi_{j}"] ** np.arange(4)
        r = 1 - 1 / varrho
        ratios += [
            p[f"A_{j}"] * K**alpha * (A * L) ** xi * materials / Z,
            prod((I[i] / theta[i]) ** theta[i] for i in SECTORS) / X,
            ((1 - p["delta"]) * K + X) / ahead(K),
            sum(stage) / Z,
            (B * sum(omega[s] ** (1 / varrho) * ahead(stage[s], -s) ** r for s in STAGES)) / Y**r,
            xi * Z * pi_Z / (L * pi * wage),
            p["beta"] * keep_wealth * ahead((1 - p["delta"]) * pi_K + alpha * Z / K * pi_Z) / pi_K,
        ]
        for s in STAGES:
            discount = p["beta"] ** s * prod(ahead(keep_wealth, v) for v in range(s))
            product = B * (stage[s] / (omega[s] * ahead(Y, s))) ** (-1 / varrho)
            ratios.append(discount * product * ahead(price[j] * pi, s) / pi_Z)
    ratios += [demand[i] / level(f"Y{i}") for i in SECTORS]
    return np.array(ratios)[:, START:-4]


def test_the_planner_is_the_taxed_market_economy_to_first_order(x):
    assert_allclose(market_conditions(x, 0), 1, atol=1e-10)
    slopes = (market_conditions(x, 1e-6) - market_conditions(x, -1e-6)) / 2e-6
    assert_allclose(slopes, 0, atol=1e-6)


def test_labor_wedge_53(x):
    L = x.steady["L"]
    product = sum(x.p[f"eta_{j}"] * (x[f"Z{j}"] - x[f"L{j}"] + x[f"mc{j}"]) for j in SECTORS)
    agree(x.wedge("labor"), product - x["C"] - L / (1 - L) * x["L"])


def test_investment_wedge_55(x):
    p = x.p
    b, wedge = p["beta"] / p["g"] * (1 - p["delta"]), -(ahead(x["C"] + x["g"]) - x["C"])
    for j in SECTORS:
        wedge += (1 - b) * p[f"eta_{j}"] * (ahead(x[f"Z{j}"] + x[f"mc{j}"] + x["g"]) - x[f"K{j}"])
        for i in SECTORS:
            weight = p[f"eta_{j}"] * (p[f"theta_{i}{j}"] - p[f"eta_{i}"])
            wedge -= weight * (x[f"lambda{i}"] - b * ahead(x[f"lambda{i}"]))
    agree(x.wedge("investment"), wedge)


@pytest.mark.parametrize("j", SECTORS)
def test_inventory_investment_56(x, j):
    varrho, benefit = x.p["varrho"], 0
    value = x[f"lambda{j}"] - x.trend + (x[f"Y{j}"] + x.trend) / varrho
    for s in STAGES[1:]:
        taxes = sum(ahead(x.wedge("investment"), u) for u in range(s))
        benefit += x.steady[f"Z{j}_{s}"] / x.steady[f"Z{j}"] * (ahead(value, s) - value - taxes)
    agree(x[f"mc{j}"] + (x[f"Z{j}"] - x[f"Y{j}"]) / varrho, benefit)


@pytest.mark.parametrize("j", SECTORS)
def test_efficiency_wedge_57_58(x, j):
    p, Z, K = x.p, x[f"Z{j}"] + x.trend, ahead(x[f"K{j}"] + x.trend, -1)
    M = {i: Z + x[f"mc{j}"] + x[f"lambda{j}"] - x[f"lambda{i}"] for i in SECTORS}
    inputs = p[f"alpha_{j}"] * K + p[f"xi_{j}"] * x[f"L{j}"]
    agree(x.wedge(f"efficiency_{j}"), Z - inputs - sum(p[f"gamma_{i}{j}"] * M[i] for i in SECTORS))


@pytest.mark.parametrize("shock", Dimensions(1, 0).shocks)
def test_one_sector_wedges_52_54(shock):
    x = Path(build_model(sectors=1, stages=0).solve(ONE_SECTOR), shock)
    L, b = x.steady["L"], x.p["beta"] / x.p["g"] * (1 - x.p["delta"])
    agree(x.wedge("labor"), x["GDP"] - x["L"] - x["C"] - L / (1 - L) * x["L"])
    returns = (1 - b) * (ahead(x["GDP"] + x["g"]) - x["K1"])
    agree(x.wedge("investment"), returns - (ahead(x["C"] + x["g"]) - x["C"]))


def test_three_like_sectors_act_as_one():
    e = Dimensions(3, 0)
    shares = {"alpha": 0.4, "eta": 1 / 3, "gamma": 0.0, "theta": 1 / 3, "rho": 0.5}
    values = {name: ONE_SECTOR.get(name) for name in e.parameters}
    values |= {name: shares[name.split("_")[0]] for name in values if name[-1].isdigit()}
    three = Path(build_model(3, 0).solve(values), "zeta")
    one = Path(build_model(sectors=1, stages=0).solve(ONE_SECTOR), "zeta")
    for name in ("GDP", "C", "L"):
        agree(three[name], one[name])


@pytest.mark.slow
@given(st.floats(1.5, 200), st.floats(0.2, 2.5), st.floats(0.05, 1))
def test_phi_meets_any_targets_and_gives_the_same_economy_back(varrho, first, second):
    model, parameters = calibrated()
    changes = {"varrho": varrho, "inventory_sales_1": first, "inventory_sales_2": second}
    solved = model.solve(parameters | changes)
    plain = build_model(2, 3)
    again = plain.solve({name: solved.parameters[name] for name in plain.parameters})
    s, p = again.steady_state, again.parameters
    ratios = [p[f"B_{j}"] * s[f"N{j}"] / s[f"F{j}"] for j in SECTORS]
    assert ratios == pytest.approx([first, second])
    assert_allclose(again.policy, solved.policy, atol=1e-7)


def test_a_target_beyond_the_stages_is_refused():
    model, parameters = calibrated()
    with pytest.raises(ModelError, match="no steady state"):
        model.solve(parameters | {"inventory_sales_1": 50.0})


def with_costs(**costs):
    free = dict.fromkeys(Dimensions(2, 3, adjustment_costs=True).costs, 0.0)
    return build_model(2, 3, adjustment_costs=True).solve(PARAMETERS | free | costs)


@pytest.mark.parametrize("shock", Dimensions(2, 3).shocks)
def test_without_adjustment_costs_the_extension_is_the_papers_model(shock):
    x, ours = Path(build_model(2, 3).solve(PARAMETERS), shock), Path(with_costs(), shock)
    for name in ("GDP", "X1", "X2", "N", "lambda1"):
        agree(ours[name], x[name])


@pytest.mark.parametrize("shock", Dimensions(2, 3).shocks)
def test_investment_with_adjustment_costs_is_optimal(shock):
    """The planner's Lagrangian in levels, differentiated numerically along a response."""
    x, size = Path(with_costs(psi_K_1=0.7, psi_K_2=2.0, psi_X_1=3.0, psi_X_2=0.4), shock), 1e-5
    p, t = x.p, np.arange(len(x.states))
    trend, steady_rate = p["g"] ** t * np.exp(size * x.trend), p["g"] - 1 + p["delta"]
    discount = p["beta"] ** t * np.exp(size * (np.cumsum(x["zeta"]) - x["zeta"]))

    def level(name, growing=1):
        return x.steady[name] * np.exp(size * x[name]) * trend**growing

    def lagrangian(j, X, K):
        before = ahead(K, -1)
        lost = p[f"psi_K_{j}"] / (2 * steady_rate) * (X / before - steady_rate) ** 2 * before
        lost += p[f"psi_X_{j}"] / 2 * (X / ahead(X, -1) / p["g"] - 1) ** 2 * X
        cost = level(f"mc{j}", 0) * level(f"lambda{j}", -1) * level(f"Z{j}")
        rent = p[f"alpha_{j}"] * cost / ahead(level(f"K{j}"), -1)
        price = prod(level(f"lambda{i}", -1) ** p[f"theta_{i}{j}"] for i in SECTORS)
        installed = X - lost + (1 - p["delta"]) * before - K
        return discount @ (rent * before - price * X + level(f"mu{j}", -1) * installed)

    for j in SECTORS:
        X, K = level(f"X{j}") + 0j, level(f"K{j}") + 0j
        for step in 1e-20j * np.eye(len(t))[START:-2]:
            slopes = lagrangian(j, X + step, K).imag, lagrangian(j, X, K + step).imag
            assert np.abs(slopes).max() * 1e20 / x.steady[f"mu{j}"] < 0.01 * size

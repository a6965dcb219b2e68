"""Two results of the appendix that map one economy into another."""

import numpy as np
import pytest
from accounting_cases import economy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import root

from cyclework.dsge.declaring.notation import Values
from cyclework.studies.accounting.model import equations

YEARS = 40
NAMES = ("y", "c", "x", "l", "k")


def foreseen(cost, tx):
    """Log deviations under perfect foresight of a path of τ_x; the levels; the parameters."""
    solution = economy(1, adjustment_cost=cost).linear.solve([0, 0.2, 0.2, -3], np.eye(4) / 2)
    p, steady = Values(solution.parameters), solution.steady_state

    def dates(logs):
        paths = {name: np.full(YEARS + 2, value) for name, value in steady.items()}
        for name, path in zip(NAMES, logs.reshape(5, YEARS), strict=True):
            paths[name][1:-1] *= np.exp(path)
            paths[name][-1] = paths[name][-2]
        paths["tx"][1:-1] = tx
        return [Values({n: path[t : t + YEARS] for n, path in paths.items()}) for t in range(3)]

    found = root(
        lambda logs: np.ravel(list(equations.equations(*dates(logs), p).values())),
        np.zeros(5 * YEARS),
    )
    assert found.success
    return found.x.reshape(5, YEARS)[[0, 2, 3]], dates(found.x), solution.parameters


def test_the_effective_wedge_of_a23_undoes_adjustment_costs():
    """Costs raise the wedge 1 + τ_x by the factor q, so dividing by q gives back the old path.

    The appendix multiplies, which is the map in the other direction.
    """
    tx = 0.2 + 0.03 * 0.6 ** np.arange(YEARS)
    without, (lag, now, _), parameters = foreseen(0, tx)
    free, costly, rate = Values(parameters), Values(parameters | {"a": 3.22}), now.x / lag.k
    q = equations.price_of_capital(rate, costly)
    levels = {name: now[name] for name in NAMES}
    effective = Values(levels | {"tx": (1 + tx) / q - 1})
    cost, payoff = equations.investment_cost, equations.investment_return
    np.testing.assert_allclose(cost(lag.k, effective, costly), cost(lag.k, now, free))
    # The return differs only by the costs' effect on the rate of depreciation.
    saved = 3.22 / 2 * (rate**2 - free.b**2) * (1 + tx) * equations.marginal_utility(now, free)
    np.testing.assert_allclose(payoff(lag.k, effective, costly), payoff(lag.k, now, free) + saved)

    def miss(wedge):
        gaps = np.abs(foreseen(3.22, wedge)[0] - without)
        return (gaps.max(axis=1) / np.abs(without).max(axis=1)).max()

    assert miss(effective.tx) < 0.2 < 0.4 < miss(tx) < miss((1 + tx) * q - 1)


@pytest.mark.slow
@settings(max_examples=20)
@given(st.floats(0.2, 0.8), st.floats(0.2, 0.6), st.floats(0, 0.3), st.floats(0, 0.3))
def test_input_financing_frictions_are_efficiency_and_labor_wedges(gamma, theta, tau1, tau2):
    """Proposition 1 (C.5), against a numerical solution of the detailed economy."""
    p, k, l = Values(economy().rates), 9.0, 0.25
    z = equations.production(k, 1.0, l, p)
    weights, rates = np.array([gamma, 1 - gamma]), 1 + np.array([tau1, tau2])

    def gross_output(m, zs):
        return np.prod((m**theta * zs ** (1 - theta)) ** weights)

    def conditions(logs):
        m, zs, v = np.split(np.exp(logs), [2, 4])
        sales = weights * gross_output(m, zs)
        return np.log([*theta * sales / m / rates, *(1 - theta) * sales / zs / v, zs.sum() / z])

    m, zs, (v,) = np.split(np.exp(root(conditions, np.zeros(5), tol=1e-12).x), [2, 4])
    q, a = gross_output(m, zs), weights / rates
    y = q - m.sum()
    assert y == pytest.approx((1 - theta * a.sum()) * q)  # C.5.1
    # C.5.2, which the appendix prints with γ and 1 − γ swapped.
    kappa = np.prod(weights**weights) * theta ** (theta / (1 - theta))
    assert q == pytest.approx(kappa * np.prod(a**weights) ** (theta / (1 - theta)) * z)
    consumption = v * p.nu * z / l * (1 - l) / p.psi  # at which households supply these hours
    measured = equations.labor_wedge(y, consumption, l, p)
    assert measured == pytest.approx((1 - theta) / (1 - theta * a.sum()))

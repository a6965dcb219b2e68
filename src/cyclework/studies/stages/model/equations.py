"""The planner's conditions of section 5, for N sectors and S stages.

Quantities are divided by the current level of the trend, and stocks are dated at the end of the
quarter. Demands for single goods (27)-(29) are substituted out, so that any share may be zero.
`mc` is the paper's phi(j,t). docs/stages.md lists the variables.
"""

from functools import cache, partial
from math import prod
from typing import Any

from cyclework.dsge.declaring.notation import log
from cyclework.dsge.model import Model
from cyclework.errors import ModelError
from cyclework.studies.stages.model.steady_state import Dimensions, steady_state

Named = dict[str, Any]


@cache
def build_model(
    sectors: int = 2,
    stages: int = 3,
    targets: bool = False,
    adjustment_costs: bool = False,
    ar2_labor: bool = False,
) -> Model:
    """With `targets`, `inventory_sales_<j>` is a parameter and `phi_<j>` is solved to match it.

    `adjustment_costs` are ours, not the paper's: they add `psi_K_<j>` and `psi_X_<j>`. So is
    `ar2_labor`, which adds the variable `Upsilon` and a second root for it, `growth_rho_labor`.
    """
    if sectors < 1 or stages < 0:
        raise ModelError(
            f"There is no economy with {sectors} sectors and {stages} stages. "
            "Give at least one sector, and zero or more stages."
        )
    e = Dimensions(sectors, stages, targets, adjustment_costs, ar2_labor)
    return Model(
        name="stages",
        variables=_variables(e),
        exogenous=e.shocks,
        parameters=e.parameters,
        equations=partial(_equations, e),
        steady_state=partial(steady_state, e),
        persistence=lambda p: [p[e.root(shock)] for shock in e.shocks],
        observables=partial(_observables, e),
    )


def _variables(e: Dimensions) -> list[str]:
    stock = ["N"] if e.S else []
    names = ["GDP", "sales", "C", "X", "L", *stock, *["Upsilon"] * e.ar2_labor]
    for j in e.sectors:
        own = ["Z", "Y", "F", "V", "L", "K", "X", *stock, "lambda", "mu", "mc", "payoff"]
        names += [f"{name}{j}" for name in own]
        names += [f"{name}{j}_{s}" for name in "ZR" for s in e.stages]
        names += [f"{name}{j}_{s}" for name in "WQ" for s in e.stages[1:-1]]
    return names


def _equations(e: Dimensions, lag: Any, now: Any, lead: Any, p: Any) -> Named:
    goods = ((p.kappa / now[f"lambda{j}"]) ** p[f"eta_{j}"] for j in e.sectors)
    equations = {
        "consumption (18)": now.C - prod(goods),
        "hours (24)": now.L - sum(now[f"L{j}"] for j in e.sectors),
        **_national_accounts(e, lag, now, p),
    }
    if e.ar2_labor:
        equations["disutility of labor"] = now.Upsilon - lag.Upsilon**p.rho_labor * now.labor
    for j in e.sectors:
        own = _production(e, j, lag, now, lead, p) | _stages(e, j, lag, now, lead, p)
        equations |= {f"sector {j}: {name}": residual for name, residual in own.items()}
    return equations


def _production(e: Dimensions, j: int, lag: Any, now: Any, lead: Any, p: Any) -> Named:
    Z, L, X, mu, price = (now[f"{name}{j}"] for name in ("Z", "L", "X", "mu", "lambda"))
    alpha, xi = p[f"alpha_{j}"], p[f"xi_{j}"]
    K = lag[f"K{j}"] / now.g
    A = now.u * (now[f"a{j}"] if j > 1 else 1)
    Upsilon = now.Upsilon if e.ar2_labor else now.labor
    nu = (1 - p.kappa) * Upsilon / (1 - Upsilon * now.L)  # (25)
    cost = {k: now[f"mc{k}"] * now[f"lambda{k}"] * now[f"Z{k}"] for k in e.sectors}
    materials = prod((cost[j] / now[f"lambda{i}"]) ** p[e.flow("gamma", i, j)] for i in e.sectors)
    capital_goods = {
        k: prod(now[f"lambda{i}"] ** p[e.flow("theta", i, k)] for i in e.sectors) for k in e.sectors
    }
    invested = sum(p[e.flow("theta", j, k)] * capital_goods[k] * now[f"X{k}"] for k in e.sectors)
    lost, marginal_cost, marginal_saving = _adjustment(e, j, lag, now, lead, p)
    kept = (1 - p.delta) * mu + marginal_saving
    used_up = sum(p[e.flow("gamma", j, k)] * cost[k] for k in e.sectors)
    return {
        "final sales (27), (28)": now[f"F{j}"] - (p.kappa * p[f"eta_{j}"] + invested) / price,
        "market clearing (1), (29)": now[f"Y{j}"] - now[f"F{j}"] - used_up / price,
        "capital (19)": now[f"K{j}"] - X + lost - (1 - p.delta) * K,
        "price of capital (20), (28)": mu - capital_goods[j] - marginal_cost,
        "production (22)": Z - p[f"A_{j}"] * K**alpha * (A * L) ** xi * materials,
        "labor demand (30)": nu - xi * cost[j] / L,
        "payoff of capital (31)": now[f"payoff{j}"] - kept - alpha * cost[j] / K,
        "investment (26)": mu - p.beta * now.zeta * lead[f"payoff{j}"] / lead.g,
    }


def _adjustment(
    e: Dimensions, j: int, lag: Any, now: Any, lead: Any, p: Any
) -> tuple[Any, Any, Any]:
    """The investment lost in installing it, and the value of that loss's rise with X and of its
    fall with K. All three vanish in the steady state, and are zero in the paper."""
    if not e.adjustment_costs:
        return 0, 0, 0
    X, mu, K = now[f"X{j}"], now[f"mu{j}"], lag[f"K{j}"] / now.g
    psi_K, psi_X, steady_rate = p[f"psi_K_{j}"], p[f"psi_X_{j}"], p.g - 1 + p.delta
    rate = X / K / steady_rate
    growth = X * now.g / (lag[f"X{j}"] * p.g)
    next_growth = lead[f"X{j}"] * lead.g / (X * p.g)
    lost = psi_K / 2 * (rate - 1) ** 2 * steady_rate * K + psi_X / 2 * (growth - 1) ** 2 * X
    today = psi_K * (rate - 1) + psi_X * (growth - 1) * (growth + (growth - 1) / 2)
    tomorrow = psi_X * (next_growth - 1) * next_growth * lead[f"X{j}"] / X
    return (
        lost,
        mu * today - p.beta * now.zeta * lead[f"mu{j}"] * tomorrow,
        mu * psi_K / 2 * (rate**2 - 1) * steady_rate,
    )


def _stages(e: Dimensions, j: int, lag: Any, now: Any, lead: Any, p: Any) -> Named:
    """The sum in (21) and the expectation in (32) are built a quarter at a time, in W and R."""
    r, B, Y = 1 - 1 / p.varrho, p[f"B_{j}"], now[f"Y{j}"]

    def weight(s: int) -> Any:
        return p[f"phi_{j}"] ** (s / p.varrho) if s else 1

    def composite(s: int) -> Any:
        """The terms of (21) that are in place for the sales of s quarters ahead."""
        new = weight(s) * now[f"Z{j}_{s}"] ** r
        if s == e.S:
            return new
        old = lag[f"W{j}_{s + 1}"] if s + 1 < e.S else weight(e.S) * lag[f"Z{j}_{e.S}"] ** r
        return new + old / now.g**r

    equations = {
        "sales (21)": Y**r - B * composite(0),
        "output (23)": now[f"Z{j}"] - sum(now[f"Z{j}_{s}"] for s in e.stages),
    }
    for s in e.stages:
        R, Z = now[f"R{j}_{s}"], now[f"Z{j}_{s}"]
        equations[f"value of sales {s} ahead"] = R - (
            p.beta * now.zeta * lead[f"R{j}_{s - 1}"] / lead.g**r
            if s
            else now[f"lambda{j}"] * Y ** (1 / p.varrho)
        )
        marginal_value = B * weight(s) * Z ** (-1 / p.varrho) * R
        equations[f"stage {s} (32), (33)"] = now[f"mc{j}"] * now[f"lambda{j}"] - marginal_value
        if 0 < s < e.S:
            carried = lag[e.in_process(j, s + 1)] / now.g
            equations[f"composite {s} ahead"] = now[f"W{j}_{s}"] - composite(s)
            equations[f"in process {s} ahead"] = now[f"Q{j}_{s}"] - Z - carried
    return equations


def _national_accounts(e: Dimensions, lag: Any, now: Any, p: Any) -> Named:
    """Totals at steady-state prices, which to first order are Tornqvist indexes."""
    equations = {
        name: now[name] - sum(now[f"{part}{j}"] for j in e.sectors)
        for name, part in (("GDP", "V"), ("sales", "F"), ("X", "X"))
    }
    for j in e.sectors:
        added = _stock(e, now, p, j) - _stock(e, lag, p, j) / now.g
        equations[f"sector {j}: product"] = now[f"V{j}"] - now[f"F{j}"] - added
        if e.S:
            equations[f"sector {j}: stock"] = p[f"B_{j}"] * now[f"N{j}"] - _stock(e, now, p, j)
    if e.S:
        equations["N"] = now.N - sum(_stock(e, now, p, j) for j in e.sectors)
    return equations


def _stock(e: Dimensions, at: Any, p: Any, j: int) -> Any:
    """Output made and not yet for sale, at cost. Its parts are states already, and N is not."""
    return p[f"B_{j}"] * sum(at[e.in_process(j, s)] for s in e.stages[1:])


def _observables(e: Dimensions, lag: Any, now: Any, p: Any) -> Named:
    """Log growth, and log hours, each less its mean."""

    def growth(new: Any, old: Any) -> Any:
        return log(new / old) + log(now.g / p.g)

    series = {
        "gdp": growth(now.GDP, lag.GDP),
        "consumption": growth(now.C, lag.C),
        "hours": log(now.L / p.hours),
    }
    if e.N > 1:
        series["durables"] = growth(now.V1, lag.V1)
        series["relative_price"] = log(now.lambda1 * now.C) - log(lag.lambda1 * lag.C)
    if e.S:
        new, old = ([_stock(e, at, p, j) for j in e.sectors] for at in (now, lag))
        series["inventories"] = growth(sum(new), sum(old))
        series["durable_inventories"] = growth(new[0], old[0])
    return series

"""Goods and services, with input inventories M in production and output inventories F in utility.

The planner maximises the discounted sum of ebeta (log W - tau (Lg + Ls)). Numbers in comments are
the appendix's equations. With `usage`, M yields nothing but the part zM that is used up
(appendix D).
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from cyclework.dsge.declaring.notation import Values, log
from cyclework.dsge.model import Model
from cyclework.studies.inventories.model import steady_state
from cyclework.studies.inventories.model.steady_state import ces, marginal_wear, user_cost, wear

SHOCKS = ("Ag", "As", "ebeta", "egamma", "eF", "eM")
STOCKS = ("Kg", "Ks", "F", "M")
VARIABLES = (*"Yg Ys C Ig Is Lg Ls zg zs Q H X price lam".split(), *STOCKS)
PARAMETERS = (
    *"beta tau mu nu phi zeta_Kg zeta_Ks".split(),
    *(f"{name}_{stock}" for name in ("delta", "psi") for stock in STOCKS),
)
USAGE_PARAMETERS = ("z_M", "zeta_M")
# With `growth`, each of these shocks drives a variable that takes its place in the equations.
LEVELS = {shock: f"{shock}_level" for shock in ("Ag", "As", "ebeta", "egamma")}
MEASURED = ("Yg", "Ys", "C", "I", "Ig", "Is", "F", "M", "price")


def build_model(
    usage: bool = False, matched: bool = True, target: bool = False, growth: Sequence[str] = ()
) -> Model:
    """A `matched` model takes the five RATIOS as parameters, and derives the five SHARES.

    With `target`, the shock eF gives way to `target`, the shift that it causes in the desired ratio
    of F to C. The data fix the size of that shift, whereas the size of eF swings with mu.

    `growth`, which is ours, names series that are also observable as `<name>_growth`. With any,
    the shocks of LEVELS are AR(2), with the roots `rho_<shock>` and `growth_rho_<shock>`.
    """
    return _model(usage, matched, target, tuple(growth))


@cache
def _model(usage: bool, matched: bool, target: bool, growth: tuple[str, ...]) -> Model:
    shocks = tuple("target" if target and name == "eF" else name for name in SHOCKS)
    levels = LEVELS if growth else {}
    roots = [f"growth_rho_{x}" if x in levels else f"rho_{x}" for x in shocks]
    weights = steady_state.RATIOS if matched else steady_state.SHARES
    variables = (*VARIABLES, *["zM"] * usage)

    def conditions(lag: Values, now: Values, lead: Values, p: Values) -> dict[str, Any]:
        def in_levels(t: Values) -> Values:
            return Values({name: t[levels.get(name, name)] for name in (*variables, *shocks)})

        return equations(lag, in_levels(now), in_levels(lead), p, usage, target) | {
            z: now[z] - lag[z] ** p[f"rho_{shock}"] * now[shock] for shock, z in levels.items()
        }

    return Model(
        name="usage-only inventories" if usage else "inventories",
        variables=(*variables, *levels.values()),
        exogenous=shocks,
        parameters=(
            *PARAMETERS,
            *(f"rho_{shock}" for shock in levels),
            *roots,
            *weights,
            *USAGE_PARAMETERS * usage,
        ),
        equations=conditions,
        steady_state=partial(_steady_state, usage=usage, matched=matched),
        persistence=lambda p: [p[name] for name in roots],
        observables=partial(_observables, growth=growth),
    )


def equations(
    lag: Values, now: Values, lead: Values, p: Values, usage: bool, target: bool
) -> dict[str, Any]:
    def alpha(t: Values) -> Any:
        return p.alpha * (t.target**p.eF_per_target if target else t.eF)

    def depreciation(t: Values, stock: str) -> Any:
        rate = p[f"delta_{stock}"]
        if stock in ("Kg", "Ks"):  # 12, 13
            return rate + user_cost(p, stock) * wear(t[f"z{stock[1]}"], p[f"zeta_{stock}"])
        if stock == "M" and usage:
            return rate + t.zM + user_cost(p, "M") * wear(t.zM / p.z_M, p.zeta_M)
        return rate

    def investment(stock: str) -> Any:
        return now[stock] - (1 - depreciation(now, stock)) * lag[stock]

    def stiffness(stock: str) -> Any:
        return p[f"psi_{stock}"] / (p[f"delta_{stock}"] + (p.z_M if stock == "M" and usage else 0))

    def euler(stock: str, earnings: Any) -> Any:
        """`earnings` is next period's marginal product of the stock times the stock, in goods."""
        cost = 1 + stiffness(stock) * (now[stock] / lag[stock] - 1)
        saved = stiffness(stock) / 2 * ((lead[stock] / now[stock]) ** 2 - 1)
        payoff = earnings / now[stock] + 1 - depreciation(lead, stock) + saved
        return cost - p.beta * lead.lam / now.lam * payoff

    def materials(before: Values, t: Values) -> Any:
        return t.eM * (t.zM if usage else 1) * before.M

    def earns_Kg(before: Values, t: Values) -> Any:
        return p.theta_g * t.Q * p.sigma * (t.H / (t.zg * before.Kg)) ** p.nu

    def earns_M(before: Values, t: Values) -> Any:
        return p.theta_g * t.Q * p.sigma_M * (t.H / materials(before, t)) ** p.nu

    def earns_Ks(t: Values) -> Any:
        return p.theta_s * t.Ys / t.price

    def goods_share(t: Values) -> Any:
        """d log W / d log X, where W^-phi = goods + services (21)."""
        goods = p.gamma * t.egamma * t.X**-p.phi
        return goods / (goods + (1 - p.gamma * t.egamma) * t.Ys**-p.phi)

    def goods_value(t: Values, weight: Any, amount: Any) -> Any:
        """Marginal utility times amount, of either argument of X."""
        return t.ebeta * goods_share(t) * weight * (t.X / amount) ** p.mu

    def wearing(stock: str, z: Any) -> Any:
        return user_cost(p, stock) * marginal_wear(z, p[f"zeta_{stock}"]) * z * lag[stock]

    omega = now.lam / now.price
    adjustment = sum(
        stiffness(x) / 2 * (now[x] / lag[x] - 1) ** 2 * lag[x] for x in STOCKS
    )  # 14-17
    conditions = {
        "goods_market": now.C + sum(map(investment, STOCKS)) + adjustment - now.Q,  # 1, 40
        "services_demand": now.ebeta * (1 - goods_share(now)) - omega * now.Ys,  # 2
        "goods_demand": goods_value(now, alpha(now), now.C) - now.lam * now.C,  # 3
        "goods_labor": p.tau * now.ebeta * now.Lg - now.lam * (1 - p.theta_g) * now.Q,  # 4
        "services_labor": p.tau * now.ebeta * now.Ls - omega * (1 - p.theta_s) * now.Ys,  # 5
        "goods_capital": euler("Kg", earns_Kg(now, lead)),  # 6
        "services_capital": euler("Ks", earns_Ks(lead)),  # 7
        "input_stocks": euler("M", earns_M(now, lead)),  # 8, 41
        "output_stocks": euler("F", goods_value(lead, 1 - alpha(lead), now.F) / lead.lam),  # 9
        "goods_utilization": earns_Kg(lag, now) - wearing("Kg", now.zg),  # 10
        "services_utilization": earns_Ks(now) - wearing("Ks", now.zs),  # 11
        "goods_output": now.Q - (now.Ag * now.Lg) ** (1 - p.theta_g) * now.H**p.theta_g,  # 18
        "H": now.H - ces(p.sigma, now.zg * lag.Kg, p.sigma_M, materials(lag, now), p.nu),  # 19
        "X": now.X - ces(alpha(now), now.C, 1 - alpha(now), lag.F, p.mu),  # 20
        "services_output": now.Ys
        - (now.As * now.Ls) ** (1 - p.theta_s) * (now.zs * lag.Ks) ** p.theta_s,  # 22
        "net_output": now.Yg - now.Q + (now.zM * lag.M if usage else 0),
        "goods_investment": now.Ig - investment("Kg"),
        "services_investment": now.Is - investment("Ks"),
    }
    if usage:  # 42
        conditions["usage"] = earns_M(lag, now) - now.zM * lag.M - wearing("M", now.zM / p.z_M)
    return conditions


def aggregates(lag: Values, now: Values, p: Values) -> dict[str, Any]:
    """The series that appendix B measures, and totals at steady-state prices."""
    gdp = now.Yg + now.Ys / p.steady_price
    return {
        **{name: _measured(now, name) for name in MEASURED},
        "GDP": gdp,
        "sales": gdp - (now.F - lag.F) - (now.M - lag.M),
        "stocks": now.F + now.M,
    }


def _measured(t: Values, name: str) -> Any:
    return t.Ig + t.Is if name == "I" else t[name]


def _steady_state(s: Any, p: Any, usage: bool, matched: bool) -> None:
    (steady_state.set_shares if matched else steady_state.set_ratios)(p, usage)
    steady_state.set_levels(s, p, usage)
    for level in LEVELS.values():
        s[level] = 1
    p.eF_per_target = -(1 - p.alpha) * (1 + p.mu)  # from 25
    p.steady_price = s.price
    for name, level in aggregates(s, s, p).items():
        p[f"steady_{name}"] = level


def _observables(lag: Values, now: Values, p: Values, growth: Sequence[str]) -> dict[str, Any]:
    logs = {name: log(x / p[f"steady_{name}"]) for name, x in aggregates(lag, now, p).items()}
    return logs | {f"{x}_growth": log(_measured(now, x) / _measured(lag, x)) for x in growth}

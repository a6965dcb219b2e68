"""Atalay's N-industry economy (section I and appendix F), as a competitive equilibrium.

Flows between pairs of industries are replaced by their demand curves, which leaves four blocks of
N variables. Prices are in utility. Units make every steady-state price one, so that the CES
weights are the shares in the data.

    P  prices        K  capital at the end of the period, per unit of its share alpha
    Q  output        Z  payoff of a unit of capital: its rent and what is left of it
    W  the wage      S, V  stocks and prices of the durable consumption goods, if any
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cyclework.dsge.array_model import ArrayModel, Blocks


@dataclass(frozen=True, eq=False)
class CalibratedModel:
    """Rates are per period. In both matrices a row is a supplier and each column sums to one."""

    alpha: np.ndarray  # capital's share of value added
    mu: np.ndarray  # intermediate inputs' share of gross output
    purchases: np.ndarray  # each good's share of consumers' purchases
    gamma_m: np.ndarray
    gamma_x: np.ndarray
    delta_c: np.ndarray
    delta_k: float
    beta: float
    eps_m: float
    eps_d: float
    eps_q: float
    eps_x: float
    eps_ls: float
    # How far each industry's shock moves its log A, log B and log D.
    to_neutral: np.ndarray
    to_labor: np.ndarray
    to_demand: np.ndarray
    # Whether the data are gross output, with the paper's aggregate, or value added, with GDP.
    gross: bool = True

    @property
    def rent(self) -> float:
        return 1 / self.beta - 1 + self.delta_k

    @cached_property
    def user_cost(self) -> np.ndarray:
        return 1 - self.beta * (1 - self.delta_c)

    @cached_property
    def xi(self) -> np.ndarray:
        """Shares in the value of consumption services, which is one under log utility."""
        services = self.user_cost * self.purchases / self.delta_c
        return services / services.sum()

    @cached_property
    def durables(self) -> np.ndarray:
        """A row for each durable good, which picks it out of all goods."""
        return np.eye(len(self.mu))[self.delta_c < 1]

    @cached_property
    def output(self) -> np.ndarray:
        """Steady-state gross output: equation 38."""
        investment = (1 - self.mu) * self.alpha * self.delta_k / self.rent
        inputs = self.gamma_m * self.mu + self.gamma_x * investment
        bought = self.delta_c * self.xi / self.user_cost
        return np.linalg.solve(np.eye(len(inputs)) - inputs, bought)

    @property
    def value_added(self) -> np.ndarray:
        return (1 - self.mu) * self.output


def equations(lag: Any, now: Any, lead: Any, p: CalibratedModel) -> Blocks:
    P, Q, W = now.P, now.Q, now.W
    firms = _cost_minimum(now, p)
    X = p.alpha * (now.K - (1 - p.delta_k) * lag.K)  # equation 3
    C = consumption(now, lead, p)
    bought = C - (1 - p.delta_c) * (lag.S @ p.durables)
    materials = _purchases(P, firms.P_in, firms.M, p.gamma_m, p.eps_m)  # equation 29
    investment = _purchases(P, firms.P_inv, X, p.gamma_x, p.eps_x)  # equation 30
    L = _total((1 - p.alpha) * firms.value_added) / W
    L_steady = (1 - p.alpha) @ p.value_added
    return {
        "price is unit cost": P - firms.unit_cost,  # equation 37
        "capital demand": firms.R * lag.K - firms.value_added,  # equation 34
        "investment": firms.P_inv - p.beta * lead.Z,  # equation 32
        "market clearing": Q - bought - materials - investment,  # equation 8
        "labor supply": W - (L / L_steady) ** (1 / p.eps_ls),  # equation 31
        "durable stock": now.S - C @ p.durables.T,
        "durable price": now.V - P @ p.durables.T,
    }


def observables(_lag: Any, now: Any, p: CalibratedModel) -> Blocks:
    """Each industry's log output as it is observed, and its term in the log of the aggregate.

    Appendix F.5 deflates value added by the price of gross output. True real value added is
    output less inputs, both at steady-state prices.
    """
    firms = _cost_minimum(now, p)
    real = np.log(firms.value_added / now.P if p.gross else now.Q - firms.M)
    return {
        "observed": np.log(now.Q) if p.gross else real,
        "gdp_terms": real * p.value_added / p.value_added.sum(),
    }


def steady_state(p: CalibratedModel) -> Blocks:
    one = np.ones_like(p.mu)
    return {
        "P": one,
        "Q": p.output,
        "K": p.value_added / p.rent,
        "Z": one / p.beta,
        "W": np.ones(1),
        "S": p.durables @ (p.xi / p.user_cost),
        "V": p.durables @ one,
        "shock": one,
    }


MODEL = ArrayModel(
    "sectors",
    equations,
    steady_state,
    exogenous=["shock"],
    persistence=lambda p: np.ones_like(p.mu),  # equation 9: random walks
    observables=observables,
)


class _Firms(NamedTuple):
    P_in: np.ndarray
    P_inv: np.ndarray
    R: np.ndarray  # the rent of capital
    unit_cost: np.ndarray
    M: np.ndarray
    value_added: np.ndarray  # paid to capital and labor


def _cost_minimum(now: Any, p: CalibratedModel) -> _Firms:
    """The dual of the technology in equations 4, 5 and 26."""
    A, B = now.shock**p.to_neutral, now.shock**p.to_labor
    P_in = price_index(now.P, p.gamma_m, p.eps_m)
    P_inv = price_index(now.P, p.gamma_x, p.eps_x)
    R = now.Z - (1 - p.delta_k) * P_inv
    P_va = (R / p.rent) ** p.alpha * (now.W / B) ** (1 - p.alpha)
    mean = (1 - p.mu) * _box_cox(P_va, p.eps_q) + p.mu * _box_cox(P_in, p.eps_q)
    cost = _from_box_cox(mean, p.eps_q)
    M = p.mu * (P_in / cost) ** -p.eps_q * now.Q / A  # equation 35
    value_added = P_va * (1 - p.mu) * (P_va / cost) ** -p.eps_q * now.Q / A  # equation 36
    return _Firms(P_in, P_inv, R, cost / A, M, value_added)


def consumption(now: Any, lead: Any, p: CalibratedModel) -> np.ndarray:
    """Equation 27 solved for C, with the demand shifter D of appendix F.8."""
    cost = (now.P - p.beta * (1 - p.delta_c) * (lead.V @ p.durables)) / p.user_cost
    index = price_index(cost, p.xi[:, None], p.eps_d)
    D = now.shock**p.to_demand
    return D * p.xi / p.user_cost * (cost / index) ** -p.eps_d / index


def price_index(prices: np.ndarray, weights: np.ndarray, eps: float) -> np.ndarray:
    return _from_box_cox(_box_cox(prices, eps) @ weights, eps)


def _purchases(
    prices: np.ndarray, indexes: np.ndarray, bundles: np.ndarray, weights: np.ndarray, eps: float
) -> np.ndarray:
    """Sales of each good into all the buyers' CES bundles."""
    return prices**-eps * ((indexes**eps * bundles) @ weights.T)


def _box_cox(price: np.ndarray, eps: float) -> np.ndarray:
    """A CES index is a weighted mean on this scale, which passes smoothly through Cobb-Douglas."""
    return np.log(price) if eps == 1 else np.expm1((1 - eps) * np.log(price)) / (1 - eps)


def _from_box_cox(mean: np.ndarray, eps: float) -> np.ndarray:
    return np.exp(mean if eps == 1 else np.log1p((1 - eps) * mean) / (1 - eps))


def _total(block: np.ndarray) -> np.ndarray:
    return block.sum(axis=-1, keepdims=True)

"""Baqaee and Farhi's (2019, section 6) production network, with one imported input.

All variables are logs, and zero before the shock: productivity a, prices p and wages w. Nominal GDP
is the numeraire, so log real GDP is −P. Imports cost P, the price of the final bundle that is
exported to pay for them. "Labor" is all value added.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

Labor = Literal["mobile", "fixed"]


class Elasticities(NamedTuple):
    consumption: float  # σ, among final goods
    value_added: float  # θ, between value added and inputs
    intermediates: float  # ε, among inputs


@dataclass(frozen=True)
class Network:
    """Cost shares before the shock. A row of `Omega` is a buyer, and sums to one with its `m`."""

    alpha: np.ndarray  # value added's share of output
    Omega: np.ndarray  # domestic suppliers' shares of inputs
    m: np.ndarray  # imports' share of inputs
    b: np.ndarray  # shares of the final bundle

    @cached_property
    def suppliers(self) -> np.ndarray:
        """`Omega`, with imports counted as the goods that pay for them."""
        return self.Omega + np.outer(self.m, self.b)

    @cached_property
    def domar(self) -> np.ndarray:
        """λ: sales over GDP."""
        return _sales((1 - self.alpha)[:, None] * self.suppliers, self.b)


@dataclass(frozen=True)
class Economy:
    """The unknowns x are p and, with fixed labor, then w. Mobile labor earns w = 0.

    `residuals` and `log_gdp` also take a row of x and of a for each of many shocks.
    """

    network: Network
    elasticities: Elasticities
    labor: Labor

    @property
    def unknowns(self) -> int:
        return len(self.network.b) * (2 if self.labor == "fixed" else 1)

    def log_gdp(self, x: np.ndarray) -> np.ndarray:
        return -self._prices(x)[2][..., 0]

    def residuals(self, x: np.ndarray, a: np.ndarray) -> np.ndarray:
        """Price less cost and, with fixed labor, sales less demand: all in logs."""
        net, (sigma, theta, epsilon) = self.network, self.elasticities
        p, w, P, q, c = self._prices(x)
        if self.labor == "mobile":
            return p + a - c
        inputs = (1 - net.alpha) * net.domar * np.exp(theta * w + (epsilon - theta) * q)
        imports = (inputs @ net.m)[..., None] * np.exp((1 - epsilon) * P)
        demand = (inputs @ net.Omega) * np.exp((1 - epsilon) * p)
        demand += net.b * np.exp((1 - sigma) * (p - P)) * (1 + imports)
        excess = theta * w + (1 - theta) * (p + a) - np.log(demand / net.domar)
        return np.concatenate([p + a - c, excess], axis=-1)

    def jacobian(self, x: np.ndarray) -> np.ndarray:
        """Of the residuals in x. It does not depend on a."""
        net, (sigma, theta, epsilon) = self.network, self.elasticities
        p, w, P, q, c = self._prices(x)
        mu, G, m, b = self._shares(p, P, q, c)
        n, own = len(p), np.arange(len(p))
        J = np.zeros((len(x), len(x)))
        J[:n, :n] = -mu[:, None] * G
        J[own, own] += 1
        if self.labor == "mobile":
            return J
        J[own, n + own] = -net.alpha * np.exp((1 - theta) * (w - c))
        spent = (1 - net.alpha) * net.domar * np.exp(theta * w + (1 - theta) * q)
        imports, demand = spent @ m, spent @ G + b
        customers = G.T * spent / demand[:, None]  # each buyer's share of a row's demand
        bundle = ((1 - epsilon) * imports - (1 - sigma) * (1 + imports)) * b / demand
        J[n:, :n] = (theta - epsilon) * customers @ G - np.outer(bundle, b)
        J[n + own, own] += epsilon - theta + (sigma - epsilon) * (1 + imports) * b / demand
        J[n:, n:] = -theta * customers
        J[n + own, n + own] += theta
        return J

    def log_domar(self, x: np.ndarray) -> np.ndarray:
        """The change in each industry's sales over GDP, at an equilibrium."""
        p, w, P, q, c = self._prices(x)
        if self.labor == "fixed":
            theta = self.elasticities.value_added
            return theta * w + (1 - theta) * c
        mu, G, _, b = self._shares(p, P, q, c)
        return np.log(_sales(mu[:, None] * G, b) / self.network.domar)

    def _prices(self, x: np.ndarray) -> tuple[np.ndarray, ...]:
        """p and w; and the prices of the final bundle, of inputs, and of both factors together."""
        net, (sigma, theta, epsilon) = self.network, self.elasticities
        p = x[..., : len(net.b)]
        w = x[..., len(net.b) :] if self.labor == "fixed" else np.zeros(1)
        P = _root(_power(p, sigma) @ net.b, sigma)[..., None]
        q = _root(_power(p, epsilon) @ net.Omega.T + _power(P, epsilon) * net.m, epsilon)
        c = _root(net.alpha * _power(w, theta) + (1 - net.alpha) * _power(q, theta), theta)
        return p, w, P, q, c

    def _shares(
        self, p: np.ndarray, P: np.ndarray, q: np.ndarray, c: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """1 − α, `suppliers`, m and b at these prices."""
        net, (sigma, theta, epsilon) = self.network, self.elasticities
        b = net.b * np.exp((1 - sigma) * (p - P))
        m = net.m * np.exp((1 - epsilon) * (P - q))
        Omega = net.Omega * np.exp((1 - epsilon) * p) * np.exp((epsilon - 1) * q)[:, None]
        return (1 - net.alpha) * np.exp((1 - theta) * (q - c)), Omega + np.outer(m, b), m, b


def _sales(cost_shares: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.linalg.solve(np.eye(len(b)) - cost_shares.T, b)


# A CES price index is the `_root` of the share-weighted sum of `_power`s.
_NEAR_ONE = 0.005  # an elasticity within this would lose digits without expm1 and log1p


def _power(p: np.ndarray, e: float) -> np.ndarray:
    if e == 1:
        return p
    return (np.expm1 if abs(1 - e) < _NEAR_ONE else np.exp)((1 - e) * p)


def _root(total: np.ndarray, e: float) -> np.ndarray:
    if e == 1:
        return total
    return (np.log1p if abs(1 - e) < _NEAR_ONE else np.log)(total) / (1 - e)

"""The model solved as appendix F solves it. It serves the scorecard's checks, never our results."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.optimize import fixed_point

from cyclework.dsge.array_model import Blocks
from cyclework.errors import ModelError
from cyclework.studies.sectors.model.equations import (
    MODEL,
    CalibratedModel,
    consumption,
    equations,
    price_index,
    steady_state,
)
from cyclework.studies.sectors.model.filter import GrowthModel


def solve_as_in_paper(p: CalibratedModel) -> GrowthModel:
    has_durables = (p.delta_c < 1).any()
    return GrowthModel.solve(with_shares_as_weights(p), _WITHOUT_STOCKS if has_durables else MODEL)


def with_shares_as_weights(p: CalibratedModel) -> CalibratedModel:
    """The shares of equations 44 and 45, if the data's shares are taken for the CES weights Γ.

    Steady-state prices are then not one, so the model's shares are no longer the data's.
    """
    P = steady_prices(p)

    def shares(gamma: np.ndarray, eps: float) -> np.ndarray:
        return gamma * (P[:, None] / price_index(P, gamma, eps)) ** (1 - eps)

    return replace(p, gamma_m=shares(p.gamma_m, p.eps_m), gamma_x=shares(p.gamma_x, p.eps_x))


def steady_prices(p: CalibratedModel) -> np.ndarray:
    """Equation 37 at a wage of one, with μ set so that inputs keep their share (footnote 21)."""
    shares = np.vstack([np.diag(1 - p.mu), np.diag(p.mu)])

    def unit_cost(P: np.ndarray) -> np.ndarray:
        P_va = (p.rent * price_index(P, p.gamma_x, p.eps_x)) ** p.alpha
        P_in = price_index(P, p.gamma_m, p.eps_m)
        # Written in its own cost shares, a CES index is one with the elasticity 2 - ε.
        return price_index(np.concatenate([P_va, P_in]), shares, 2 - p.eps_q)

    try:
        with np.errstate(all="raise"):
            start = np.ones_like(p.mu)
            return fixed_point(unit_cost, start, xtol=1e-12, maxiter=5000, method="iteration")
    except (RuntimeError, FloatingPointError):
        raise ModelError(
            "With the shares as CES weights, equation 37 has no positive prices. "
            "Choose elasticities nearer to one."
        ) from None


def _without_stocks(lag: Any, now: Any, lead: Any, p: CalibratedModel) -> Blocks:
    """Case 2 of F.3: last period's durables are read from today's prices, not remembered.

    That takes equations 27 and 32 to hold after the shocks, though they hold only in expectation.
    """
    before = consumption(SimpleNamespace(P=now.P_before, shock=now.shock), now, p)
    stocks = SimpleNamespace(K=lag.K, S=before @ p.durables.T)
    euler = price_index(now.P_before, p.gamma_x, p.eps_x) - p.beta * now.Z
    return {**equations(stocks, now, lead, p), "investment, after the shocks": euler}


_WITHOUT_STOCKS = replace(
    MODEL,
    equations=_without_stocks,
    steady_state=lambda p: {"P_before": np.ones_like(p.mu), **steady_state(p)},
)

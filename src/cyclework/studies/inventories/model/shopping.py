"""Appendix C: inventories in utility are equivalent to inventories that cut shopping costs."""

from typing import Any

import numpy as np

PRINTED_MU, PRINTED_ALPHA = 0.3, 0.9668


def shopping_cost(G: Any, F: Any, alpha: Any, mu: Any) -> Any:
    """The goods spent on obtaining net consumption G when shops hold F.

    It is infinite where F is so small that no spending would do.
    """
    room = np.maximum((1 - (1 - alpha) * np.power(G / F, mu)) / alpha, 0)
    with np.errstate(divide="ignore"):
        return (room ** (-1 / mu) - 1) * G


def alpha_keeping_stocks(
    mu: float, c_per_f: float, given_mu: float = PRINTED_MU, given_alpha: float = PRINTED_ALPHA
) -> float:
    """The weight that gives the same steady state at `mu` as the given pair (equation 30)."""
    odds = given_alpha / (1 - given_alpha) * c_per_f ** (mu - given_mu)
    return odds / (1 + odds)

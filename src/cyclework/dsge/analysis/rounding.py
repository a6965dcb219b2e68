"""Tell a solution's rounding errors from its small entries, whatever the units.

A variable that never moves comes out of the solver as noise of 1e-17, and the correlations of
noise look like any others. A variable in small units is as small, so size alone cannot tell.
"""

import numpy as np

from cyclework.dsge.solving.linalg import sum_stein
from cyclework.dsge.solving.linearization import Linearization
from cyclework.dsge.solving.scaling import solve_in_any_units

_CANCELLED = 1e-12  # a sum below this share of its terms is rounding error
_CORRECTED = 1e-3  # and so is an entry of which one step of Newton's method leaves this share


def product_without_rounding(a: np.ndarray, b: np.ndarray, share: float = _CANCELLED) -> np.ndarray:
    """a @ b, with zeros where a sum is below that share of its terms."""
    total = a @ b
    return np.where(abs(total) <= share * (abs(a) @ abs(b)), 0.0, total)


def rules_without_rounding(linear: Linearization, policy: np.ndarray, T: np.ndarray) -> np.ndarray:
    """The rules of the variables and then the observables, with zeros for rounding errors.

    The policy satisfies [B A C D F] V = 0, as in `gradient`. With M = B + A G, an error E in
    that moves it by δ, where M δ + A δ T = -E.
    """
    s, jacobian = linear.structure, linear.jacobian
    n, states, leads = len(jacobian), np.eye(len(T)), policy[s.forward]
    A, lags = jacobian[:, n : n + len(leads)], states[: len(s.backward)]
    M, inverse = jacobian[:, :n].copy(), np.eye(n)
    M[:, s.backward] += A @ leads[:, : len(lags)]
    if solve_in_any_units(M, inverse):
        V = np.vstack([policy[:n], leads @ T, lags, policy[n:], policy[n:] @ T])
        step, discount = -inverse @ (jacobian @ V), -inverse @ A
        ahead = step[s.forward]
        if sum_stein(discount[s.forward], ahead, T):
            step += discount @ ahead @ T
        V[n : n + len(leads)] = abs(leads) @ abs(T)
        terms, sizes = abs(inverse) @ (abs(jacobian) @ abs(V)), abs(policy[:n])
        is_noise = (sizes <= _CANCELLED * terms) | (abs(policy[:n] + step) <= _CORRECTED * sizes)
        policy = np.vstack([np.where(is_noise, 0.0, policy[:n]), policy[n:]])
    measured = np.vstack([policy, states[: len(s.carried)]])
    return np.vstack([policy, product_without_rounding(linear.observed, measured)])


def ever_move(rows: np.ndarray, T: np.ndarray, impact: np.ndarray, periods: int) -> np.ndarray:
    """Whether each of the series `rows @ x` responds to an impulse within so many periods."""
    moves, states = np.zeros(len(rows), bool), impact
    for _ in range(min(periods, len(T))):  # later responses are combinations of these
        moves |= product_without_rounding(rows, states).any(axis=1)
        if moves.all():
            break
        states = product_without_rounding(T, states)
    return moves

"""Carry derivatives in the state space back to the linearised equations, without solving again."""

import numpy as np

from cyclework.dsge.linalg import sum_stein
from cyclework.dsge.linearization import Linearization
from cyclework.dsge.solution import Solution
from cyclework.errors import ModelError


def coefficients(linear: Linearization) -> np.ndarray:
    """All that the state space depends on, as one vector."""
    parts = linear.jacobian, linear.persistence, linear.observed, linear.observed_mean
    return np.concatenate(parts, axis=None)


def pull_back(
    linear: Linearization,
    solution: Solution,
    d_transition: np.ndarray,
    d_design: np.ndarray,
    d_mean: np.ndarray,
) -> np.ndarray:
    """A function's derivatives in `coefficients(linear)`, given those in the state space.

    The policy Π satisfies [B A C D F] V = 0, where V stacks the rules for y(t), E y(t+1), y(t-1),
    s(t) and E s(t+1). Λ is the multiplier on that condition.
    """
    s, T = linear.structure, solution.space.transition
    n, n_f, n_b, n_c = len(s.equations), len(s.forward), len(s.backward), len(s.carried)
    n_s, n_x = len(s.exogenous), len(T)
    A, F = linear.jacobian[:, n : n + n_f], linear.jacobian[:, -n_s:]
    anticipated = A @ solution.policy[s.forward]
    M = linear.jacobian[:, :n].copy()
    M[:, s.backward] += anticipated[:, :n_b]

    d_policy = linear.observed[:, : n + n_s].T @ d_design
    d_policy[s.carried] += d_transition[:n_c]
    solved = np.linalg.solve(M.T, np.hstack([d_policy[:n], np.eye(n)[:, s.forward]]))
    direct, feedback = solved[:, :n_x], solved[:, n_x:]
    U = A.T @ direct
    if not sum_stein(-A.T @ feedback, U, T.T.copy()):
        raise ModelError(f"The {s.name} model is on the edge of indeterminacy. Change parameters.")
    multiplier = direct - feedback @ U @ T.T

    states = np.eye(n_x)
    V = np.vstack(
        [solution.policy[:n], solution.policy[s.forward] @ T, states[:n_b], states[n_c:], T[n_c:]]
    )
    d_persistence = d_transition[n_c:, n_c:] - (anticipated[:, n_c:] + F).T @ multiplier[:, n_c:]
    d_observed = np.hstack([d_design @ solution.policy.T, d_design[:, :n_c]])
    return np.concatenate([-multiplier @ V.T, d_persistence, d_observed, d_mean], axis=None)

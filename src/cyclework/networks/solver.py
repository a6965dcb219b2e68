"""The equilibrium after a shock, or a proof that there is none. No other answer is returned.

Broyden's method solves many shocks at once from one Jacobian. The few that it leaves go to damped
Newton steps along a growing shock. An equilibrium is efficient, and so unique.
"""

import numpy as np
from scipy.linalg import lapack

from cyclework.errors import ModelError
from cyclework.networks.model import Economy

TOLERANCE = 1e-11  # of every equation, in logs
_SETTLED = 1e-7  # the next step must be below this too, since equations flatten near a collapse
_BATCH, _BROYDEN_STEPS, _NEWTON_STEPS = 64, 40, 25
_SHORTEST = 1e-7  # stride along the shock
_ROUNDS = 1000  # of the search for a proof


@np.errstate(all="ignore")  # a trial point may overflow, and then fails the test of convergence
def solve(economy: Economy, shocks: np.ndarray) -> np.ndarray:
    """A row of unknowns for each row of log productivities. NaN: proved to have no equilibrium."""
    lu, pivots, _ = lapack.dgetrf(economy.jacobian(np.zeros(economy.unknowns)))
    batches = (shocks[first : first + _BATCH] for first in range(0, len(shocks), _BATCH))
    x = np.concatenate([_broyden(economy, batch, lu, pivots) for batch in batches])
    for row in np.flatnonzero(np.isnan(x[:, 0])):
        if not has_no_equilibrium(economy, shocks[row]):
            x[row] = _continued(economy, shocks[row])
    return x


def _broyden(economy: Economy, a: np.ndarray, lu: np.ndarray, pivots: np.ndarray) -> np.ndarray:
    """NaN where it fails. The inverse Jacobian is (I + U'V) times that before the shock."""
    x = np.zeros((len(a), economy.unknowns))
    found, rows = np.full_like(x, np.nan), np.arange(len(a))
    U, V = np.empty((2, len(a), _BROYDEN_STEPS, economy.unknowns))
    step = lapack.dgetrs(lu, pivots, -economy.residuals(x, a).T)[0].T
    for k in range(_BROYDEN_STEPS):
        x += step
        F = economy.residuals(x, a)
        z = lapack.dgetrs(lu, pivots, -F.T)[0].T
        z += (z[:, None] @ V[:, :k].mT @ U[:, :k])[:, 0]
        error = np.abs(F).max(axis=1)
        if not error.min() >= TOLERANCE:
            done = (error < TOLERANCE) & (np.abs(z).max(axis=1) < _SETTLED)
            found[rows[done]] = x[done]
            if not (left := ~done & np.isfinite(error)).any():
                break
            if left.mean() < 0.5:  # copying costs more than a few needless steps
                rows, a, x, z, step, U, V = (each[left] for each in (rows, a, x, z, step, U, V))
        U[:, k] = z / np.vecdot(step, step - z)[:, None]
        V[:, k] = step + (step[:, None] @ U[:, :k].mT @ V[:, :k])[:, 0]
        step = z + U[:, k] * np.vecdot(step, z)[:, None]
    return found


def _continued(economy: Economy, a: np.ndarray) -> np.ndarray:
    """The shocks that lead away from a collapse go first, so that the whole path has equilibria."""
    safe = a * ((1 - economy.elasticities.value_added) * a > 0)
    return _along(economy, _along(economy, np.zeros(economy.unknowns), 0 * a, safe), safe, a)


def _along(economy: Economy, x: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    slope, reached, stride = np.zeros_like(x), 0.0, 1.0
    while reached < 1:
        stride = min(stride, 1 - reached)
        new = _newton(economy, x + stride * slope, start + (reached + stride) * (end - start))
        if new is not None:
            x, slope, reached, stride = new, (new - x) / stride, reached + stride, 2 * stride
        elif (stride := stride / 4) < _SHORTEST:
            raise ModelError(
                "The solver stalled, as when a price goes to zero, and could not show that there "
                "is no equilibrium. Try a smaller shock, or elasticities nearer to one."
            )
    return x


def _newton(economy: Economy, x: np.ndarray, a: np.ndarray) -> np.ndarray | None:
    F = economy.residuals(x, a)
    for _ in range(_NEWTON_STEPS):
        *_, step, singular = lapack.dgesv(economy.jacobian(x), -F)
        if singular:
            return None
        if np.abs(F).max() < TOLERANCE and np.abs(step).max() < _SETTLED:
            return x
        for length in 0.5 ** np.arange(8):
            trial = economy.residuals(x + length * step, a)
            if trial @ trial < max(F @ F, TOLERANCE**2):
                break
        else:
            return None
        x, F = x + length * step, trial
    return None


@np.errstate(all="ignore")
def has_no_equilibrium(economy: Economy, a: np.ndarray) -> bool:
    """Whether some industries' inputs alone would take up all their sales, at any prices.

    With z = (1 − θ) p, inputs' share of sales is exp(T(z) − z), and an equilibrium needs it below
    one everywhere. T rises with z, and one for one with all of z. So a z with T(z) ≥ z, which may
    be −∞ for some industries, rules that out. Iterating T finds one if its growth factor exceeds 1.
    """
    net, (sigma, theta, epsilon) = economy.network, economy.elasticities
    if theta == 1:
        return False
    inputs, level = np.column_stack([net.Omega, net.m]), np.log1p(-net.alpha) - (1 - theta) * a

    def T(z: np.ndarray) -> np.ndarray:
        P = _mean(net.b[None], z, (1 - sigma) / (1 - theta))
        return level + _mean(inputs, np.append(z, P), (1 - epsilon) / (1 - theta))

    z = np.zeros(len(a))
    for _ in range(_ROUNDS):
        if ((mapped := T(z)) < z).all():
            return False
        proof = np.where(mapped >= z, z, -np.inf)
        while (short := T(proof) < proof).any():
            proof[short] = -np.inf
        if np.isfinite(proof).any():
            return True
        z = np.logaddexp(z, mapped)  # T alone could cycle
    return False


def _mean(shares: np.ndarray, z: np.ndarray, r: float) -> np.ndarray:
    """For each row of shares, the log of the power mean of exp(z), which may hold zeros."""
    if abs(r) < 1e-9:
        return np.where(shares > 0, shares * z, 0).sum(axis=1)
    terms = np.where(shares > 0, r * z, -np.inf)
    top = terms.max(axis=1)
    rest = np.log(np.vecdot(shares, np.exp(terms - top[:, None])))
    return np.where(np.isfinite(top), top + rest, top) / r


def largest_share(economy: Economy, a: np.ndarray) -> float:
    """The part of a shock without an equilibrium at which equilibria end."""
    low, high = 0.0, 1.0
    while high - low > 1e-5:
        middle = (low + high) / 2
        low, high = (low, middle) if has_no_equilibrium(economy, middle * a) else (middle, high)
    return high

"""Population second moments of a solved model. A series with a unit root has none."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import linalg

from cyclework.compiled import compiled
from cyclework.dsge.analysis.state_space import StateSpace, responses
from cyclework.dsge.solving.linalg import for_kernels, gathered, sandwich, sum_stein, transposed
from cyclework.errors import DataError, ModelError

NOT_STATIONARY = (
    "The state has no stationary distribution: a root is on or outside the unit circle. "
    "Lower the persistence, or give the filter an initial covariance."
)


def state_covariance(space: StateSpace, shock_covariance: np.ndarray) -> np.ndarray:
    """The stationary covariance of the state."""
    T, R = for_kernels(space.transition), for_kernels(space.impact)
    shocks = for_kernels(shock_covariance)
    if T.shape != (len(R), len(R)) or shocks.shape != R.shape[1:] * 2:
        raise DataError("The state space and its covariances do not agree in size. Check shapes.")
    stationary, covariance = sum_covariance(T, R, shocks)
    if not stationary:
        raise ModelError(NOT_STATIONARY)
    return covariance


@compiled
def sum_covariance(T: np.ndarray, R: np.ndarray, shocks: np.ndarray) -> tuple[bool, np.ndarray]:
    covariance = sandwich(R, shocks)
    return sum_stein(T, covariance, transposed(T)), covariance


def autocovariances(
    space: StateSpace, shock_covariance: np.ndarray, loadings: np.ndarray, lags: int
) -> np.ndarray:
    """Entry [k, i, j] is cov(y_i(t), y_j(t-k)) for k = 0..lags, where y = loadings @ x."""
    carried = state_covariance(space, shock_covariance) @ loadings.T
    result = np.empty((lags + 1, len(loadings), len(loadings)))
    for k in range(lags + 1):
        result[k] = loadings @ carried
        carried = space.transition @ carried
    return result


def variance_parts(
    space: StateSpace, loadings: np.ndarray, root: np.ndarray, horizon: int | None
) -> np.ndarray:
    """Entry [i, j] is what column j of `root` adds to the variance of series i.

    With a `horizon`, it is the variance of the error in a forecast that many periods ahead.
    """
    if horizon is not None:
        return (responses(space, loadings, horizon - 1, root) ** 2).sum(axis=0)
    states = (state_covariance(space, np.outer(each, each)) for each in root.T)
    return np.column_stack([(loadings @ each * loadings).sum(axis=1) for each in states])


def lasting_directions(T: np.ndarray, modulus: float) -> tuple[np.ndarray, np.ndarray]:
    """Orthonormal bases of the subspace of T's roots beyond that modulus, and of the rest."""
    roots = np.linalg.eigvals(T).astype(complex)

    def lasts(real: float, imaginary: float) -> bool:
        return abs(gathered(roots, abs(roots - complex(real, imaginary)).argmin())) > modulus

    _, basis, count = linalg.schur(T, sort=lasts)
    return basis[:, :count], basis[:, count:]


def without_unit_roots(
    space: StateSpace, loadings: np.ndarray
) -> tuple[StateSpace, np.ndarray, np.ndarray]:
    """The stationary part of a space, the series' loadings on it, and which series it holds."""
    n = len(space.transition)
    sizes = np.abs(responses(space, np.eye(n), n)).max(axis=(0, 2), initial=0.0)
    sizes[sizes == 0] = 1.0
    T, scaled = space.transition * sizes / sizes[:, None], loadings * sizes
    lasting, rest = lasting_directions(T, 1 - 1e-7)
    if not lasting.size:
        return space, loadings, np.ones(len(loadings), bool)
    holds = np.linalg.norm(scaled @ lasting, axis=1) <= 1e-7 * np.linalg.norm(scaled, axis=1)
    impact = rest.T @ (space.impact / sizes[:, None])
    return StateSpace(rest.T @ T @ rest, impact, rest[:0], np.zeros(0)), scaled @ rest, holds


def spread_and_persistence(
    space: StateSpace, covariance: np.ndarray, loadings: pd.DataFrame, lags: int
) -> pd.DataFrame:
    own = _finite_autocovariances(space, covariance, loadings, lags).diagonal(axis1=1, axis2=2)
    sd = np.where(np.isnan(own[0]), np.inf, np.sqrt(own[0].clip(0)))
    correlations = {f"autocorrelation_{k}": _ratio(own[k], own[0]) for k in range(1, lags + 1)}
    return pd.DataFrame({"sd": sd, **correlations}, loadings.index)


def correlation_table(
    space: StateSpace, covariance: np.ndarray, loadings: pd.DataFrame, lag: int
) -> pd.DataFrame:
    moments = _finite_autocovariances(space, covariance, loadings, lag)
    sd = np.sqrt(np.diag(moments[0]).clip(0))
    return pd.DataFrame(
        _ratio(moments[lag], np.outer(sd, sd)), loadings.index, list(loadings.index)
    )


def share_table(
    space: StateSpace,
    covariance: np.ndarray,
    loadings: pd.DataFrame,
    shocks: Sequence[str],
    horizon: int | None,
) -> pd.DataFrame:
    rows, holds = loadings.to_numpy(), np.ones(len(loadings), bool)
    if horizon is None:
        space, rows, holds = without_unit_roots(space, rows)
    parts = variance_parts(space, rows, lower_root(covariance), horizon)
    parts[~holds] = np.nan
    table = _ratio(parts, parts.sum(axis=1, keepdims=True))
    return pd.DataFrame(table, loadings.index, pd.Index(shocks, name="shock"))


def _finite_autocovariances(
    space: StateSpace, covariance: np.ndarray, loadings: pd.DataFrame, lags: int
) -> np.ndarray:
    space, rows, holds = without_unit_roots(space, loadings.to_numpy())
    moments = autocovariances(space, covariance, rows, lags)
    return np.where(np.outer(holds, holds), moments, np.nan)


def lower_root(covariance: np.ndarray) -> np.ndarray:
    """Cholesky's factor, with a zero column for a shock that adds nothing to those before it."""
    root, rest = np.zeros_like(covariance), covariance.copy()
    for j in range(len(root)):
        if rest[j, j] > 1e-12 * covariance[j, j]:
            root[j:, j] = rest[j:, j] / np.sqrt(rest[j, j])
            rest -= np.outer(root[:, j], root[:, j])
    return root


def _ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    return above / np.where(below > 0, below, np.nan)

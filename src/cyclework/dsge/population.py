"""A solved model's theoretical moments, as tables. A series with a unit root has none."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.moments import autocovariances, variance_parts, without_unit_roots
from cyclework.dsge.state_space import StateSpace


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

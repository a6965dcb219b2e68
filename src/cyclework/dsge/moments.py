"""Population second moments of a solved model."""

import numpy as np
from scipy import linalg

from cyclework.compiled import compiled
from cyclework.dsge.linalg import for_kernels, gathered, sandwich, sum_stein, transposed
from cyclework.dsge.state_space import StateSpace, responses
from cyclework.errors import DataError, ModelError


def state_covariance(space: StateSpace, shock_covariance: np.ndarray) -> np.ndarray:
    """The stationary covariance of the state."""
    T, R = for_kernels(space.transition), for_kernels(space.impact)
    shocks = for_kernels(shock_covariance)
    if T.shape != (len(R), len(R)) or shocks.shape != R.shape[1:] * 2:
        raise DataError("The state space and its covariances do not agree in size. Check shapes.")
    stationary, covariance = sum_covariance(T, R, shocks)
    if not stationary:
        raise ModelError(
            "The state has no stationary distribution: a root is on or outside the unit circle. "
            "Lower the persistence, or give the filter an initial covariance."
        )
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
    states = [state_covariance(space, np.outer(each, each)) for each in root.T]
    return np.einsum("ij,sjk,ik->is", loadings, states, loadings)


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

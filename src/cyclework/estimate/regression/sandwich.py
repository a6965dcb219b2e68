"""Linear estimators on arrays, and the covariances that they and the tests of instruments share.

With k coefficients, "plain" is s^2 (X'X)^-1, "robust" is White's times n / (n - k) (HC1), and
`Clusters` is Stata's, whose correction is (n - 1) / (n - k) * G / (G - 1).

linearmodels gives the same numbers, as the tests check. It takes ten times as long for a fit, which
a bootstrap or a table of fifty regressions cannot afford.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from cyclework.errors import EstimationError

Covariance = Literal["plain", "robust"]


@dataclass(frozen=True, eq=False)
class Clusters:
    """Errors may be correlated in any way among the rows that share a label."""

    labels: pd.Series

    @cached_property
    def count(self) -> int:
        return self.labels.nunique()

    @cached_property
    def codes(self) -> np.ndarray:
        return pd.factorize(self.labels)[0]

    def totals(self, rows: np.ndarray) -> np.ndarray:
        """The sum of each cluster's rows."""
        return np.column_stack([np.bincount(self.codes, column) for column in rows.T])

    def check(self, rows: pd.Index, restrictions: int) -> None:
        """Refuses labels that do not fit these rows, or are too few for a test of this size."""
        if not self.labels.index.equals(rows) or self.labels.isna().any():
            raise EstimationError("Every row of a regression needs a cluster. Align the labels.")
        if self.count <= restrictions:
            raise EstimationError(
                f"{self.count} clusters by {self.labels.name} are too few: more than "
                f"{restrictions} are needed. Widen the sample."
            )


Errors = Covariance | Clusters


@dataclass(frozen=True)
class LinearFit:
    """With fitted X = Q R, `moments` is Q'y, and `moment_covariance` its covariance."""

    coefficients: np.ndarray
    covariance: np.ndarray
    residuals: np.ndarray
    R: np.ndarray
    moments: np.ndarray
    moment_covariance: np.ndarray

    def wald(self, columns: list[int]) -> float:
        """The statistic that those coefficients are zero. NaN if their covariance is singular.

        It is taken in the directions that those columns add to the rest. The coefficients' own
        covariance squares the collinearity, which for powers of the year leaves no digit.
        """
        rest = np.delete(self.R, columns, axis=1)
        added = np.linalg.qr(rest, "complete").Q[:, rest.shape[1] :]
        g, V = added.T @ self.moments, added.T @ self.moment_covariance @ added
        errors = np.sqrt(np.diag(V).clip(0))
        if not errors.all() or np.linalg.matrix_rank(C := V / np.outer(errors, errors)) < len(g):
            return np.nan
        return float((g / errors) @ np.linalg.solve(C, g / errors))


def linear_fit(
    y: np.ndarray, X: np.ndarray, fitted: np.ndarray, errors: Errors, residual_df: int
) -> LinearFit:
    """2SLS, given the first stages' `fitted` values of X. Those are X itself for OLS."""
    Q, R = np.linalg.qr(fitted)
    R_inverse = np.linalg.inv(R)
    moments = Q.T @ y
    b = R_inverse @ moments
    u = y - X @ b
    V = moment_covariance(Q, u[:, None], errors, residual_df)[0, 0]
    return LinearFit(b, R_inverse @ V @ R_inverse.T, u, R, moments, V)


def moment_covariance(
    Q: np.ndarray, U: np.ndarray, errors: Errors, residual_df: int, small_sample: bool = True
) -> np.ndarray:
    """V[i, j] is the covariance of Q'U[:, i] with Q'U[:, j], where Q has orthonormal columns."""
    (n, k), m = Q.shape, U.shape[1]
    correction = n / residual_df
    if errors == "plain":
        V = np.kron(U.T @ U / n, np.eye(k))
    else:
        scores = (U[:, :, None] * Q[:, None, :]).reshape(n, m * k)
        if isinstance(errors, Clusters):
            scores = errors.totals(scores)
            correction *= (n - 1) / n * len(scores) / (len(scores) - 1)
        elif errors != "robust":
            raise EstimationError(f"Unknown covariance {errors!r}. Choose plain or robust.")
        V = scores.T @ scores
    return (correction if small_sample else 1.0) * V.reshape(m, k, m, k).transpose(0, 2, 1, 3)


def net_of(controls: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The residuals of `values` in a regression on `controls`, which may be collinear."""
    return values - controls @ least_squares(controls, values)


def least_squares(X: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The coefficients of y on X. Unscaled, numpy would drop a column for having small units."""
    sizes = column_sizes(X)
    return (np.linalg.lstsq(X / sizes, y)[0].T / sizes).T


def column_sizes(X: np.ndarray) -> np.ndarray:
    """The length of each column, or one if it is all zeros."""
    sizes = np.linalg.norm(X, axis=0)
    return np.where(sizes > 0, sizes, 1.0)

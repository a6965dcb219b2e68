"""Inference on y = X b + u that holds however weakly the instruments Z move X.

Everything here asks whether Z explains some linear combination of y and X, once the constant and
the controls are partialled out of all three.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import optimize, stats

from cyclework.errors import EstimationError
from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.estimate.regression.iv import design_matrix
from cyclework.estimate.regression.sandwich import (
    Clusters,
    Errors,
    least_squares,
    moment_covariance,
    net_of,
)

# A coefficient is searched for as the tangent of an angle, so that infinity is on the grid.
_ANGLES = np.linspace(-np.pi / 2, np.pi / 2, 241)
# The other coefficient's angle: the whole range, then seven zooms on the best point's neighbours.
_NUISANCE_GRIDS = [np.linspace(-1, 1, points) for points in (61, *[9] * 7)]


@dataclass(frozen=True)
class InstrumentedEquation:
    """An equation's variables net of its controls. `Y` holds y and then the columns of X."""

    Y: np.ndarray
    Z: np.ndarray
    regressors: list[str]
    residual_df: int
    errors: Errors

    @classmethod
    def of(
        cls,
        dependent: pd.Series,
        endogenous: pd.DataFrame,
        instruments: pd.DataFrame,
        controls: pd.DataFrame | None = None,
        covariance: Errors = "plain",
    ) -> "InstrumentedEquation":
        """Takes the arguments of `two_stage_least_squares`."""
        if instruments.shape[1] < endogenous.shape[1]:
            raise EstimationError("There are fewer instruments than endogenous regressors.")
        design_matrix(dependent, controls, endogenous)
        rows, coefficients = design_matrix(dependent, controls, instruments).shape
        if isinstance(covariance, Clusters):
            covariance.check(dependent.index, restrictions=instruments.shape[1])
        W = design_matrix(dependent, controls).to_numpy()
        Y = net_of(W, np.column_stack([dependent, endogenous]))
        Z = np.linalg.qr(net_of(W, instruments.to_numpy(dtype=float))).Q
        return cls(Y, Z, list(endogenous), rows - coefficients, covariance)

    def conditional_f(self, regressor: str) -> float:
        """Sanderson and Windmeijer's (2016) F: what Z explains of one regressor beyond the rest."""
        own, others = self._split(regressor)
        explained = self.Z.T @ self.Y
        delta = least_squares(explained[:, others], explained[:, own])
        unexplained = self.Y[:, [own]] - self.Y[:, others] @ delta[:, None]
        wald = self._statistic(unexplained, null_imposed=False)(np.ones(1))
        return float(wald) / (self.Z.shape[1] - len(others))

    def anderson_rubin_set(self, regressor: str, level: float) -> ConfidenceSet:
        """The coefficients of one regressor that the test accepts at some value of the other's.

        Projection makes the coverage at least `level`. An empty set rejects the model itself.
        """
        own, others = self._split(regressor)
        if len(others) > 1:
            raise EstimationError("Anderson-Rubin sets take at most two endogenous regressors.")
        Y, estimate, scale = self._standardized([own, *others])
        statistic, critical = self._anderson_rubin(Y), self._null_distribution.ppf(level)

        def excess(angles: np.ndarray) -> np.ndarray:
            a = np.stack([np.cos(angles), -np.sin(angles)], axis=-1)
            return (_least_over_nuisance(statistic, a) if others else statistic(a)) - critical

        accepted = excess(_ANGLES) <= 0
        roots = [
            optimize.brentq(lambda x: excess(np.array([x]))[0], *_ANGLES[at : at + 2], xtol=1e-9)
            for at in np.flatnonzero(accepted[:-1] != accepted[1:])
        ]
        ends = [estimate + scale * math.tan(root) for root in roots]
        ends = [-math.inf] * int(accepted[0]) + ends + [math.inf] * int(accepted[-1])
        intervals = tuple(zip(ends[::2], ends[1::2], strict=True))
        return ConfidenceSet(level=level, method="Anderson-Rubin", intervals=intervals)

    def _split(self, regressor: str) -> tuple[int, list[int]]:
        """The column of `Y` that holds a regressor, and those that hold the others."""
        own = 1 + self.regressors.index(regressor)
        return own, [column for column in range(1, self.Y.shape[1]) if column != own]

    def _standardized(self, columns: list[int]) -> tuple[np.ndarray, float, float]:
        """`Y` recast so that the 2SLS estimates are zero with unit covariance.

        One grid then suits any units and any strength of the instruments. Also returns the first
        column's estimate and standard error, which undo the change for it.
        """
        y, X = self.Y[:, 0], self.Y[:, columns]
        explained = self.Z.T @ X
        b = least_squares(explained, self.Z.T @ y)
        u = y - X @ b
        L = np.linalg.cholesky(u.var() * np.linalg.inv(explained.T @ explained))
        return np.column_stack([u, X @ L]), float(b[0]), float(L[0, 0])

    @cached_property
    def _null_distribution(self) -> stats.rv_continuous:
        k = self.Z.shape[1]
        return stats.f(k, self.residual_df, scale=k) if self.errors == "plain" else stats.chi2(k)

    def _anderson_rubin(self, Y: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """With plain errors this is Anderson and Rubin's test. Otherwise it is Stock and Wright's
        score form, which imposes the hypothesis on the covariance: the Wald form rejects far too
        often when a few clusters carry the instruments."""
        return self._statistic(Y, null_imposed=self.errors != "plain")

    def _statistic(self, Y: np.ndarray, null_imposed: bool) -> Callable[[np.ndarray], np.ndarray]:
        """The chi-squared statistic of Z in a regression of Y a, as a function of (many) a."""
        moments = self.Z.T @ Y
        residuals = Y if null_imposed else Y - self.Z @ moments
        V = moment_covariance(self.Z, residuals, self.errors, self.residual_df, not null_imposed)

        k = len(moments)
        by_pair = V.reshape(-1, k * k).T

        def statistic(a: np.ndarray) -> np.ndarray:
            columns = np.ascontiguousarray(a.reshape(-1, a.shape[-1]).T)
            pairs = (columns[:, None] * columns).reshape(-1, columns.shape[1])
            covariances = (by_pair @ pairs).reshape(k, k, -1)
            return _quadratic_forms(moments @ columns, covariances).reshape(a.shape[:-1])

        return statistic


@np.errstate(divide="raise", invalid="raise")
def _quadratic_forms(g: np.ndarray, V: np.ndarray) -> np.ndarray:
    """g' V⁻¹ g for each place on the last axis, by eliminating one variable at a time.

    `np.linalg.solve` takes several times as long on thousands of such small systems.
    """
    total = np.zeros(g.shape[-1])
    while len(g):
        slopes = V[1:, 0] / V[0, 0]
        total += g[0] ** 2 / V[0, 0]
        g, V = g[1:] - slopes * g[0], V[1:, 1:] - slopes[:, None] * V[0, 1:]
    return total


def _least_over_nuisance(
    statistic: Callable[[np.ndarray], np.ndarray], a: np.ndarray
) -> np.ndarray:
    """For each row of weights on (y, x1), the least statistic over every weight on x2."""
    best, reach = np.zeros((len(a), 1)), np.pi / 2
    for offsets in _NUISANCE_GRIDS:
        angles = (best + reach * offsets)[..., None]
        values = statistic(np.concatenate([np.cos(angles) * a[:, None], np.sin(angles)], axis=-1))
        best = angles[np.arange(len(a)), values.argmin(axis=1)]
        reach *= offsets[1] - offsets[0]
    return values.min(axis=1)

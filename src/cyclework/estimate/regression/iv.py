"""Least squares and two-stage least squares, with the diagnostics that instruments call for.

Every regression has a constant. Degrees of freedom count all coefficients, dummies included.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, stats

from cyclework.errors import EstimationError
from cyclework.estimate.regression.sandwich import Clusters, Errors, linear_fit, net_of

CONSTANT = "constant"


@dataclass(frozen=True)
class FTest:
    """An F statistic with its numerator and denominator degrees of freedom."""

    statistic: float
    restrictions: int
    residual_df: int

    @property
    def p_value(self) -> float:
        return float(stats.f.sf(self.statistic, self.restrictions, self.residual_df))


@dataclass(frozen=True)
class Regression:
    """Labelled coefficients and their covariance."""

    coefficients: pd.Series
    covariance: pd.DataFrame
    covariance_type: Errors
    residuals: pd.Series

    @property
    def observations(self) -> int:
        return len(self.residuals)

    @property
    def standard_errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.coefficients.index)

    def f_test(self, names: list[str] | None = None) -> FTest:
        """Wald test that these coefficients are zero; by default, all but the constant."""
        if names is None:
            names = list(self.coefficients.index.drop(CONSTANT))
        residual_df = self.observations - len(self.coefficients)
        if isinstance(self.covariance_type, Clusters):
            self.covariance_type.check(self.residuals.index, len(names))
            residual_df = self.covariance_type.count - 1
        at = [self.coefficients.index.get_loc(name) for name in names]
        b = self.coefficients.to_numpy()[at]
        wald = b @ np.linalg.solve(self.covariance.to_numpy()[np.ix_(at, at)], b)
        return FTest(float(wald) / len(names), len(names), residual_df)


@dataclass(frozen=True)
class IVRegression(Regression):
    """A second stage, with its first stages by endogenous regressor."""

    instruments: tuple[str, ...]
    first_stages: Mapping[str, Regression]
    cragg_donald: float
    """Stock and Yogo's minimum-eigenvalue F. It assumes plain errors whatever the covariance."""
    wu_hausman: FTest
    """Tests that the instrumented regressors are in fact exogenous."""

    def instrument_f(self, regressor: str) -> FTest:
        """The test of the excluded instruments alone in a first stage."""
        return self.first_stages[regressor].f_test(list(self.instruments))


def fixed_effects(groups: pd.Series) -> pd.DataFrame:
    """A dummy for each group but the first, which the constant stands for."""
    return pd.get_dummies(groups, prefix=str(groups.name), drop_first=True, dtype=float)


def ols(
    dependent: pd.Series,
    regressors: pd.DataFrame,
    controls: pd.DataFrame | None = None,
    covariance: Errors = "plain",
) -> Regression:
    """Ordinary least squares on a constant, the controls and the regressors."""
    X = design_matrix(dependent, controls, regressors)
    return _fit(dependent, X, X, covariance)


def two_stage_least_squares(
    dependent: pd.Series,
    endogenous: pd.DataFrame,
    instruments: pd.DataFrame,
    controls: pd.DataFrame | None = None,
    covariance: Errors = "plain",
) -> IVRegression:
    """2SLS with the excluded `instruments`. The constant and the controls enter both stages."""
    if instruments.shape[1] < endogenous.shape[1]:
        raise EstimationError(
            f"{endogenous.shape[1]} endogenous regressors need at least as many instruments, "
            f"and there are {instruments.shape[1]}."
        )
    exogenous = design_matrix(dependent, controls)
    X = design_matrix(dependent, controls, endogenous)
    first_stages = {
        name: ols(regressor, instruments, controls, covariance)
        for name, regressor in endogenous.items()
    }
    surprises = pd.DataFrame({name: fit.residuals for name, fit in first_stages.items()})
    # The instruments must move each regressor in a way of its own.
    fitted = design_matrix(dependent, controls, (endogenous - surprises).add_prefix("fitted "))
    second = _fit(dependent, X, fitted, covariance)

    # Wu-Hausman in its regression form, which takes either covariance.
    surprises = surprises.add_prefix("first-stage residual of ")
    augmented = ols(dependent, pd.concat([endogenous, surprises], axis=1), controls, covariance)
    return IVRegression(
        **vars(second),
        instruments=tuple(instruments),
        first_stages=first_stages,
        cragg_donald=_cragg_donald(endogenous, surprises, exogenous, instruments.shape[1]),
        wu_hausman=augmented.f_test(list(surprises)),
    )


def _cragg_donald(
    endogenous: pd.DataFrame, surprises: pd.DataFrame, exogenous: pd.DataFrame, instruments: int
) -> float:
    """The least first-stage F of any linear combination of the endogenous regressors."""
    X, W, V = (frame.to_numpy(dtype=float) for frame in (endogenous, exogenous, surprises))
    explained = net_of(W, X) - V
    residual_df = len(X) - W.shape[1] - instruments
    smallest = linalg.eigvalsh(explained.T @ explained, V.T @ V)[0]
    return float(smallest) * residual_df / instruments


def _fit(dependent: pd.Series, X: pd.DataFrame, fitted: pd.DataFrame, errors: Errors) -> Regression:
    if isinstance(errors, Clusters):
        errors.check(dependent.index, restrictions=1)
    y = dependent.to_numpy(dtype=float)
    fit = linear_fit(y, X.to_numpy(), fitted.to_numpy(), errors, len(X) - X.shape[1])
    return Regression(
        pd.Series(fit.coefficients, X.columns),
        pd.DataFrame(fit.covariance, X.columns, X.columns),
        errors,
        pd.Series(fit.residuals, X.index),
    )


def design_matrix(dependent: pd.Series, *blocks: pd.DataFrame | None) -> pd.DataFrame:
    """A constant and the blocks side by side, checked for gaps and for collinearity."""
    given = [block for block in blocks if block is not None]
    if not all(block.index.equals(dependent.index) for block in given):
        raise EstimationError("The variables of a regression must share one index. Align them.")
    columns = [np.ones(len(dependent)), *(block.to_numpy(dtype=float) for block in given)]
    names = [CONSTANT, *(name for block in given for name in block)]
    X = pd.DataFrame(np.column_stack(columns), dependent.index, names)
    if X.columns.has_duplicates:
        raise EstimationError(f"Two variables are called {X.columns[X.columns.duplicated()][0]}.")
    for name, values in [(dependent.name, dependent), *zip(names, X.to_numpy().T, strict=True)]:
        if not np.isfinite(values).all():
            raise EstimationError(f"{name} has missing or infinite values. Drop those rows.")
    if len(X) <= X.shape[1]:
        raise EstimationError(
            f"{len(X)} observations are too few for {X.shape[1]} coefficients. Widen the sample."
        )
    if np.linalg.matrix_rank(X) < X.shape[1]:
        ranks = (np.linalg.matrix_rank(X.iloc[:, : at + 1]) for at in range(X.shape[1]))
        redundant = next(X.columns[at] for at, rank in enumerate(ranks) if rank <= at)
        raise EstimationError(
            f"{redundant} is a linear combination of other variables in this sample, so its "
            "coefficient is not identified. Drop it, or widen the sample."
        )
    return X

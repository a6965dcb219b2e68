"""Least squares and two-stage least squares, with the diagnostics that instruments call for.

No test here depends on a variable's units.

Every regression has a constant. Degrees of freedom count all coefficients, dummies included.
A user's variables come through `public`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy import linalg, stats

from cyclework.errors import EstimationError
from cyclework.estimate.regression.sandwich import (
    Clusters,
    Errors,
    LinearFit,
    column_sizes,
    linear_fit,
    net_of,
)
from cyclework.inputs.labels import listed

CONSTANT = "constant"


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
    for name, values in [
        (dependent.name, dependent.to_numpy(float)),
        *zip(names, X.to_numpy().T, strict=True),
    ]:
        if not np.isfinite(values).all():
            raise EstimationError(f"{name} has missing or infinite values. Drop those rows.")
    if len(X) <= X.shape[1]:
        raise EstimationError(
            f"{len(X)} observations are too few for {X.shape[1]} coefficients. Widen the sample."
        )
    if (at := first_redundant(X.to_numpy())) is not None:
        raise EstimationError(
            f"{names[at]} is a linear combination of other variables in this sample, so its "
            "coefficient is not identified. Drop it, or widen the sample. If it is a power, as of "
            "the year, subtract the mean before taking the powers."
        )
    return X


def first_redundant(X: np.ndarray, sizes: np.ndarray | None = None) -> int | None:
    """The first column that those before it explain, up to rounding, if there is one.

    A computed column may be all rounding error, so `sizes` can give the lengths to judge by.
    """
    X = X / (column_sizes(X) if sizes is None else sizes)
    # R has the singular values of X, and its corners have those of X's first columns.
    R, rounding = np.asarray(np.linalg.qr(X, "r")), 2 * max(X.shape) * np.finfo(float).eps

    def lacks_rank(columns: int) -> bool:
        return np.linalg.matrix_rank(R[:, :columns], rounding) < columns

    if not lacks_rank(X.shape[1]):
        return None
    return next(at for at in range(X.shape[1]) if lacks_rank(at + 1))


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
    """A fitted equation.

    Attributes:
        coefficients: By name, with the constant first.
        covariance: Of the coefficients.
        covariance_type: The assumption on the errors that it rests on.
        residuals: With the dependent variable's index.
    """

    coefficients: pd.Series
    covariance: pd.DataFrame
    covariance_type: Errors
    residuals: pd.Series
    _fit: LinearFit = field(repr=False)

    @property
    def observations(self) -> int:
        """The number of rows."""
        return len(self.residuals)

    @property
    def standard_errors(self) -> pd.Series:
        """Of the coefficients, by name."""
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.coefficients.index)

    def f_test(self, names: list[str] | None = None) -> FTest:
        """Wald test that these coefficients are zero; by default, all but the constant.

        The statistic is NaN if their covariance is singular.
        """
        if names is None:
            names = list(self.coefficients.index.drop(CONSTANT))
        names = [names] if isinstance(names, str) else list(dict.fromkeys(names))
        if not names or not set(names) <= set(self.coefficients.index):
            raise EstimationError(
                f"Cannot test {names}. Name one or more of {listed(self.coefficients.index)}."
            )
        residual_df = self.observations - len(self.coefficients)
        if isinstance(self.covariance_type, Clusters):
            self.covariance_type.check(self.residuals.index, len(names))
            residual_df = self.covariance_type.count - 1
        wald = self._fit.wald([self.coefficients.index.get_loc(name) for name in names])
        return FTest(wald / len(names), len(names), residual_df)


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
        if regressor not in self.first_stages:
            raise EstimationError(
                f"{regressor} has no first stage. Choose from {listed(self.first_stages)}."
            )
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
    _require_distinct(instruments, exogenous)
    first_stages = {
        name: ols(regressor, instruments, controls, covariance)
        for name, regressor in endogenous.items()
    }
    surprises = pd.DataFrame({name: fit.residuals for name, fit in first_stages.items()})
    fitted = X.copy()
    fitted.iloc[:, exogenous.shape[1] :] -= surprises.to_numpy()
    _require_identified(X, fitted, surprises)
    second = _fit(dependent, X, fitted, covariance)
    return IVRegression(
        **vars(second),
        instruments=tuple(instruments),
        first_stages=first_stages,
        cragg_donald=_cragg_donald(endogenous, surprises, exogenous, instruments.shape[1]),
        wu_hausman=_wu_hausman(dependent, X, surprises, covariance),
    )


def _require_distinct(instruments: pd.DataFrame, exogenous: pd.DataFrame) -> None:
    """Other faults of the instruments are left for `design_matrix` to name."""
    names = pd.Index([*exogenous, *instruments])
    Z = np.hstack([exogenous, instruments.to_numpy(float)])
    sound = names.is_unique and np.isfinite(Z).all() and len(Z) > len(names)
    if sound and (at := first_redundant(Z)) is not None:
        raise EstimationError(
            f"{names[at]} is a linear combination of other variables in this sample, so its "
            "coefficient is not identified. Drop it, or widen the sample. As an instrument it only "
            "repeats the other instruments, the controls or the constant."
        )


def _require_identified(X: pd.DataFrame, fitted: pd.DataFrame, surprises: pd.DataFrame) -> None:
    """The instruments must move each regressor in a way of its own, and leave some of it."""
    sizes = column_sizes(X.to_numpy())
    if (at := first_redundant(fitted.to_numpy(), sizes)) is not None:
        raise EstimationError(
            f"fitted {X.columns[at]} is a linear combination of other variables in this sample, so "
            "its coefficient is not identified. Drop it, or widen the sample. No instrument moves "
            "it apart from the other regressors."
        )
    if (at := first_redundant(surprises.to_numpy(), sizes[-surprises.shape[1] :])) is not None:
        raise EstimationError(
            f"The first-stage residual of {surprises.columns[at]} is a linear combination of other "
            "variables in this sample: the instruments explain it exactly, alone or with another "
            "regressor. If it is exogenous, move it to the controls; if not, drop that instrument."
        )


def _wu_hausman(
    dependent: pd.Series, X: pd.DataFrame, surprises: pd.DataFrame, errors: Errors
) -> FTest:
    """In its regression form, which takes either covariance. NaN if X leaves no error to test."""
    surprises = surprises.add_prefix("first-stage residual of ")
    test = ols(dependent, surprises, X.drop(columns=CONSTANT), errors).f_test(list(surprises))
    exact = first_redundant(np.column_stack([X, dependent.to_numpy(float)])) is not None
    return replace(test, statistic=np.nan) if exact else test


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
        fit,
    )

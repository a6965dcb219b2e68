"""Regressions as users call them: on any numbers, matched by their labels, with a warning."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cyclework.errors import DataError, EstimationError
from cyclework.estimate.regression import iv
from cyclework.estimate.regression.iv import IVRegression, Regression
from cyclework.estimate.regression.sandwich import Clusters, Errors
from cyclework.estimate.regression.weak_instruments import InstrumentedEquation
from cyclework.inputs.labels import positions
from cyclework.inputs.numbers import as_frame, as_series

_WEAK_BELOW = 10  # Staiger and Stock's rule of thumb


@dataclass(frozen=True)
class IVResult(IVRegression):
    """What `two_stage_least_squares` returns: a `Regression`, and what is known of its instruments.

    Attributes:
        instruments: The names of the excluded ones.
        first_stages: A `Regression` for each endogenous regressor.
        cragg_donald: The minimum-eigenvalue F. It assumes plain errors whatever the covariance.
        wu_hausman: The test that the instrumented regressors are in fact exogenous.
        conditional_f: Sanderson and Windmeijer's F for each endogenous regressor: what the
            instruments explain of it beyond the others, under the chosen covariance.
    """

    conditional_f: Mapping[str, float]

    def cautions(self) -> list[str]:
        """A sentence for each regressor that the instruments may identify only weakly."""
        return [
            f"The strength of the instruments for {name} cannot be tested with so few clusters "
            "or rows, so they may be weak."
            if math.isnan(f)
            else f"The instruments are weak for {name}: its conditional F is {f:.3g}, below "
            f"{_WEAK_BELOW}. The estimates may be biased, and their standard errors too small."
            for name, f in self.conditional_f.items()
            if not f >= _WEAK_BELOW
        ]


def ols(
    dependent: pd.Series,
    regressors: pd.DataFrame | pd.Series,
    controls: pd.DataFrame | pd.Series | None = None,
    covariance: Errors = "plain",
) -> Regression:
    """Ordinary least squares on a constant, the controls and the regressors.

    Args:
        dependent: The variable to explain. The others must have its row labels, in any order.
        regressors: A column for each. Booleans count as zero and one.
        controls: Further regressors, such as dummies.
        covariance: "plain", or "robust" for White's with the correction n / (n - k).

    Returns:
        The `coefficients`, `standard_errors`, `covariance` and `residuals`, with an `f_test`.

    Raises:
        DataError: A variable is not a pandas object, or holds something other than numbers.
        EstimationError: The rows do not match, a value is missing or infinite, or a variable is a
            linear combination of others. No row is ever dropped.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> data = pd.DataFrame({"x": [0, 1, 2, 3], "y": [1, 3, 4, 8]})
        >>> cw.ols(data["y"], data["x"]).coefficients.round(2).to_dict()
        {'constant': 0.7, 'x': 2.2}
    """
    return iv.ols(**_variables(dependent, covariance, controls, regressors=regressors))


def two_stage_least_squares(
    dependent: pd.Series,
    endogenous: pd.DataFrame | pd.Series,
    instruments: pd.DataFrame | pd.Series,
    controls: pd.DataFrame | pd.Series | None = None,
    covariance: Errors = "plain",
) -> IVResult:
    """Two-stage least squares, which warns if the instruments are weak.

    The warning, a `UserWarning`, comes when a regressor's conditional F is below 10. Each first
    stage can be strong while the instruments fail to tell the regressors apart; this F sees that.

    Args:
        dependent: The variable to explain. The others must have its row labels, in any order.
        endogenous: The regressors to instrument.
        instruments: The excluded ones: at least one for each endogenous regressor.
        controls: Exogenous regressors. They and a constant enter both stages.
        covariance: "plain", or "robust" for White's with the correction n / (n - k).

    Returns:
        All that `ols` gives, with `first_stages`, `conditional_f`, `cragg_donald`, `wu_hausman`
        and `cautions()`.

    Raises:
        DataError: As for `ols`.
        EstimationError: As for `ols`, or the instruments are too few, repeat each other, or leave
            a coefficient unidentified.

    Example:
        >>> import numpy as np, pandas as pd, cyclework as cw
        >>> z, u, v = map(pd.Series, np.random.default_rng(0).normal(size=(3, 5000)))
        >>> price = (z + u + v).rename("price")
        >>> fit = cw.two_stage_least_squares(-2 * price + u, price, z)
        >>> print(fit.coefficients["price"].round(1), fit.cautions())
        -2.0 []
    """
    blocks = {"endogenous": endogenous, "instruments": instruments}
    variables = _variables(dependent, covariance, controls, **blocks)
    if variables["endogenous"].columns.empty:
        raise EstimationError("There is no endogenous regressor. Give one, or use ols.")
    fit = iv.two_stage_least_squares(**variables)
    try:
        equation = InstrumentedEquation.of(**variables)
        strength = {name: equation.conditional_f(name) for name in fit.first_stages}
    except (EstimationError, np.linalg.LinAlgError):  # the moments' covariance is singular
        strength = dict.fromkeys(fit.first_stages, math.nan)
    result = IVResult(**vars(fit), conditional_f=strength)
    if cautions := result.cautions():
        warnings.warn(" ".join(cautions), stacklevel=2)
    return result


def _variables(dependent: Any, covariance: Any, controls: Any, **blocks: Any) -> dict[str, Any]:
    """An estimator's arguments as floats, in the order of the dependent variable's rows."""
    y = as_series(dependent, "the dependent variable", missing=True, infinite=True)
    if y.name is None:
        y.name = "The dependent variable"
    if isinstance(covariance, Clusters):
        covariance = Clusters(_on_rows(covariance.labels, y.index, "the clusters"))
    elif not isinstance(covariance, str):
        raise EstimationError("Unknown covariance. Choose plain or robust.")
    if controls is not None:
        blocks["controls"] = controls
    tables = {role: _block(block, role, y.index) for role, block in blocks.items()}
    return {"dependent": y, "covariance": covariance, **tables}


def _block(block: Any, role: str, rows: pd.Index) -> pd.DataFrame:
    if isinstance(block, pd.Series):
        block = block.to_frame(role if block.name is None else block.name)
    what = f"`{role}`"
    table = as_frame(block, what, missing=True, infinite=True)
    for name, column in block.items():
        if isinstance(column.dtype, pd.CategoricalDtype) and column.nunique() > 2:
            raise DataError(f"{name} holds categories, not amounts. Use pd.get_dummies on it.")
    return _on_rows(table, rows, what)


def _on_rows(table: Any, rows: pd.Index, what: str) -> Any:
    try:
        order = positions(table.index, rows, what)
    except DataError:
        order = None
    if order is None or len(order) != len(table):
        raise EstimationError(
            "The variables of a regression must share one index. Align them. The rows of "
            f"{what} are not those of the dependent variable, or their labels repeat."
        )
    return table.iloc[order].set_axis(rows)

"""A user's numbers as float64, whatever type they came in.

Masked entries, `pd.NA` and `None` are missing (NaN). Booleans are zero and one. Integers become
floats before any arithmetic, so that none wraps around. Text, dates and complex numbers are
refused, and so is infinity unless the caller admits it.

In every function, `what` names the argument in a message, as in "the data".
"""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from cyclework.errors import DataError


def as_floats(
    values: Any, what: str, *, missing: bool = False, infinite: bool = False
) -> np.ndarray:
    """A new C-ordered array. `missing` admits NaN, and `infinite` admits both infinities."""
    floats = _converted(values, what)
    for admitted, test, fault, remedy in (
        (missing, np.isnan, "a missing value", "Fill it in."),
        (infinite, np.isinf, "an infinite value", "Look for a log of zero or a division by it."),
    ):
        if not admitted and (faulty := test(floats)).any():
            place = _place(values, np.argwhere(faulty)[0])
            raise DataError(f"There is {fault} in {what}{place}. {remedy}")
    return floats


def as_number(value: Any, what: str, *, infinite: bool = False) -> float:
    """One number, which is not missing."""
    number = as_floats(value, what, infinite=infinite)
    if number.ndim:
        raise DataError(f"Give one number as {what}, not an array of shape {number.shape}.")
    return float(number)


def as_count(value: Any, what: str, least: int = 0) -> int:
    """One whole number, such as a horizon."""
    number = as_number(value, what)
    if not number.is_integer() or number < least:
        raise DataError(f"Give a whole number of at least {least} as {what}, not {value}.")
    return int(value)  # not `number`: a seed may have more digits than a float holds


def as_series(
    values: Any, what: str, *, missing: bool = False, infinite: bool = False
) -> pd.Series:
    """A Series of floats, with its labels. A table of one column will do."""
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if not isinstance(values, pd.Series):
        raise DataError(f"Give {what} as one pandas Series, not as {type(values).__name__}.")
    floats = as_floats(values, what, missing=missing, infinite=infinite)
    series = pd.Series(floats, values.index, name=values.name)
    series.attrs = values.attrs
    return series


def as_frame(
    values: Any, what: str, *, missing: bool = False, infinite: bool = False
) -> pd.DataFrame:
    """A DataFrame of floats, with its labels. A Series is a table of one column."""
    if isinstance(values, pd.Series):
        values = values.to_frame()
    if not isinstance(values, pd.DataFrame):
        raise DataError(f"Give {what} as a pandas DataFrame, not as {type(values).__name__}.")
    floats = as_floats(values, what, missing=missing, infinite=infinite)
    frame = pd.DataFrame(floats, values.index, values.columns)
    frame.attrs = values.attrs
    return frame


def require_covariance(matrix: np.ndarray, what: str) -> None:
    """Stop unless a matrix is symmetric and positive semidefinite, in whatever units."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise DataError(f"Give {what} as a square matrix, not with shape {matrix.shape}.")
    variances = np.diag(matrix)
    # A computed variance of zero comes out a rounding error to either side of it.
    rounding = 1e-14 * variances.max(initial=0.0)
    if (variances < -rounding).any():
        raise DataError(
            f"There is a negative variance in {what} ({variances.min():.3g}). Check its diagonal."
        )
    size = np.sqrt(np.where(variances > 0, variances, rounding or 1.0))
    if (np.abs(matrix - matrix.T) > 1e-8 * np.outer(size, size) + rounding).any():
        raise DataError(f"The matrix given as {what} is not symmetric. Fill in both triangles.")
    lifted = (matrix + rounding * np.eye(len(matrix))) / np.outer(size, size)
    if np.linalg.eigvalsh(lifted).min(initial=0.0) < -1e-8:
        raise DataError(
            f"The matrix given as {what} is not positive semidefinite, so it is no covariance. "
            "Check that its correlations lie between -1 and 1 and can hold together."
        )


def _converted(values: Any, what: str) -> np.ndarray:
    if isinstance(values, pd.DataFrame):
        if all(dtype.kind in "biuf" for dtype in values.dtypes):
            return np.array(values.to_numpy(float, na_value=np.nan), order="C")
        columns = [_converted(column, f"{what}, column {name}") for name, column in values.items()]
        return np.column_stack(columns)
    if isinstance(values, pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        if values.dtype.kind in "biuf":
            return np.array(values.to_numpy(float, na_value=np.nan))
        values = values.to_numpy(object)
    if isinstance(values, list | tuple):  # row by row, or numpy would drop the rows' masks
        rows = [_converted(row, what) for row in values]
        if len({row.shape for row in rows}) > 1:
            raise DataError(f"The rows of {what} differ in length. Give a full table.")
        return np.array(rows, float)
    if isinstance(values, np.ma.MaskedArray):
        floats = _converted(values.filled(0), what)
        floats[np.ma.getmaskarray(values)] = np.nan
        return floats
    array = np.asarray(values)
    if array.dtype.kind in "biuf":
        return np.array(array, float, order="C")
    return np.array([_entry(value, what) for value in array.flat], float).reshape(array.shape)


def _entry(value: Any, what: str) -> float:
    if value is None or value is pd.NA or value is np.ma.masked:
        return np.nan
    if isinstance(value, Real | Decimal | np.bool_) and not isinstance(value, np.timedelta64):
        return float(value)
    shown = repr(str(value))[:40] if isinstance(value, str) else f"a {type(value).__name__}"
    raise DataError(
        f"There is {shown} in {what}, where a real number belongs. Convert text with "
        "pd.to_numeric, and categories with pd.get_dummies."
    )


def _place(values: Any, position: np.ndarray) -> str:
    """Where an entry stands, in the user's own labels."""
    if isinstance(values, pd.DataFrame):
        return f", in row {values.index[position[0]]} of column {values.columns[position[1]]}"
    if isinstance(values, pd.Series):
        return f", at {values.index[position[0]]}"
    return f", at position {position.tolist()}" if len(position) else ""

"""A regression's variables side by side, and whether they can identify its coefficients.

No test here depends on a variable's units.
"""

import numpy as np
import pandas as pd

from cyclework.errors import EstimationError
from cyclework.estimate.regression.sandwich import column_sizes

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

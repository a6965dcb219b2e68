"""What the filter and the smoother give a user: arrays, and the same with names and dates."""

from typing import Literal, Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.filtering.arguments import Labels
from cyclework.estimate.filtering.hybrid import Passes
from cyclework.estimate.filtering.kalman import Filtered, Smoothed


class FilterResult(Filtered):
    """What `kalman_filter` returns. Each array has a row per period, oldest first.

    Attributes:
        log_likelihood: Of the data after the presample, given those in it.
        innovations: One-step forecast errors, NaN where the data are missing.
        states: Their expectations given the data up to and including each period.
    """

    _labels: Labels

    @classmethod
    def _of(cls, filtered: Filtered, labels: Labels) -> Self:
        result = cls(*filtered)
        result._labels = labels
        return result

    def to_frame(self, name: Literal["states", "innovations"] = "states") -> pd.DataFrame:
        """One of the arrays, with the data's dates and the model's names."""
        columns = {"states": self._labels.states, "innovations": self._labels.observables}
        return _frame(self, name, self._labels.periods, columns)


class SmootherResult(Smoothed):
    """What `kalman_smoother` returns. Each array has a row per period, oldest first.

    The variances take the parameters as known, and are computed when first asked for.

    Attributes:
        log_likelihood: As `kalman_filter` gives it.
        states: Their expectations given all the data.
        shocks: The same for the shocks. The first period's is already part of `states[0]`.
    """

    _passes: Passes

    @classmethod
    def _of(cls, smoothed: Smoothed, passes: Passes) -> Self:
        result = cls(*smoothed)
        result._passes = passes
        return result

    @property
    def state_covariances(self) -> np.ndarray:
        """A matrix per period. It is infinite for a diffuse state that the data never reveal."""
        return self._passes.smoothed_moments[2]

    @property
    def shock_covariances(self) -> np.ndarray:
        """A matrix per period. The first is NaN if the start is narrower than one shock."""
        return self._passes.smoothed_moments[3]

    @property
    def state_variances(self) -> np.ndarray:
        """The diagonals of `state_covariances`."""
        return self.state_covariances.diagonal(axis1=1, axis2=2).clip(0)

    @property
    def shock_variances(self) -> np.ndarray:
        """The diagonals of `shock_covariances`."""
        return self.shock_covariances.diagonal(axis1=1, axis2=2).clip(0)

    def to_frame(
        self, name: Literal["states", "shocks", "state_variances", "shock_variances"] = "states"
    ) -> pd.DataFrame:
        """One of the arrays, with the data's dates and the model's names."""
        periods, _, states, shocks = self._passes.given.labels
        columns = {"states": states, "state_variances": states}
        return _frame(self, name, periods, columns | {"shocks": shocks, "shock_variances": shocks})


def _frame(
    result: object, name: str, periods: pd.Index | None, columns: dict[str, pd.Index | None]
) -> pd.DataFrame:
    if name not in columns:
        raise DataError(f"There is no table called {name!r}. Choose from {', '.join(columns)}.")
    return pd.DataFrame(getattr(result, name), periods, columns[name])

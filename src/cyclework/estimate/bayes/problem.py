"""A Bayesian estimation stated in full, so that it can be saved and taken up by any job."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
import pydantic

from cyclework.estimate.bayes.settings import Prior


class Problem(pydantic.BaseModel, frozen=True, extra="forbid"):
    """Data, priors and calibration. Each parameter has a prior or a calibrated value.

    Besides the model's own, the parameters are:

    error_<observable>   standard deviation of a measurement error (default 0)
    sd_<shock>, corr_<shock>_<later shock> (default 0)       if `covariance` is "correlations"
    D_<shock>, T_<shock>_<later shock> (default 0)           if "triangular": T D T', with unit
                                                             upper triangular T

    Each innovation is then multiplied by its `shock_scales` entry (default 1). With a
    `break_period`, a covariance parameter that changes is given twice, as <name>_pre and
    <name>_post.
    """

    model_options: dict[str, Any] = {}  # for the study's `build_model`
    calibration: dict[str, float]
    priors: dict[str, Prior]
    start: dict[str, float] = {}  # where the first search begins, if not at the prior's centre
    covariance: Literal["correlations", "triangular"] = "correlations"
    shock_scales: dict[str, float] = {}
    break_period: str | None = None  # the first period of the second regime
    first_period: str
    observations: dict[str, list[float | None]]

    @classmethod
    def on(cls, sample: pd.DataFrame, **fields: Any) -> "Problem":
        """The problem on `sample`: consecutive periods by observables, NaN where missing."""
        periods = sample.index
        if not periods.equals(pd.period_range(periods[0], periods=len(periods))):
            raise ValueError("The sample's periods must be consecutive")
        observations = {
            name: [None if np.isnan(value) else value for value in column]
            for name, column in sample.items()
        }
        return cls(first_period=str(periods[0]), observations=observations, **fields)

    def seeing(self, sample: pd.DataFrame, **changes: Any) -> "Problem":
        """The same problem on another sample, with any other fields changed."""
        return self.on(
            sample, **self.model_dump(exclude={"first_period", "observations"}) | changes
        )

    @property
    def sample(self) -> pd.DataFrame:
        sample = pd.DataFrame(self.observations, dtype=float)
        return sample.set_axis(pd.period_range(pd.Period(self.first_period), periods=len(sample)))

    def vector(self, values: Mapping[str, float]) -> np.ndarray:
        """Values of the estimated parameters, in the priors' order."""
        return np.array([values[name] for name in self.priors], dtype=float)

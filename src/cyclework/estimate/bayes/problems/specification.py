"""The fields of a `Problem`, which are all that its likelihood needs of it."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
import pandas as pd
import pydantic

from cyclework.errors import DataError
from cyclework.estimate.bayes.settings import Prior, UserStated
from cyclework.inputs.dates import When, period_in
from cyclework.inputs.labels import listed, positions, require_unique
from cyclework.inputs.numbers import as_floats, as_number


class Specification(UserStated, pydantic.BaseModel, frozen=True, extra="forbid"):
    """`Problem` describes the fields."""

    model_config = pydantic.ConfigDict(ser_json_inf_nan="constants")

    model_options: dict[str, Any] = {}
    calibration: dict[str, float]
    priors: dict[str, Prior]
    start: dict[str, float] = {}
    covariance: Literal["correlations", "triangular"] = "correlations"
    shock_scales: dict[str, pydantic.FiniteFloat] = {}
    break_period: str | None = None
    scaled_periods: list[str] = []
    decay_until: str | None = None
    presample: pydantic.NonNegativeInt = 0
    diffuse: bool = False
    initial_variance: Annotated[pydantic.FiniteFloat, pydantic.Field(gt=0)] | None = None
    first_period: str
    frequency: str | None = None
    observations: dict[str, list[float | None]]

    @property
    def sample(self) -> pd.DataFrame:
        """The observations, by period."""
        sample = pd.DataFrame(self.observations, dtype=float)
        first = pd.Period(self.first_period, self.frequency)
        return sample.set_axis(pd.period_range(first, periods=len(sample)))

    def period(self, when: When, what: str) -> pd.Period:
        """The period of the sample's calendar in which `when` falls. `what` is for a message."""
        return period_in(when, pd.Period(self.first_period, self.frequency).freq, what)

    @property
    def unusual_periods(self) -> list[pd.Period]:
        """The scaled periods, then those in which the last one's scale decays."""
        stated = sorted(self.period(each, "scaled period") for each in self.scaled_periods)
        if not (stated and self.decay_until):
            return stated
        return [*stated, *pd.period_range(stated[-1] + 1, self.period(self.decay_until, "decay"))]

    def vector(self, values: Mapping[str, float] | pd.Series) -> np.ndarray:
        """Values of the estimated parameters, in the priors' order."""
        if not isinstance(values, Mapping | pd.Series):
            raise DataError(f"Give the values by name: {listed(self.priors)}.")
        positions(list(values.keys()), list(self.priors), "the values", extra=True)
        return as_floats([values[name] for name in self.priors], "the values")

    def describe_sample(self) -> str:
        """The series, dates and start of the filter, in a sentence."""
        periods = self.sample.index
        if periods.empty:
            return "No observations."
        options = {
            f"a presample of {self.presample}": self.presample,
            "a diffuse start": self.diffuse,
            f"a first variance of {self.initial_variance or 0:g}": self.initial_variance,
            f"shocks scaled in {listed(self.scaled_periods)}": self.scaled_periods,
            f"a decay until {self.decay_until}": self.decay_until,
            f"a break in {self.break_period}": self.break_period,
        }
        chosen = "".join(f"; {option}" for option, applies in options.items() if applies)
        return f"Observed: {listed(self.observations)}; {periods[0]} to {periods[-1]}{chosen}."

    @pydantic.field_validator("calibration", "start", "shock_scales", mode="before")
    @classmethod
    def _numbers_by_name(cls, given: Any) -> Any:
        if not isinstance(given, Mapping | pd.Series):
            return given
        try:
            require_unique(list(given.keys()), "its names")
            return {
                name: x if isinstance(x, str) else as_number(x, str(name), infinite=True)
                for name, x in given.items()
            }
        except DataError as error:
            raise ValueError(str(error)) from None

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        for name in self.start.keys() & self.priors.keys():
            lower, upper = self.priors[name].bounds
            if not lower < self.start[name] < upper:
                raise ValueError(
                    f"the start of {name}, {self.start[name]:g}, must lie strictly inside its "
                    f"prior, between {lower:g} and {upper:g}"
                )
        lengths = {len(values) for values in self.observations.values()}
        if len(lengths) > 1:
            raise ValueError("the observations differ in length; write None where one is missing")
        if any(x and math.isinf(x) for values in self.observations.values() for x in values):
            raise ValueError("an observation is infinite")
        if self.presample and lengths and self.presample >= min(lengths):
            raise ValueError(f"a presample of {self.presample} leaves none of the periods")
        try:
            pd.Period(self.first_period, self.frequency)
        except ValueError:
            raise ValueError(f"{self.first_period} is no period; write it like 1984Q1") from None
        if self.diffuse and self.initial_variance:
            raise ValueError("the start is either `diffuse` or of an `initial_variance`; drop one")
        return self

    @pydantic.model_validator(mode="after")
    def _check_scaled_periods(self) -> Self:
        unusual, stated = self.unusual_periods, len(self.scaled_periods)
        if len(set(unusual)) < len(unusual):
            raise ValueError("a scaled period is named twice")
        if self.decay_until and len(unusual) == stated:
            raise ValueError("`decay_until` must come after the last of the `scaled_periods`")
        if unusual and unusual[0] <= pd.Period(self.first_period, self.frequency):
            raise ValueError(
                f"{unusual[0]} cannot be scaled, since the filter starts in {self.first_period}; "
                "scale only later periods"
            )
        return self

"""A Bayesian estimation stated in full, so that it can be saved and taken up by any job."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

import numpy as np
import pandas as pd
import pydantic

from cyclework.dsge.summary import Parts, as_html, as_text
from cyclework.errors import DataError
from cyclework.estimate.bayes.settings import Prior
from cyclework.estimate.bayes.statements import Statement, StatementError
from cyclework.inputs.dates import When, by_period, period_in
from cyclework.inputs.labels import listed, positions, require_unique
from cyclework.inputs.numbers import as_floats, as_frame, as_number
from cyclework.lazy import Lazy

if TYPE_CHECKING:
    from cyclework.dsge.model import Model
    from cyclework.estimate.bayes.evaluation import Evaluation

Values: TypeAlias = Mapping[str, float] | pd.Series | np.ndarray


class Problem(Statement, pydantic.BaseModel, frozen=True, extra="forbid"):
    """Data, priors and calibration. State one with `Problem.on`.

    Each parameter has a prior or a calibrated value. Besides the model's own, there are
    `sd_<shock>`; `corr_<shock>_<later shock>` (default 0); and `error_<observable>`, the standard
    deviation of a measurement error (default 0).

    Args:
        model_options: For a study's `build_model`.
        calibration: The values of the parameters that are not estimated.
        priors: The priors of those that are.
        start: Where the first search for a mode begins, if not at the priors' centre.
        covariance: With "triangular", the shocks' covariance is T D T' for a unit upper triangular
            T, and its parameters are `D_<shock>` and `T_<shock>_<later shock>` (default 0).
        shock_scales: A factor on each innovation (default 1).
        break_period: The first period of a second regime. A covariance parameter that changes is
            given twice, as `<name>_pre` and `<name>_post`.
        presample: How many first periods inform the state but stay out of the likelihood.
        diffuse: Whether unit roots get an exact diffuse start. Otherwise they are refused.
        first_period: That of the observations.
        frequency: Theirs, where `first_period` does not tell it, as for fiscal quarters.
        observations: Each observable's values, with None where one is missing.

    Raises:
        CycleworkError: If a number is not finite, a start lies outside its prior, or the
            presample leaves no data.

    Example:
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL, simulated_sample
        >>> rho = cw.Prior(distribution="beta", mean=0.5, sd=0.2)
        >>> sample = simulated_sample()
        >>> problem = cw.Problem.on(sample, calibration={"sd_e": 1}, priors={"rho": rho})
        >>> low, true = (problem.at(MODEL, {"rho": value}) for value in (0.2, 0.7))
        >>> low.log_likelihood < true.log_likelihood
        True
    """

    model_config = pydantic.ConfigDict(ser_json_inf_nan="constants")
    _written_if_set = ("presample", "diffuse", "frequency")

    model_options: dict[str, Any] = {}
    calibration: dict[str, float]
    priors: dict[str, Prior]
    start: dict[str, float] = {}
    covariance: Literal["correlations", "triangular"] = "correlations"
    shock_scales: dict[str, pydantic.FiniteFloat] = {}
    break_period: str | None = None
    presample: pydantic.NonNegativeInt = 0
    diffuse: bool = False
    first_period: str
    frequency: str | None = None
    observations: dict[str, list[float | None]]

    @classmethod
    def on(cls, sample: pd.DataFrame | pd.Series, **fields: Any) -> "Problem":
        """State the problem on a sample.

        Args:
            sample: Periods by observables, dated by periods, timestamps or text such as "1984Q1",
                in any order. NaN and `pd.NA` are missing values.
            **fields: `calibration`, `priors`, and any other field of `Problem` but the last three.

        Returns:
            The problem.

        Raises:
            CycleworkError: If the rows are not dated, a date repeats or is skipped, or a value is
                infinite or no number; or as `Problem` does.
        """
        try:
            sample = by_period(as_frame(sample, "the sample", missing=True), "the sample")
            require_unique(sample.columns, "the columns of the sample")
            first = sample.index[0]
            if fields.get("break_period") is not None:
                fields["break_period"] = str(period_in(fields["break_period"], first.freq, "break"))
        except DataError as error:
            raise StatementError(str(error)) from None
        if not all(isinstance(name, str) for name in sample):
            raise StatementError("Name each column of the sample as the model's observable.")
        observations = {
            name: [None if np.isnan(value) else value for value in column]
            for name, column in sample.items()
        }
        own: dict[str, Any] = {"first_period": str(first), "observations": observations}
        if _reads_as(str(first)) != first:
            own["frequency"] = first.freqstr
        if both := own.keys() & fields.keys():
            raise StatementError(f"The sample gives {listed(sorted(both))}. Leave it out.")
        return cls(**own, **fields)

    def seeing(self, sample: pd.DataFrame, **changes: Any) -> "Problem":
        """The same problem on another sample, with any other fields changed."""
        kept = self.model_dump(exclude={"first_period", "frequency", "observations"})
        return self.on(sample, **kept | changes)

    def at(self, model: "Model", values: Values | None = None) -> "Evaluation":
        """Evaluate a model on this problem's data, at one point.

        Args:
            model: The model.
            values: The estimated parameters, by name or in the priors' order. Any calibrated
                parameter may be named too, in place of its calibrated value.

        Returns:
            The likelihood, its gradient, decompositions and forecasts there.

        Raises:
            CycleworkError: If the model and the problem do not fit each other, or the model has no
                unique stable solution there.
        """
        # By name, since that module imports this one.
        evaluate: Lazy[..., Evaluation] = Lazy("estimate.bayes.evaluation.evaluate")
        return evaluate(model, self, values)

    @property
    def sample(self) -> pd.DataFrame:
        """The observations, by period."""
        sample = pd.DataFrame(self.observations, dtype=float)
        first = pd.Period(self.first_period, self.frequency)
        return sample.set_axis(pd.period_range(first, periods=len(sample)))

    def period(self, when: When, what: str) -> pd.Period:
        """The period of the sample's calendar in which `when` falls. `what` is for a message."""
        return period_in(when, pd.Period(self.first_period, self.frequency).freq, what)

    def vector(self, values: Mapping[str, float] | pd.Series) -> np.ndarray:
        """Values of the estimated parameters, in the priors' order."""
        if not isinstance(values, Mapping | pd.Series):
            raise DataError(f"Give the values by name: {listed(self.priors)}.")
        positions(list(values.keys()), list(self.priors), "the values", extra=True)
        return as_floats([values[name] for name in self.priors], "the values")

    def __repr__(self) -> str:
        return as_text(self._summary())

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return as_html(self._summary())

    def describe_sample(self) -> str:
        """The series, dates and start of the filter, in a sentence."""
        periods = self.sample.index
        if periods.empty:
            return "No observations."
        options = {
            f"a presample of {self.presample}": self.presample,
            "a diffuse start": self.diffuse,
            f"a break in {self.break_period}": self.break_period,
        }
        chosen = "".join(f"; {option}" for option, applies in options.items() if applies)
        return f"Observed: {listed(self.observations)}; {periods[0]} to {periods[-1]}{chosen}."

    def _summary(self) -> Parts:
        fixed = listed(f"{name} = {value:g}" for name, value in self.calibration.items())
        priors = pd.DataFrame({"prior": {name: x.label for name, x in self.priors.items()}})
        head = ["Estimation problem", self.describe_sample(), f"Calibrated: {fixed or 'nothing'}."]
        return [*head, priors] if self.priors else head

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
        return self


def _reads_as(text: str) -> pd.Period | None:
    try:
        return pd.Period(text)
    except ValueError:
        return None

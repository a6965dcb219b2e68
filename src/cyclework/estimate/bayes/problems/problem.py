"""A Bayesian estimation stated in full, so that it can be saved and taken up by any job."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dsge.model import Model
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.evaluation import Evaluation
from cyclework.estimate.bayes.problems.specification import Specification
from cyclework.estimate.bayes.problems.validation import checked_likelihood
from cyclework.inputs.dates import by_period, period_in
from cyclework.inputs.labels import arranged, is_labelled, listed, require_unique
from cyclework.inputs.numbers import as_frame

Values: TypeAlias = Mapping[str, float] | pd.Series | np.ndarray


class Problem(Summarized, Specification, frozen=True):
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
        scaled_periods: Periods of unusual volatility, such as a pandemic's. In each, the parameter
            `scale_<period>` multiplies every innovation. `scale_<shock>_<period>` does so for one
            shock, and `sd_<shock>_<period>` replaces its size.
        decay_until: Through this period, the scale j periods after the last scaled one is
            `1 + (that scale - 1) * scale_decay**j`.
        presample: How many first periods inform the state but stay out of the likelihood.
        diffuse: Whether unit roots get an exact diffuse start. Otherwise they are refused.
        initial_variance: In place of the stationary start, the first period's variance of each
            observable and each variable that has a lag, as with Dynare's `lik_init=2`.
        first_period: That of the observations.
        frequency: Theirs, where `first_period` does not tell it, as for fiscal quarters.
        observations: Each observable's values, with None where one is missing.

    Attributes:
        sample: The observations as a table. `period(when, what)` finds a date in its calendar.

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
        sample = by_period(as_frame(sample, "the sample", missing=True), "the sample")
        require_unique(sample.columns, "the columns of the sample")
        first = sample.index[0]
        for field, what in (("break_period", "break"), ("decay_until", "decay")):
            if fields.get(field) is not None:
                fields[field] = str(period_in(fields[field], first.freq, what))
        if pd.api.types.is_list_like(scaled := fields.get("scaled_periods", ())):
            dates = (period_in(each, first.freq, "scaled period") for each in scaled)
            fields["scaled_periods"] = list(map(str, sorted(dates)))
        if not all(isinstance(name, str) for name in sample):
            raise DataError("Name each column of the sample as the model's observable.")
        observations = {
            name: [None if np.isnan(value) else value for value in column]
            for name, column in sample.items()
        }
        own: dict[str, Any] = {"first_period": str(first), "observations": observations}
        if _reads_as(str(first)) != first:
            own["frequency"] = first.freqstr
        if both := own.keys() & fields.keys():
            raise DataError(f"The sample gives {listed(sorted(both))}. Leave it out.")
        return cls(**own, **fields)

    def seeing(self, sample: pd.DataFrame, **changes: Any) -> "Problem":
        """The same problem on another sample, with any other fields changed."""
        kept = self.model_dump(exclude={"first_period", "frequency", "observations"})
        return self.on(sample, **kept | changes)

    def at(self, model: Model, values: Values | None = None) -> Evaluation:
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
        given: Values = {} if values is None else values
        by_name = isinstance(given, Mapping) or (
            isinstance(given, pd.Series) and is_labelled(given.index)
        )
        free = [name for name in self.calibration if by_name and name in given]
        names = [*self.priors, *free]
        point = arranged(given, "the values", names)
        if point.shape != (len(names),):
            raise DataError(f"Give one value for each of: {', '.join(names)}.")
        return Evaluation(checked_likelihood(model, self, free), pd.Series(point, names))

    __str__ = Summarized.__repr__

    def _summary(self) -> Parts:
        fixed = listed(f"{name} = {value:g}" for name, value in self.calibration.items())
        priors = pd.DataFrame({"prior": {name: x.label for name, x in self.priors.items()}})
        head = ["Estimation problem", self.describe_sample(), f"Calibrated: {fixed or 'nothing'}."]
        return [*head, priors] if self.priors else head


def _reads_as(text: str) -> pd.Period | None:
    try:
        return pd.Period(text)
    except ValueError:
        return None

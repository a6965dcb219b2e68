"""A model on a problem's data at one point: its likelihood, its history and its forecasts."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.errors import DataError, ModelError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.paths import (
    after_diffuse_start,
    forecast_table,
    paths_by_cause,
)
from cyclework.estimate.bayes.problems.priors import log_prior
from cyclework.inputs.dates import When
from cyclework.measure.recessions import INITIAL, TOTAL

if TYPE_CHECKING:
    from matplotlib.figure import Figure  # slow to import, so only the plots load it

Regime = Literal["pre", "post"]


class Evaluation(Summarized):
    """A model on a problem's data at one point, as `Problem.at` and `Estimate.at_mode` give it.

    Results carry the model's names and the sample's dates, and take the parameters as known.

    Attributes:
        values: The parameters by name: those with a prior, then any that override a calibration.
        problem: The data, priors and calibration.

    Raises:
        CycleworkError: If the model has no unique stable solution or no likelihood there, and
            from a method if a name or date is unknown.

    Example:
        >>> from cyclework.examples.autoregression import MODEL, simulated_problem
        >>> point = simulated_problem().at(MODEL, {"rho": 0.7})
        >>> list(point.gradient.index), list(point.historical_decomposition("x"))
        (['rho'], ['e', 'initial'])
        >>> point.forecast(horizon=2)["sd"].round(2).tolist()
        [1.0, 1.22]
    """

    def __init__(self, likelihood: ModelLikelihood, values: pd.Series) -> None:
        self._likelihood, self._point = likelihood, values.to_numpy(float, copy=True)
        self.values = values
        self.problem = likelihood.problem
        self._log_likelihood = float(likelihood.value(self._point))
        self._solved = likelihood.solve(self._point)

    @property
    def log_likelihood(self) -> float:
        """Of the data after the presample, with all constants."""
        return self._log_likelihood

    @cached_property
    def gradient(self) -> pd.Series:
        """The derivative of the log-likelihood in each of `values`."""
        slopes = self._likelihood.value_and_gradient(self._point)[1]
        return pd.Series(slopes, self.values.index, name="gradient")

    @cached_property
    def log_prior(self) -> float:
        """The log of the priors' joint density, which is minus infinity outside their bounds."""
        priors = self.problem.priors.items()
        return float(sum(log_prior(prior, self.values[name]) for name, prior in priors))

    @property
    def solution(self) -> Solution:
        """The model solved here. Its methods take `shock_covariance()` as their `shocks`."""
        return self._solved.solution

    def shock_covariance(self, regime: Regime = "post") -> pd.DataFrame:
        """That of the innovations. With a break, `regime` chooses the side."""
        names = self.solution.structure.exogenous
        return pd.DataFrame(self._solved.covariance(regime_position(regime)), names, names)

    def smoothed(self, variables: Sequence[str] | None = None) -> pd.DataFrame:
        """Deviations of variables or observables from their steady state, given all the data."""
        rules = self.solution.decision_rules(variables)
        paths = self._likelihood.smooth(self._solved).states @ rules.to_numpy().T
        self._require_revealed(rules)
        return pd.DataFrame(paths, self._likelihood.periods, rules.index)

    def smoothed_shocks(self) -> pd.DataFrame:
        """Each period's innovations, given all the data."""
        shocks = self._likelihood.smooth(self._solved).shocks
        return pd.DataFrame(shocks, self._likelihood.periods, self.solution.structure.exogenous)

    def historical_decomposition(self, variable: str, since: When | None = None) -> pd.DataFrame:
        """A smoothed deviation from the steady state, split by shock. The columns sum to it.

        A shock's column is the effect of its innovations after `since`, by default the first
        period. Column `initial` is what the state in that period alone would have brought about.
        """
        periods, shocks = self._likelihood.periods, self.solution.structure.exogenous
        if not isinstance(variable, str):
            raise DataError("A decomposition is of one series. Give its name.")
        if taken := {INITIAL, TOTAL} & set(shocks):
            raise ModelError(f"`{taken.pop()}` is a part of a decomposition. Rename that shock.")
        first = periods[0] if since is None else self.problem.period(since, "start")
        if first not in periods:
            raise DataError(f"Start within the sample, {periods[0]} to {periods[-1]}, not {first}.")
        self._require_revealed(self.solution.decision_rules([variable]))
        rows, series = (
            slice(periods.get_loc(first), None),
            Loadings(self.solution.loadings(variable)[0]),
        )
        parts = paths_by_cause(self._solved, self._likelihood.smooth(self._solved), series, rows)
        return pd.DataFrame(parts, periods[rows]).drop(columns=TOTAL)

    def forecast(self, horizon: int) -> pd.DataFrame:
        """The sample's series over the next `horizon` periods, in the units of the data.

        It is indexed by variable and period, with columns forecast (the mean), sd, and low and
        high, a 90% band for future shocks, measurement errors and doubt about today's state.
        """
        return forecast_table(self._likelihood, [self._solved], horizon)

    def plot_decomposition(self, variable: str, since: When | None = None) -> "Figure":
        """`historical_decomposition` as stacked bars, with their sum as a line."""
        from cyclework import plots

        parts = self.historical_decomposition(variable, since)
        return plots.decomposition(parts, variable, "At the given parameters.")

    def plot_forecast(self, horizon: int) -> "Figure":
        """`forecast` after the last of the data, with a panel for each series."""
        from cyclework import plots

        note = "The band takes the parameters as known."
        return plots.forecasts(self.forecast(horizon), self.problem.sample, note)

    def _summary(self) -> Parts:
        title = f"The {self._likelihood.model.name} model: log-likelihood {self.log_likelihood:.4f}"
        table = [self.values.to_frame("value")] if len(self.values) else []
        return [title, self.problem.describe_sample(), *table]

    def _require_revealed(self, rules: pd.DataFrame) -> None:
        if self.problem.diffuse:
            after_diffuse_start(self._solved, self._likelihood.data, rules)


def regime_position(regime: Regime) -> int:
    if regime not in ("pre", "post"):
        raise DataError(f'The regime is "pre" or "post" the break, not {regime!r}.')
    return 0 if regime == "pre" else -1

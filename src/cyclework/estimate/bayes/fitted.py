"""An estimate with its model: what every Bayesian study reads its results from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dsge.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.aggregates import Dynamics
from cyclework.estimate.bayes.decompositions import recession_parts
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.filtering.kalman import Smoothed

_LAWS = 100  # draws that the comparison needs


@dataclass(frozen=True)
class Fitted:
    """The model solved at the mode, and at `count` draws spread evenly over the chains."""

    build_model: Callable[..., Model]  # takes the problem's `model_options`
    estimate: Estimate
    count: int

    @property
    def problem(self) -> Problem:
        return self.estimate.problem

    @cached_property
    def likelihood(self) -> ModelLikelihood:
        return ModelLikelihood(self.build_model(**self.problem.model_options), self.problem)

    @cached_property
    def at_mode(self) -> SolvedModel:
        return self.likelihood.economy(self.estimate.mode)

    @cached_property
    def draws(self) -> list[SolvedModel]:
        return [self.likelihood.economy(x) for x in self.estimate.thinned(self.count)]

    @cached_property
    def histories(self) -> list[tuple[SolvedModel, Smoothed]]:
        return [(economy, self.likelihood.smooth(economy)) for economy in self.draws]

    @property
    def span(self) -> str:
        return f"{self.likelihood.periods[0]}-{self.likelihood.periods[-1]}"

    @property
    def sides(self) -> list[slice]:
        """The dates before the break, and those from it on."""
        periods = self.likelihood.periods
        first = self.problem.period(str(self.problem.break_period), "break")
        return [slice(periods[0], first - 1), slice(first, periods[-1])]

    def observing(self, sample: pd.DataFrame) -> Self:
        """The same draws with other series, to simulate what the estimation did not see."""
        return replace(self, estimate=replace(self.estimate, problem=self.problem.seeing(sample)))

    def laws(self, series: Callable[[Solution], Loadings], regime: int = 0) -> list[Dynamics]:
        """For `Aggregates`: `series` gives output, final sales and any stocks."""
        draws = self.draws[:: max(1, len(self.draws) // _LAWS)]
        return [Dynamics.of(each, regime, *series(each.solution)) for each in draws]

    def recessions(
        self, output: Callable[[Solution], Loadings], causes: Mapping[str, str] | None = None
    ) -> pd.DataFrame:
        """`recession_parts` at each draw, indexed by draw and recession."""
        sample = self.problem.sample
        parts = {
            draw: recession_parts(economy, smoothed, output(economy.solution), sample, causes)
            for draw, (economy, smoothed) in enumerate(self.histories)
        }
        return pd.concat(parts, names=["draw"])

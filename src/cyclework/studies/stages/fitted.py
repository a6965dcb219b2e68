"""An estimate with its model solved at the mode and at posterior draws."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.filtering.kalman import Smoothed
from cyclework.exhibits.tables import format_cell, format_interval
from cyclework.studies.stages.problems import likelihood_of

BAND = (0.05, 0.95)


@dataclass(frozen=True)
class Fitted:
    estimate: Estimate
    count: int  # of draws

    @cached_property
    def likelihood(self) -> ModelLikelihood:
        return likelihood_of(self.estimate.problem)

    @cached_property
    def at_mode(self) -> SolvedModel:
        return self.likelihood.economy(self.estimate.mode)

    @cached_property
    def draws(self) -> list[SolvedModel]:
        return [self.likelihood.economy(x) for x in self.estimate.thinned(self.count)]

    @cached_property
    def histories(self) -> list[tuple[SolvedModel, Smoothed]]:
        return [(economy, self.likelihood.smooth(economy)) for economy in self.draws]


def summary(draws: object, index: pd.Index) -> pd.DataFrame:
    """The median and 90% band over the first axis. The other axes, flattened, follow `index`."""
    quantiles = np.quantile(np.asarray(draws), [0.5, *BAND], axis=0).reshape(3, -1)
    return pd.DataFrame(quantiles.T, index, ["median", "low", "high"])


def with_bands(rows: pd.DataFrame, digits: int) -> pd.Series:
    """A `summary` as it is printed."""
    cells = [
        f"{format_cell(median, digits)} {format_interval(low, high, digits)}"
        for median, low, high in rows[["median", "low", "high"]].to_numpy()
    ]
    return pd.Series(cells, rows.index, dtype=object)

"""How much of GDP's volatility comes from single industries: section III.B."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.classical.factors import FactorFit, factor_maxima, fit_factor
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.estimate.detrending import detrended_growth, periods_holding
from cyclework.studies.sectors.model.equations import CalibratedModel
from cyclework.studies.sectors.model.filter import FilterName, GrowthModel
from cyclework.studies.sectors.settings import Specification

FEWEST_PERIODS = 8

Solver = Callable[[CalibratedModel], GrowthModel]


@dataclass(frozen=True, eq=False)
class Importance:
    """The recovered shocks, and what one common factor leaves of them."""

    model: GrowthModel
    filter: FilterName
    near_singular: bool
    shocks: pd.DataFrame
    """Periods after the burn-in, by industries."""
    states: np.ndarray
    """The filter's, in the period before the first of `shocks` and then in each of them."""
    left_out: tuple[int, ...] = ()

    @cached_property
    def gdp_growth(self) -> pd.Series:
        return pd.Series(self.states[1:] @ self.model.gdp, self.shocks.index)

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The shocks that statistics rest on."""
        return self.shocks[~self.shocks.index.isin(self.left_out)]

    @cached_property
    def factor(self) -> FactorFit:
        """The maximum that the textbook start leads to, which may not be the highest."""
        return fit_factor(self.counted.to_numpy())

    @cached_property
    def maxima(self) -> list[FactorFit]:
        return factor_maxima(self.counted.to_numpy())

    @property
    def highest(self) -> FactorFit:
        return max(self.maxima, key=lambda fit: fit.log_likelihood)

    @property
    def r2(self) -> float:
        return self.r2_at(self.factor)

    @property
    def mean_correlation(self) -> float:
        """Equation 18, over N². As in the printed tables it counts the diagonal, adding 1/N."""
        return float(np.corrcoef(self.counted.to_numpy(), rowvar=False).mean())

    @property
    def is_short(self) -> bool:
        """Whether the shocks' covariance is singular for want of periods."""
        return len(self.counted) <= self.shocks.shape[1]

    def r2_at(self, fit: FactorFit) -> float:
        """Equation 17."""
        weights = self.model.gdp_weights
        sectoral = np.diag(weights) @ fit.own_variances
        return float(sectoral / (sectoral + fit.loadings @ weights @ fit.loadings))

    def summary(self) -> dict[str, object]:
        """The columns that every table of results has."""
        return {
            "r2": self.r2,
            "mean_correlation": self.mean_correlation,
            "filter": self.filter,
            "near_singular": self.near_singular,
            "smallest_eigenvalue": self.model.smallest_eigenvalue,
            "largest_root": self.model.largest_root,
            "factor_at_bound": self.factor.at_bound,
            "periods": len(self.counted),
            "smallest_capital_loading": self.model.smallest_capital_loading,
        }


def importance(economy: Economy, specification: Specification) -> Importance:
    """Solve the model, and filter the economy's output through it."""
    return importance_with(GrowthModel.solve, economy, specification)


def importance_with(solve: Solver, economy: Economy, specification: Specification) -> Importance:
    years, settings = specification.years_per_period, specification.filter
    burn_in = math.ceil(settings.burn_in / years)
    left_out = periods_holding(specification.left_out, economy.output, years)
    kept = len(economy.output.index[years::years][burn_in:].difference(left_out))
    if kept < FEWEST_PERIODS:
        raise DataError(
            f"The sample leaves {kept} periods of shocks after the burn-in, and at least "
            f"{FEWEST_PERIODS} are needed. Lengthen it under `sectors.output`."
        )
    growth = detrended_growth(
        economy.output, years, specification.detrending, specification.left_out
    )
    model = solve(calibration(economy, specification))
    method, states = model.recover(
        growth.to_numpy(), settings.singular_below, settings.capital_loading_below
    )
    shocks = pd.DataFrame(states[:, -growth.shape[1] :], growth.index, growth.columns)
    return Importance(
        model,
        method,
        model.smallest_eigenvalue < settings.singular_below,
        shocks.iloc[burn_in:],
        np.vstack([np.zeros_like(states[0]), states])[burn_in:],  # both filters start on trend
        tuple(left_out),
    )


def run_on(extended: Economy, specification: Specification, last_year: int) -> Importance:
    """Shocks to the end of `extended`, with the trends and the factor of the years to `last_year`.

    Both filters look only backward, so the shocks up to that year stay what they were.
    """
    later = [int(year) for year in extended.output.index if year > last_year]
    return importance(extended, specification.changed(left_out=[*specification.left_out, *later]))

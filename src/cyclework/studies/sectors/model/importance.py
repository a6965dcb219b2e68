"""How much of GDP's volatility comes from single industries: section III.B."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.classical.factors import FactorFit, factor_maxima, fit_factor
from cyclework.studies.sectors.model.calibration import calibration
from cyclework.studies.sectors.model.filter import GrowthModel, Method
from cyclework.studies.sectors.model.growth import detrended_growth, periods_holding
from cyclework.studies.sectors.model.settings import Specification
from cyclework.studies.sectors.network.economy import Economy

FEWEST_PERIODS = 8


@dataclass(frozen=True, eq=False)
class Importance:
    """The recovered shocks, and what one common factor leaves of them."""

    model: GrowthModel
    filter: Method
    near_singular: bool
    shocks: pd.DataFrame
    """Periods after the burn-in, by industries."""
    gdp_growth: pd.Series
    left_out: tuple[int, ...] = ()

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
        return mean_correlation(self.counted.to_numpy())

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
        }


def importance(economy: Economy, specification: Specification) -> Importance:
    """Solve the model, and filter the economy's output through it."""
    years, settings = specification.years_per_period, specification.filter
    burn_in = math.ceil(settings.burn_in / years)
    if (kept := periods_kept(economy, specification)) < FEWEST_PERIODS:
        raise DataError(
            f"The sample leaves {kept} periods of shocks after the burn-in, and at least "
            f"{FEWEST_PERIODS} are needed. Lengthen it under `sectors.output`."
        )
    growth = detrended_growth(
        economy.output, years, specification.detrending, specification.left_out
    )
    model = GrowthModel.solve(calibration(economy, specification))
    method, shocks, gdp_growth = model.recover(growth.to_numpy(), settings.singular_below)
    return Importance(
        model,
        method,
        model.smallest_eigenvalue < settings.singular_below,
        pd.DataFrame(shocks, growth.index, growth.columns).iloc[burn_in:],
        pd.Series(gdp_growth, growth.index).iloc[burn_in:],
        tuple(periods_holding(specification.left_out, economy.output, years)),
    )


def periods_kept(economy: Economy, specification: Specification) -> int:
    years = specification.years_per_period
    ends = economy.output.index[years::years][math.ceil(specification.filter.burn_in / years) :]
    return len(ends.difference(periods_holding(specification.left_out, economy.output, years)))


def mean_correlation(shocks: np.ndarray) -> float:
    """Equation 18, over N². As in the printed tables it counts the diagonal, which adds 1/N."""
    return float(np.corrcoef(shocks, rowvar=False).mean())

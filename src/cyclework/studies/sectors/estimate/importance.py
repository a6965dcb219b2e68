"""How much of GDP's volatility comes from single industries: section III, on detrended growth."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import DataError
from cyclework.estimate.classical.factors import FactorFit, factor_maxima, fit_factor
from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.model.equations import CalibratedModel
from cyclework.studies.sectors.model.filter import FilterName, GrowthModel
from cyclework.studies.sectors.settings import Detrending, Specification

FEWEST_PERIODS = 8
ONE_INDUSTRY_BELOW = 0.05  # the part of an industry's variance that the factor leaves to it

Solver = Callable[[CalibratedModel], GrowthModel]


def detrended_growth(
    output: pd.DataFrame, years: int, settings: Detrending, left_out: Collection[int] = ()
) -> pd.DataFrame:
    """Log changes over periods of `years`, labelled by their last year.

    The years `left_out` stay, since the filter needs them, but do not move the trend.
    """
    logs = np.log(output)
    if settings.method == "hp":
        annual = logs.set_axis(pd.PeriodIndex(logs.index.astype(str), freq="Y"))
        cycles = annual.apply(hp_cycle_around, args=(settings.hp_smoothing, left_out))
        logs = cycles.set_axis(logs.index)
    growth = logs.iloc[::years].diff().iloc[1:]
    if settings.method in ("none", "hp"):
        return growth
    counted = blanked(growth, periods_holding(left_out, output, years))
    if settings.method == "break":
        return growth - counted.groupby(growth.index > settings.break_year).transform("mean")
    if settings.method == "censored":
        share = settings.censored_share
        bounds = np.nanquantile(counted, [share, 1 - share])
        growth, counted = growth.clip(*bounds), counted.clip(*bounds)
    return growth - counted.mean()


def measured_growth(
    gdp: pd.DataFrame, years: pd.Index, model: Specification, left_out: Collection[int]
) -> pd.DataFrame:
    """Percent growth of GDP, `actual` and `less_trend`, in the periods of output over `years`.

    The trend is found as the industries' is, but nothing is censored. Unpublished years are NaN.
    """
    step, trend = model.years_per_period, model.detrending
    if trend.method == "censored":
        trend = trend.model_copy(update={"method": "linear"})
    levels = gdp.reindex(years)
    less_trend = detrended_growth(levels.dropna(), step, trend, left_out)
    actual = np.log(levels).iloc[::step].diff().iloc[1:]
    return 100 * pd.DataFrame({"actual": actual["gdp"], "less_trend": less_trend["gdp"]})


def periods_holding(chosen: Collection[int], output: pd.DataFrame, years: int) -> list[int]:
    """The last years of those periods of growth that take in any of the `chosen` years."""
    return [end for end in output.index[years::years] if any(0 <= end - y < years for y in chosen)]


def is_one_industry(fit: FactorFit) -> bool:
    """Whether the factor is in effect one industry's shock, and so nothing that all share."""
    return fit.at_bound or bool((fit.uniquenesses < ONE_INDUSTRY_BELOW).sum() == 1)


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
    chosen: FactorFit | None = None
    searched: list[FactorFit] | None = None  # the `maxima`, if they are known

    @cached_property
    def gdp_growth(self) -> pd.Series:
        return pd.Series(self.states[1:] @ self.model.gdp, self.shocks.index)

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The shocks that statistics rest on."""
        return self.shocks[~self.shocks.index.isin(self.left_out)]

    @cached_property
    def factor(self) -> FactorFit:
        """Unless one is `chosen`, the textbook start's maximum, which may not be the highest."""
        return self.chosen or fit_factor(self.counted.to_numpy())

    @cached_property
    def maxima(self) -> list[FactorFit]:
        return self.searched or factor_maxima(self.counted.to_numpy())

    @property
    def highest(self) -> FactorFit:
        return max(self.maxima, key=lambda fit: fit.log_likelihood)

    @property
    def shared_factor(self) -> FactorFit | None:
        """The highest maximum at which the factor is not one industry's shock, if there is one."""
        shared = (fit for fit in self.maxima if not is_one_industry(fit))
        return max(shared, key=lambda fit: fit.log_likelihood, default=None)

    def at_shared_factor(self) -> "Importance":
        return replace(self, chosen=self.shared_factor, searched=self.maxima)

    @property
    def closest_industry(self) -> str:
        """The one whose shocks the factor explains best."""
        return self.shocks.columns[self.factor.uniquenesses.argmin()]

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
            "factor_is_one_industry": is_one_industry(self.factor),
        }


def importance(
    economy: Economy, specification: Specification, solve: Solver = GrowthModel.solve
) -> Importance:
    """Solve the model, and filter the economy's output through it."""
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
    method: FilterName
    if economy.observed == "productivity":  # its growth is the shocks
        method, states = "none", simulate(model.space, growth.to_numpy())
    else:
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

"""The two papers' ways to set up the same model, and the trend that each takes out.

A method's name is a citation and must mean the same to everyone, so the values of the later
paper stand here and not in the config. Those of the earlier one are the study's own calibration.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.settings import checked
from cyclework.studies.accounting.estimate.parameters import Prototype, periods_a_year
from cyclework.studies.accounting.settings import (
    AnnualCalibration,
    MethodName,
    ModelVariant,
    TrendGrowth,
)

BGG_ELASTICITY = 0.25  # of the price of capital to the investment rate

_NEAREST = 1 / 8  # that an anchor may lie to the sample's middle, as a share of its length
_WIDEST_GAP = 0.015  # a year, between an anchored slope and that of least squares
_FASTEST = 0.2  # a year
_UNSET = TrendGrowth(population=None, technology=None)


@dataclass(frozen=True)
class Method:
    paper: str
    calibration: Mapping[str, float]  # changes to `accounting.calibration`
    elasticity: float  # of the price of capital, which sets the adjustment cost; 0 keeps that
    anchor: str | None  # of the trend; None is least squares
    population_from_ends: bool  # its growth; otherwise by least squares
    mean_hours: float | None  # in its US sample; None is the config's
    strict: bool  # government in logs and the model linearised at the means, wherever they can be


METHODS: dict[MethodName, Method] = {
    "ckm2007": Method(
        paper="Chari, Kehoe and McGrattan (2007)",
        calibration={},
        elasticity=0.0,
        anchor=None,
        population_from_ends=False,
        mean_hours=None,
        strict=False,
    ),
    "bckm2016": Method(
        paper="Brinca, Chari, Kehoe and McGrattan (2016)",
        calibration={"beta": 0.975, "delta": 0.05, "psi": 2.5, "theta": 1 / 3},
        elasticity=BGG_ELASTICITY,
        anchor="2008Q1",
        population_from_ends=True,
        mean_hours=0.243,
        strict=True,
    ),
}


class Trend(NamedTuple):
    """Yearly growth, with the `anchor` that it passes through or why that was `refused`."""

    growth: float
    anchor: pd.Period | None = None
    refused: str = ""


class Setup(NamedTuple):
    """What a method makes of a sample. A rate of `growth` that is None is left to least squares."""

    calibration: AnnualCalibration
    variant: ModelVariant
    growth: TrendGrowth
    trend: Trend

    @classmethod
    def of(
        cls,
        method: Method,
        sample: pd.DataFrame,
        calibration: AnnualCalibration,
        variant: ModelVariant,
        given: TrendGrowth = _UNSET,
        left_out: Collection[str] = (),
    ) -> Self:
        """The periods `left_out` have no part in the trend. Rates that are `given` are kept."""
        calibration = checked(AnnualCalibration, {**calibration.model_dump(), **method.calibration})
        population, technology, trend = given.population, given.technology, None
        if population is None and method.population_from_ends:
            population = growth_between_ends(sample["population"])
        if technology is None and (method.anchor or sample.index.astype(str).isin(left_out).any()):
            anchor = pd.Period(method.anchor).asfreq(sample.index.freq) if method.anchor else None
            trend = fitted_trend(sample["output"], anchor, left_out)
            technology = trend.growth
        growth = _measured_growth(population, technology)
        economy = Prototype.of(sample, calibration, variant, growth)
        if method.elasticity:
            cost = _cost_with_elasticity(economy, method.elasticity)
            variant = variant.model_copy(update={"adjustment_cost": cost})
        return cls(calibration, variant, growth, trend or Trend(economy.technology_growth))


def fitted_trend(
    output: pd.Series, anchor: pd.Period | None, left_out: Collection[str] = ()
) -> Trend:
    """The trend through `anchor`, or that of least squares if there is none or it is unsafe.

    The anchored slope is the anchor's gap from mean log output over its distance from the
    sample's middle. Near the middle, the state of the cycle at the anchor decides it.
    """
    times, logs = _kept(output, left_out)
    fitted = _yearly(np.polyfit(times, logs, 1)[0], output)
    if anchor is None:
        return Trend(fitted)
    if anchor not in output.index:
        return Trend(fitted, refused=f"{anchor} is outside the sample")
    if str(anchor) in left_out:
        return Trend(fitted, refused=f"{anchor} is among the periods left out")
    if abs(output.index.get_loc(anchor) - times.mean()) < _NEAREST * len(output):
        return Trend(fitted, refused=f"{anchor} is too near the sample's middle to fix a slope")
    growth = anchored_growth(output, anchor, left_out)
    if abs(growth - fitted) > _WIDEST_GAP:
        why = f"a trend through {anchor} would grow by {growth:z.1%} a year, far from the data"
        return Trend(fitted, refused=why)
    return Trend(growth, anchor)


def anchored_growth(output: pd.Series, anchor: pd.Period, left_out: Collection[str] = ()) -> float:
    """The yearly slope through `anchor` at which detrended log output has a mean of zero.

    The authors' program counts the anchor one quarter late, and so does this in quarterly data.
    """
    times, logs = _kept(output, left_out)
    distance = output.index.get_loc(anchor) + (periods_a_year(output) == 4) - times.mean()
    return _yearly((np.log(output[anchor]) - logs.mean()) / distance, output)


def growth_between_ends(series: pd.Series) -> float:
    return _yearly(np.log(series.iloc[-1] / series.iloc[0]) / (len(series) - 1), series)


def _measured_growth(population: float | None, technology: float | None) -> TrendGrowth:
    for name, rate in (("Population", population), ("Output per person", technology)):
        if rate is not None and not abs(rate) < _FASTEST:
            raise DataError(
                f"{name} grows by {rate:.0%} a year, which is no trend that the model can have. "
                "Check that the series are real, and keep one unit throughout."
            )
    return TrendGrowth(population=population, technology=technology)


def _cost_with_elasticity(economy: Prototype, elasticity: float) -> float:
    """a = elasticity / (gn + gz + δ), in the units of `ModelVariant.adjustment_cost`."""
    rates = economy.rates
    investment_rate = rates["gn"] + rates["gz"] + rates["delta"]
    if investment_rate <= 0:
        raise DataError(
            "The economy shrinks faster than its capital wears out, so it has no steady state "
            "with investment. Choose another sample, or set the option `growth`."
        )
    return elasticity / investment_rate / economy.periods_a_year


def _kept(series: pd.Series, left_out: Collection[str]) -> tuple[np.ndarray, np.ndarray]:
    times = np.flatnonzero(~series.index.astype(str).isin(left_out))
    return times, np.log(series.to_numpy(dtype=float))[times]


def _yearly(slope: float, series: pd.Series) -> float:
    return float(np.expm1(slope * periods_a_year(series)))

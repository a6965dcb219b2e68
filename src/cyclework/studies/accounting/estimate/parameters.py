"""What a set of accounts rests on: the fixed parameters, and the process of the wedges."""

from collections.abc import Collection
from typing import Literal, Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.spans import require_positive, require_unbroken
from cyclework.measure.trends import trend_growth, without_growth
from cyclework.settings import Section
from cyclework.studies.accounting import settings
from cyclework.studies.accounting.model.linear import LinearModel
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

# The entries of a process by name, such as "p.labor.efficiency": the means, P, and Q's lower half.
ENTRIES = (
    *(f"mean.{wedge}" for wedge in WEDGES),
    *(f"p.{row}.{column}" for row in WEDGES for column in WEDGES),
    *(f"q.{WEDGES[i]}.{WEDGES[j]}" for i, j in zip(*np.tril_indices(4), strict=True)),
)
_SAME_OPTIMUM = 0.01  # in the objective


class Prototype(Section):
    """The prototype economy's parameters that are not estimated. Rates in the fields are annual."""

    calibration: settings.AnnualCalibration
    variant: settings.ModelVariant
    periods_a_year: Literal[1, 4]
    population_growth: float
    technology_growth: float
    government_shift: float = 0.0  # added to detrended spending before its log is taken

    @classmethod
    def of(
        cls,
        sample: pd.DataFrame,
        calibration: settings.AnnualCalibration,
        variant: settings.ModelVariant,
        growth: settings.TrendGrowth,
    ) -> Self:
        """The economy of a sample, whose own trends give the growth rates that are not set."""

        def annual(given: float | None, column: str) -> float:
            return yearly_growth(_column(sample, column)) if given is None else given

        economy = cls(
            calibration=calibration,
            variant=variant,
            periods_a_year=periods_a_year(sample),
            population_growth=annual(growth.population, "population"),
            technology_growth=annual(growth.technology, "output"),
        )
        if variant.government_wedge == "log":
            return economy
        # Beside a shift this large, the log is all but linear in spending.
        output = without_growth(_column(sample, "output"), economy.rates["gz"])
        return economy.model_copy(update={"government_shift": float(output.mean())})

    @property
    def rates(self) -> dict[str, float]:
        """The model's parameters, per period and under the paper's symbols."""
        fixed, variant, years = self.calibration, self.variant, 1 / self.periods_a_year
        return {
            "gn": (1 + self.population_growth) ** years - 1,
            "gz": (1 + self.technology_growth) ** years - 1,
            "beta": fixed.beta**years,
            "delta": 1 - (1 - fixed.delta) ** years,
            "psi": fixed.psi,
            "sigma": fixed.sigma,
            "theta": fixed.theta,
            "a": variant.adjustment_cost / years,
            "nu": 1.0 if variant.variable_utilization else 1 - fixed.theta,
            "on_return": float(variant.investment_wedge == "gross_return"),
            "shift": self.government_shift,
        }

    @property
    def linear(self) -> LinearModel:
        return LinearModel(self.rates)

    @property
    def blocks(self) -> tuple[slice, ...]:
        """The groups of wedges that may move together. P and Q are zero outside them."""
        return (slice(0, 3), slice(3, 4)) if self.variant.independent_government else (slice(0, 4),)

    @property
    def free_entries(self) -> list[str]:
        """The `ENTRIES` that are estimated."""
        groups = [set(WEDGES[block]) for block in self.blocks]
        return [name for name in ENTRIES if any(set(name.split(".")[1:]) <= g for g in groups)]

    def detrended(self, sample: pd.DataFrame) -> pd.DataFrame:
        """The four observed series, with the trend taken out of all but hours."""
        if periods_a_year(sample) != self.periods_a_year:
            raise DataError(
                f"The parameters are for {self.periods_a_year} periods a year and the sample is "
                "not. Estimate on a sample of the same frequency."
            )
        growth = dict.fromkeys(OBSERVED, self.rates["gz"]) | {"hours": 0.0}
        columns = {name: _column(sample, name, logged=name != "government") for name in OBSERVED}
        data = pd.DataFrame({name: without_growth(columns[name], growth[name]) for name in columns})
        require_positive(
            data["government"] + self.government_shift,
            "Give it in the units of output."
            if self.government_shift
            else "The model takes its logarithm: set the variant's `government_wedge` to `level`.",
        )
        require_positive(
            (1 - data["hours"]).rename("Leisure (1 − hours)"),
            "Give hours as a share of a person's available time, such as 0.25.",
        )
        require_positive(
            (data["output"] - data["investment"] - data["government"]).rename("Consumption"),
            "Give output, investment and government in the same units.",
        )
        return data

    def observed(self, sample: pd.DataFrame) -> np.ndarray:
        """The logs of `detrended`, a row a period."""
        return self.logs(self.detrended(sample))

    def logs(self, detrended: pd.DataFrame) -> np.ndarray:
        return np.ascontiguousarray(np.log(detrended.to_numpy() + self.shifts))

    @property
    def shifts(self) -> np.ndarray:
        """What is added to each observed series before its log is taken."""
        return np.array([0.0, 0.0, 0.0, self.government_shift])


class Process(Section):
    """s' = (I − P) mean + P s + Q ε', with s = (log z, τ_l, τ_x, log g) and ε standard normal."""

    mean: settings.Vector
    P: settings.Matrix
    Q: settings.Matrix

    @classmethod
    def of(cls, mean: np.ndarray, P: np.ndarray, Q: np.ndarray) -> Self:
        """From arrays. The signs of Q's columns mean nothing: its diagonal is made positive."""
        signs = np.where(np.diag(Q) < 0, -1.0, 1.0)
        return cls(mean=mean.tolist(), P=P.tolist(), Q=(Q * signs + 0.0).tolist())

    @classmethod
    def of_entries(cls, values: np.ndarray) -> Self:
        """From numbers in the order of `ENTRIES`."""
        mean, P, lower = np.split(values, [4, 20])
        Q = np.zeros((4, 4))
        Q[np.tril_indices(4)] = lower
        return cls.of(mean, P.reshape(4, 4), Q)

    @classmethod
    def of_authors(cls, values: np.ndarray) -> Self:
        """From numbers in the order of the authors' programs, whose matrices go by columns."""
        mean, P, lower = np.split(np.real(values).ravel(), [4, 20])
        Q = np.zeros((4, 4))
        Q.T[np.triu_indices(4)] = lower
        return cls.of(mean, P.reshape(4, 4).T, Q)

    @property
    def covariance(self) -> np.ndarray:
        return np.array(self.Q) @ np.array(self.Q).T

    @property
    def unexplained(self) -> float:
        """1 − R² of the investment wedge's innovation on the other three."""
        covariance, at = self.covariance, WEDGES.index("investment")
        return float(1 / (covariance[at, at] * np.linalg.inv(covariance)[at, at]))

    @property
    def entries(self) -> dict[str, float]:
        values = np.r_[self.mean, np.ravel(self.P), np.array(self.Q)[np.tril_indices(4)]]
        return dict(zip(ENTRIES, values.tolist(), strict=True))


class Start(Section):
    """How one local search ended."""

    objective: float | None
    optimality: float | None
    converged: bool
    iterations: int


class WedgeFit(Section):
    """Parameters with their objective on a sample. The authors' own have no `searches`."""

    economy: Prototype
    process: Process
    objective: float
    searches: tuple[Start, ...]
    last: str | None = None  # the last period of the sample
    left_out: tuple[str, ...] = ()  # periods whose forecast errors the objective does not count

    @property
    def whose(self) -> str:
        return "our maximum likelihood estimate" if self.searches else "the authors' parameters"

    @property
    def optima(self) -> list[float]:
        return [s.objective for s in self.searches if s.converged and s.objective is not None]

    @property
    def times_found(self) -> int:
        return sum(end < min(self.optima) + _SAME_OPTIMUM for end in self.optima)


def counted(sample: pd.DataFrame, left_out: Collection[str]) -> np.ndarray:
    """For each period but the first, whether its forecast error enters the likelihood."""
    return ~sample.index[1:].astype(str).isin(left_out)


def yearly_growth(series: pd.Series) -> float:
    return (1 + trend_growth(series)) ** periods_a_year(series) - 1


def _column(sample: pd.DataFrame, name: str, logged: bool = True) -> pd.Series:
    if name not in sample:
        raise DataError(f"The sample has no column '{name}'. Add it, or rename the one you have.")
    require_unbroken(sample[name])
    if logged:
        require_positive(sample[name], "The model takes its log: choose a span where it is not.")
    return sample[name]


def periods_a_year(sample: pd.DataFrame | pd.Series) -> Literal[1, 4]:
    frequency = sample.index.freqstr[0] if isinstance(sample.index, pd.PeriodIndex) else None
    if frequency not in ("Q", "Y"):
        raise DataError("The sample must be indexed by quarter or by year. Give it a PeriodIndex.")
    return 4 if frequency == "Q" else 1

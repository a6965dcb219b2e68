"""The schema of the config's `stages` section."""

from typing import Annotated, Literal, Self

import pydantic

from cyclework.estimate.bayes.pandemic import Pandemic
from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.settings import Quarter, Section

# The stored names of the model with sectors and stages, our extension of it, and the one without.
CASES = MAIN_CASE, EXTENDED, ONE_SECTOR = "benchmark", "extended", "one_sector"
PREFIXES = {MAIN_CASE: "", EXTENDED: f"{EXTENDED}.", ONE_SECTOR: f"{ONE_SECTOR}."}  # of statistics
REGIMES = ("pre", "post")  # before the break, and from it on
# The facts whose change at the break the paper sets out to explain.
COMOVEMENT = ("productivity_gdp", "productivity_hours", "relative_sd_hours", "ratio_gdp")

Fraction = Annotated[float, pydantic.Field(gt=0, lt=1)]
Pair = tuple[pydantic.PositiveFloat, pydantic.PositiveFloat]
Observable = Literal[
    "gdp",
    "consumption",
    "hours",
    "durables",
    "relative_price",
    "inventories",
    "durable_inventories",
]
_AGGREGATES = ("gdp", "consumption", "hours")  # all that the one-sector model has


class InventorySales(Section):
    """Stocks over a quarter's final sales, for durables and for nondurables."""

    full: Pair
    pre: Pair
    post: Pair


class CalibrationSettings(Section):
    beta: Fraction
    g: pydantic.PositiveFloat
    kappa: Fraction
    delta: Fraction
    stages: int = pydantic.Field(ge=1, le=8)
    inventory_sales: InventorySales

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if self.g <= max(self.beta, 1 - self.delta):
            raise ValueError("g must exceed both beta and 1 - delta")
        return self


class DataSettings(Section):
    first: Quarter
    last: Quarter | None
    left_out: tuple[Quarter, ...]
    shares_year: int
    concordance: str
    durables_return: pydantic.NonNegativeFloat


class PriorSettings(Section):
    varrho: Prior
    persistence: Prior
    second_root: Prior
    D: Prior
    T: Prior
    measurement_error: Prior
    adjustment_cost: Prior

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("varrho", "D", "measurement_error", "adjustment_cost"):
            if getattr(self, name).bounds[0] < 0:
                raise ValueError(f"the prior of {name} must rule out negative values")
        for name in ("persistence", "second_root"):
            if max(map(abs, getattr(self, name).bounds)) > 1:
                raise ValueError(f"the prior of {name} must lie between -1 and 1")
        return self


class CaseSettings(Section):
    observables: list[Observable] = pydantic.Field(min_length=1)
    measurement_errors: list[Observable]
    shock_scales: dict[str, pydantic.PositiveFloat]
    uncorrelated: list[str]
    start: dict[str, float]

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if len(set(self.observables)) < len(self.observables):
            raise ValueError("name each of the observables once")
        if not set(self.measurement_errors) <= set(self.observables):
            raise ValueError("each of measurement_errors must be among the observables")
        if len(set(self.observables) - set(self.measurement_errors)) > 5:
            raise ValueError("five shocks can fit at most five series without measurement error")
        if not set(self.uncorrelated) <= set(self.shock_scales):
            raise ValueError(f"uncorrelated takes shocks, which are {', '.join(self.shock_scales)}")
        return self


class EstimationSettings(Section):
    break_period: Quarter
    trained_to: Quarter
    tested_to: Quarter | None
    pandemic: Pandemic
    benchmark: CaseSettings
    extended: CaseSettings
    one_sector: CaseSettings
    priors: PriorSettings

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if not set(self.one_sector.observables) <= set(_AGGREGATES):
            raise ValueError(f"one_sector can observe only {', '.join(_AGGREGATES)}")
        if self.tested_to and self.tested_to <= self.trained_to:
            raise ValueError("tested_to must come after trained_to")
        return self


class ExhibitSettings(Section):
    draws: int = pydantic.Field(ge=10)
    horizon: int = pydantic.Field(ge=4, le=400)
    recovery: pydantic.NonNegativeInt
    recession: Quarter
    bands: list[tuple[int, int]]

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if not all(2 <= shortest < longest for shortest, longest in self.bands):
            raise ValueError("each of bands is [shortest, longest] cycle, of 2 quarters or more")
        return self


class Settings(Section):
    calibration: CalibrationSettings
    calibrated: dict[str, float]
    data: DataSettings
    estimation: EstimationSettings
    sampler: SamplerSettings
    exhibits: ExhibitSettings

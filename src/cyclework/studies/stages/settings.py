"""The schema of the config's `stages` section."""

from typing import Annotated, Literal, Self

import pydantic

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
    D: Prior
    T: Prior
    measurement_error: Prior
    adjustment_cost: Prior

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("varrho", "D", "measurement_error", "adjustment_cost"):
            if getattr(self, name).bounds[0] < 0:
                raise ValueError(f"the prior of {name} must rule out negative values")
        if max(map(abs, self.persistence.bounds)) > 1:
            raise ValueError("the prior of persistence must lie between -1 and 1")
        return self


class Observed(Section):
    observables: list[Observable] = pydantic.Field(min_length=1)
    measurement_errors: list[Observable]

    @pydantic.model_validator(mode="after")
    def _check_series(self) -> Self:
        if len(set(self.observables)) < len(self.observables):
            raise ValueError("name each of the observables once")
        if not set(self.measurement_errors) <= set(self.observables):
            raise ValueError("each of measurement_errors must be among the observables")
        if len(set(self.observables) - set(self.measurement_errors)) > 5:
            raise ValueError("five shocks can fit at most five series without measurement error")
        return self


class CaseSettings(Observed):
    shock_scales: dict[str, pydantic.PositiveFloat]
    uncorrelated: list[str]
    start: dict[str, float]

    @pydantic.model_validator(mode="after")
    def _check_shocks(self) -> Self:
        if not set(self.uncorrelated) <= set(self.shock_scales):
            raise ValueError(f"uncorrelated takes shocks, which are {', '.join(self.shock_scales)}")
        return self


class EstimationSettings(Section):
    break_period: Quarter
    trained_to: Quarter
    tested_to: Quarter | None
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


class ObservedVariant(Observed):
    name: str = pydantic.Field(pattern=r"^[a-z][a-z0-9_]*$")


class TriedVariant(ObservedVariant):
    adjustment_cost: Prior | None  # with none, there are no such costs
    T: Prior | None  # in place of the cases' prior

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if self.adjustment_cost and self.adjustment_cost.bounds[0] < 0:
            raise ValueError("the prior of adjustment_cost must rule out negative values")
        return self


class VariantSettings(Section):
    cases: list[ObservedVariant]
    tried: list[TriedVariant]
    starts: pydantic.PositiveInt

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        for variants in (self.cases, self.tried):
            names = [MAIN_CASE, ONE_SECTOR, *(each.name for each in variants)]
            if len(set(names)) < len(names):
                raise ValueError(
                    f"give each case a name of its own, and not {MAIN_CASE} or {ONE_SECTOR}"
                )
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
    variants: VariantSettings
    exhibits: ExhibitSettings

"""The schema of the config's `stages` section."""

from typing import Annotated, Literal, Self

import pydantic

from cyclework.estimate.settings import Prior, SamplerSettings
from cyclework.settings import Section

Quarter = Annotated[str, pydantic.Field(pattern=r"^\d{4}Q[1-4]$")]
Fraction = Annotated[float, pydantic.Field(gt=0, lt=1)]
Pair = tuple[pydantic.PositiveFloat, pydantic.PositiveFloat]
Observable = Literal[
    "gdp",
    "consumption",
    "hours",
    "durables",
    "investment",
    "relative_price",
    "inventories",
    "durable_inventories",
]


def _distinct(names: list[str]) -> list[str]:
    if len(set(names)) < len(names):
        raise ValueError("name each series once")
    return names


# The models have five shocks and four, and no measurement error.
Observables = Annotated[
    list[Observable], pydantic.Field(min_length=1, max_length=5), pydantic.AfterValidator(_distinct)
]
Aggregates = Annotated[
    list[Literal["gdp", "consumption", "hours"]],
    pydantic.Field(min_length=1),
    pydantic.AfterValidator(_distinct),
]


class Targets(Section):
    """Stocks over a quarter's final sales, for durables and for nondurables."""

    full: Pair
    pre: Pair
    post: Pair


class Calibration(Section):
    beta: Fraction
    g: pydantic.PositiveFloat
    kappa: Fraction
    delta: Fraction
    stages: int = pydantic.Field(ge=1, le=8)
    inventory_sales: Targets

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if self.g <= max(self.beta, 1 - self.delta):
            raise ValueError("g must exceed both beta and 1 - delta")
        return self


class Data(Section):
    first: Quarter
    last: Quarter | None
    shares_year: int
    concordance: str
    durables_return: pydantic.NonNegativeFloat


class Priors(Section):
    varrho: Prior
    persistence: Prior
    D: Prior
    T: Prior


class Estimation(Section):
    break_period: Quarter
    observables: Observables
    one_sector_observables: Aggregates
    priors: Priors


class Variants(Section):
    observables: dict[Annotated[str, pydantic.Field(pattern=r"^[a-z][a-z0-9_]*$")], Observables]
    starts: pydantic.PositiveInt


class Exhibits(Section):
    draws: int = pydantic.Field(ge=10)
    horizon: int = pydantic.Field(ge=4, le=400)
    recovery: pydantic.NonNegativeInt


class Settings(Section):
    calibration: Calibration
    calibrated: dict[str, float]
    data: Data
    estimation: Estimation
    sampler: SamplerSettings
    variants: Variants
    exhibits: Exhibits

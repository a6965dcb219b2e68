"""The `sectors.elasticities` section of the config."""

from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from cyclework.settings import Section


class SampleSettings(Section):
    first_year: int
    last_year: int
    suppliers: PositiveInt
    exposure_year: int

    @model_validator(mode="after")
    def _spans_two_changes(self) -> Self:
        if self.last_year < self.first_year + 2:
            raise ValueError("last_year must be at least two years after first_year")
        return self


class AbroadSettings(Section):
    countries: list[str]


class ElasticitySettings(Section):
    sample: SampleSettings
    covariance: Literal["plain", "robust"]
    level: float = Field(gt=0, lt=1)
    abroad: AbroadSettings

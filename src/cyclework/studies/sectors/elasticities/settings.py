"""The `sectors.elasticities` section of the config."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveInt, model_validator

from cyclework.settings import Section
from cyclework.studies.sectors.plants.settings import PlantSettings


class Years(Section):
    first_year: int
    last_year: int | None

    @model_validator(mode="after")
    def _spans_two_changes(self) -> Self:
        if self.last_year is not None and self.last_year < self.first_year + 2:
            raise ValueError("last_year must be at least two years after first_year")
        return self


class SampleSettings(Years):
    suppliers: PositiveInt
    exposure_year: int
    left_out: tuple[int, ...]


class AbroadSettings(Years):
    countries: list[str] = Field(min_length=1)
    imports: bool


class ElasticitySettings(Section):
    sample: SampleSettings
    covariance: Literal["plain", "robust"]
    level: float = Field(gt=0, lt=1)
    figure_codes: list[Annotated[str, Field(coerce_numbers_to_str=True)]] = Field(min_length=1)
    abroad: AbroadSettings
    plants: PlantSettings

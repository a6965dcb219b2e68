"""The `sectors.elasticities` section of the config."""

import math
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from cyclework.settings import Section
from cyclework.userfiles.options import FileOptions

RecipeName = Literal["inferred", "without_imports", "true_shares", "both_undone", "text"]


class PlantSettings(Section):
    file: Path | None
    file_options: FileOptions
    radius_miles: PositiveFloat
    draws: int = Field(ge=20)
    level: float = Field(gt=0, lt=1)


class Years(Section):
    first_year: int
    last_year: int | None

    @model_validator(mode="after")
    def _spans_two_changes(self) -> Self:
        if self.last_year is not None and self.last_year < self.first_year + 2:
            raise ValueError("last_year must be at least two years after first_year")
        return self


class SampleSettings(Years):
    recipe: RecipeName
    suppliers: PositiveInt
    exposure_year: int
    left_out: tuple[int, ...]


class LaterSettings(Years):
    split_year: int
    left_out: tuple[int, ...]

    @model_validator(mode="after")
    def _split_inside(self) -> Self:
        if not self.first_year < self.split_year < (self.last_year or math.inf):
            raise ValueError("split_year must lie between first_year and last_year")
        return self


class AbroadSettings(Years):
    countries: list[str] = Field(min_length=1)
    imports: bool


class ElasticitySettings(Section):
    sample: SampleSettings
    covariance: Literal["plain", "robust"]
    level: float = Field(gt=0, lt=1)
    figure_codes: list[Annotated[str, Field(coerce_numbers_to_str=True)]] = Field(min_length=1)
    later: LaterSettings
    abroad: AbroadSettings
    plants: PlantSettings

"""The `sectors.elasticities.plants` section of the config."""

from pathlib import Path

from pydantic import Field, PositiveFloat

from cyclework.settings import Section
from cyclework.userfiles.options import FileOptions


class PlantSettings(Section):
    file: Path | None
    file_options: FileOptions
    radius_miles: PositiveFloat
    draws: int = Field(ge=20)
    level: float = Field(gt=0, lt=1)

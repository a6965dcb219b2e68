"""The schema of `accounting.own_data`."""

from typing import Annotated

from pydantic import Field, PositiveFloat, PositiveInt, StringConstraints

from cyclework.settings import Section


class LogGovernment(Section):
    least_share: PositiveFloat
    widest_ratio: Annotated[float, Field(ge=1)]


class OwnDataSettings(Section):
    mean_hours: Annotated[float, Field(gt=0, lt=1)]
    starts: PositiveInt
    left_out: tuple[Annotated[str, StringConstraints(pattern=r"^\d{4}(Q[1-4])?$")], ...]
    longest_fall: PositiveInt
    log_government: LogGovernment

"""The schema of the `comparison` section of the config."""

from typing import Self

import pydantic

from cyclework.settings import Quarter, Section


class Settings(Section):
    first_quarter: Quarter
    break_period: Quarter
    last_quarter: Quarter | None
    left_out: tuple[Quarter, ...]
    smoothing: pydantic.PositiveFloat
    histories: int = pydantic.Field(ge=20)

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if not self.first_quarter < self.break_period <= (self.last_quarter or self.break_period):
            raise ValueError("break_period must lie between first_quarter and last_quarter")
        return self

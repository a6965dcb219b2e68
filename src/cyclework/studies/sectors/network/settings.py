"""The data's part of the `sectors` section of the config."""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from cyclework.settings import Section

Account = Literal["jorgenson30", "jorgenson88", "bea_bls"]
# The files of config/concordances/ that lead from other classifications to BEA's summary codes.
BRIDGES = ("capital_flows_1997", *(f"klems_{account}" for account in get_args(Account)))


class NetworkSettings(Section):
    year: int
    consumption_uses: tuple[str, ...] = Field(min_length=1)
    maintenance_share: float = Field(ge=0, le=1)
    durable_goods: tuple[str, ...]


class OutputSettings(Section):
    klems: Account
    first_year: int
    splice_year: int
    last_year: int | None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.last_year is not None and self.last_year <= self.first_year:
            raise ValueError("last_year must come after first_year")
        return self

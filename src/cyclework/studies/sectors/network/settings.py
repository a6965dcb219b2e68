"""The `sectors.network` section of the config."""

from pydantic import Field

from cyclework.settings import Section


class NetworkSettings(Section):
    year: int
    consumption_uses: tuple[str, ...] = Field(min_length=1)
    maintenance_share: float = Field(ge=0, le=1)

"""Schema of the config's `data` section."""

from pydantic import Field

from cyclework.settings import Section


class Settings(Section):
    """Choices in building the data that the studies share."""

    inventory_splice: str = Field(pattern=r"^\d{4}Q[1-4]$")

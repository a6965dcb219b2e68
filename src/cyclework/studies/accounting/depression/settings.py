"""The schema of `accounting.depression`."""

from typing import Annotated

from pydantic import Field

from cyclework.settings import Section


class AnnualSample(Section):
    durables_return: Annotated[float, Field(ge=0, lt=1)]


class DepressionSettings(Section):
    sample: AnnualSample

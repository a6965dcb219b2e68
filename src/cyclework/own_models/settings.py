"""The schema of one entry of the config's section `models`."""

from typing import Annotated, Any

import pydantic

from cyclework.estimate.bayes.pandemic import Pandemic
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.settings import Quarter, Section

ModelName = Annotated[str, pydantic.Field(pattern=r"^[a-z][a-z0-9_]*$")]
OUTPUT_COLUMN = "output_growth"


class Observable(Section):
    column: str  # of the data set us_quarterly
    scale: pydantic.PositiveFloat = 1.0  # times the column, in the model's units
    demean: bool | None = None  # by default, if the model gives it a mean of zero

    @pydantic.model_validator(mode="before")
    @classmethod
    def _a_name_will_do(cls, given: Any) -> Any:
        return {"column": given} if isinstance(given, str) else given


class Output(Section):
    variable: str  # the model's log output
    scale: pydantic.PositiveFloat = 1.0  # its change when output rises by one percent


class ModelDefaults(Section):
    first: Quarter | None
    last: Quarter | None
    training_share: float = pydantic.Field(gt=0, lt=1)
    pandemic: Pandemic
    sampler: SamplerSettings


class ModelSettings(ModelDefaults):
    file: str
    observables: dict[str, Observable]
    title: str = ""
    output: Output | None = None
    causes: dict[str, str] = pydantic.Field(default_factory=dict)

    @property
    def output_growth(self) -> str | None:
        """The observable that is the growth of output."""
        return next((x for x, y in self.observables.items() if y.column == OUTPUT_COLUMN), None)

    @pydantic.model_validator(mode="after")
    def _check(self) -> "ModelSettings":
        if not (self.output or self.output_growth):
            raise ValueError(
                f"the table of recessions needs output; map an observable to {OUTPUT_COLUMN}, or "
                "name the model's log output, as in `output: {variable: y}`"
            )
        return self

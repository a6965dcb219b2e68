"""The schema of `accounting.countries`."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveInt, StringConstraints, model_validator

from cyclework.settings import Quarter, Section

AUTHORS = "USA_authors"  # the authors' own US sample, at our estimate
AT_PUBLISHED = "USA_published"  # the same, at theirs

Code = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]
OtherRun = Literal["with_taxes", "printed_trend", "ckm2007"]
Run = Literal["main", OtherRun]


class Country(Section):
    name: str
    trough: Quarter
    printed_growth: Annotated[float, Field(gt=-0.2, lt=0.2)] | None


class CountrySample(Section):
    first: Quarter
    last: Quarter


class Window(Section):
    """Paths start from the data in `first`, and φ covers up to `last`."""

    first: Quarter
    last: Quarter

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.first < self.last:
            raise ValueError("`last` must come after `first`")
        return self


class CountrySettings(Section):
    sample: CountrySample
    episode: Window
    starts: PositiveInt
    other_runs: tuple[OtherRun, ...]
    members: Annotated[dict[Code, Country], Field(min_length=1)]

    @model_validator(mode="after")
    def _troughs_follow_the_start(self) -> Self:
        for code, country in self.members.items():
            if not self.episode.first < country.trough <= self.sample.last:
                raise ValueError(
                    f"the `trough` of {code} must follow `episode.first`, in the sample"
                )
        return self

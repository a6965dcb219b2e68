"""The schema of the config's `accounting` section, and the names that all rooms share."""

from typing import Annotated, Literal, Self

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    StringConstraints,
    model_validator,
)

from cyclework.settings import Section
from cyclework.studies.accounting.countries.settings import CountrySettings
from cyclework.studies.accounting.depression.settings import DepressionSettings

WEDGES = ("efficiency", "labor", "investment", "government")
OBSERVED = ("output", "investment", "hours", "government")
PUBLISHED = "_published"  # ends the name of a case at the authors' parameters
MAIN_CASE = f"quarterly{PUBLISHED}"
MAIN_VARIANT = "benchmark"
FEWEST_PERIODS = 20

MethodName = Literal["ckm2007", "bckm2016"]
Fraction = Annotated[float, Field(gt=0, lt=1)]
Rate = Annotated[float, Field(gt=-0.2, lt=0.2)]
Date = Annotated[str, StringConstraints(pattern=r"^\d{4}(Q[1-4])?$")]
Name = Annotated[str, StringConstraints(pattern=r"^[a-z0-9_]+$")]
Vector = Annotated[list[float], Field(min_length=4, max_length=4)]
Matrix = Annotated[list[Vector], Field(min_length=4, max_length=4)]


class AnnualCalibration(Section):
    """Preferences and technology, at annual rates."""

    beta: Fraction
    delta: Annotated[float, Field(gt=0, le=1)]
    psi: PositiveFloat
    sigma: PositiveFloat
    theta: Fraction


class ModelVariant(Section):
    """The options of the model and of the process that its wedges follow."""

    adjustment_cost: NonNegativeFloat
    variable_utilization: bool
    investment_wedge: Literal["investment", "gross_return"]
    government_wedge: Literal["log", "level"]
    independent_government: bool
    max_root: Annotated[float, Field(gt=0, le=1)]
    root_penalty: PositiveFloat


class TrendGrowth(Section):
    """Annual trend growth; None stands for the sample's own log-linear trend."""

    population: Rate | None
    technology: Rate | None


class AuthorsSample(Section):
    durables_return: Annotated[float, Field(ge=0, lt=1)]
    durables_weight: NonNegativeFloat
    deflator: Literal["own", "output"]


class NipaSample(Section):
    first: Date
    last: Date | None
    durables_return: Annotated[float, Field(ge=0, lt=1)]
    durables_depreciation: Fraction


class BundledSample(Section):
    mean_hours: Fraction


class QuarterlySamples(Section):
    authors: AuthorsSample
    corrected: AuthorsSample
    one_price: AuthorsSample
    nipa: NipaSample
    bundled: BundledSample


class Episode(Section):
    """Paths start from the data in `first`, and are quoted in `trough`."""

    first: Date
    trough: Date
    last: Date

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.first < self.trough <= self.last:
            raise ValueError("`trough` must come after `first`, and not after `last`")
        return self


# The 2016 paper's window: the fall of 2008 with the slow recovery.
RECOVERY = Episode(first="2008Q1", trough="2011Q3", last="2011Q3")


class Moments(Section):
    smoothing: PositiveFloat
    base: Date


class BootstrapSettings(Section):
    replications: Annotated[int, Field(ge=10)]
    per_job: PositiveInt
    coverage: Fraction


class GivenProcess(Section):
    """s' = intercept + P s + ..., for an economy with this adjustment cost."""

    adjustment_cost: NonNegativeFloat
    intercept: Vector
    P: Matrix


class AppendixFigures(Section):
    episode: Name
    gross_return: GivenProcess


class ResolvedCase(Section):
    """The part of a case on which its estimate depends, with the variant written out."""

    last: Date | None
    method: MethodName
    growth: TrendGrowth
    variant: ModelVariant
    authors_estimate: str | None


class Case(Section):
    """A variant of the model, estimated on a sample."""

    sample: Name
    last: Date | None
    method: MethodName
    growth: TrendGrowth
    variant: Name
    authors_estimate: str | None
    folder: bool
    bands: bool
    episodes: tuple[Name, ...]


class LogGovernment(Section):
    least_share: PositiveFloat
    widest_ratio: Annotated[float, Field(ge=1)]


class OwnDataSettings(Section):
    mean_hours: Annotated[float, Field(gt=0, lt=1)]
    starts: PositiveInt
    left_out: tuple[Annotated[str, StringConstraints(pattern=r"^\d{4}(Q[1-4])?$")], ...]
    log_government: LogGovernment


class Settings(Section):
    calibration: AnnualCalibration
    variants: dict[Name, ModelVariant]
    samples: QuarterlySamples
    episodes: dict[Name, Episode]
    moments: Moments
    starts: PositiveInt
    left_out: tuple[Date, ...]
    bootstrap: BootstrapSettings
    cases: dict[Name, Case]
    headline: Name
    appendix: AppendixFigures
    depression: DepressionSettings
    countries: CountrySettings | None  # None leaves them out
    own_data: OwnDataSettings

    @model_validator(mode="after")
    def _cases_name_what_exists(self) -> Self:
        cases = self.cases.items()
        shown = [name for name, case in cases if case.folder and case.sample != "bundled"]
        if shown and self.headline not in shown:
            raise ValueError(f"`headline` must name a case with a folder: {', '.join(shown)}")
        for name, case in cases:
            if name.endswith(PUBLISHED):
                raise ValueError(f"the name of case `{name}` must not end in `{PUBLISHED}`")
            if case.authors_estimate and case.sample not in ("authors", "annual"):
                raise ValueError(
                    f"case `{name}` takes the authors' estimate, which is in the units of the "
                    "sample `authors` or `annual`; use that, or set `authors_estimate` to null"
                )
            if case.authors_estimate and case.method != "ckm2007":
                raise ValueError(
                    f"case `{name}` takes the authors' estimate, which is of the method `ckm2007`; "
                    "use that, or set `authors_estimate` to null"
                )
            for kind, used, known in (
                ("sample", [case.sample], [*QuarterlySamples.model_fields, "annual"]),
                ("variant", [case.variant], list(self.variants)),
                ("episode", case.episodes, list(self.episodes)),
            ):
                if unknown := [each for each in used if each not in known]:
                    raise ValueError(
                        f"case `{name}` names the {kind} `{unknown[0]}`; "
                        f"choose from {', '.join(known)}"
                    )
        return self

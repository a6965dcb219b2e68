"""The schema of the config's `inventories` section."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from cyclework.estimate.bayes.pandemic import Pandemic
from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.settings import Quarter, Section

# Stored names: ours in growth rates; the paper's in levels, on each sample; its usage-only rival.
CASES = MAIN_CASE, FULL, PRE, POST, USAGE = "growth", "full", "pre", "post", "usage"
SAMPLES = (FULL, PRE, POST)
CHECKED = (MAIN_CASE, FULL)

Observable = Literal["Yg", "Ys", "I", "M", "F", "price", "C", "Ig", "Is"]
Trend = Literal["linear", "quadratic", "hp"]
Filter = Trend | Literal["band_pass"]
Case = Literal["growth", "full", "pre", "post", "usage"]
Shock = Literal["Ag", "As", "ebeta", "egamma", "target", "eM"]
Capital = Literal["investment", "stocks"]

_SHORTEST_YEARS = 5


class SampleSettings(Section):
    first: Quarter
    last: Quarter | None
    last_in_levels: Quarter | None
    break_period: Quarter
    left_out: tuple[Quarter, ...]
    trend: Trend
    observables: list[Observable] = Field(min_length=1)
    capital: Capital

    @model_validator(mode="after")
    def _check(self) -> Self:
        end = min(self.last or "9999", self.last_in_levels or "9999")
        first, middle, last = (int(each[:4]) for each in (self.first, self.break_period, end))
        if min(middle - first, last - middle) < _SHORTEST_YEARS:
            raise ValueError(
                f"break_period must lie {_SHORTEST_YEARS} years or more after first, and as "
                "long before last and last_in_levels"
            )
        if len(set(self.observables)) < len(self.observables):
            raise ValueError("observables must name each series once")
        return self


class Ratios(Section):
    """Over quarterly goods output."""

    f: PositiveFloat
    m: PositiveFloat
    k_g: PositiveFloat
    k_s: PositiveFloat
    y_s: PositiveFloat


class ShockSizes(Section):
    """Standard deviations of the innovations, in percent."""

    Ag: PositiveFloat
    As: PositiveFloat
    ebeta: PositiveFloat
    egamma: PositiveFloat
    eF: PositiveFloat
    eM: PositiveFloat


class Calibrated(Section):
    ratios: Ratios
    parameters: dict[str, float]
    shocks: ShockSizes
    correlation: float = Field(gt=-1, lt=1)


class ExhibitSettings(Section):
    draws: int = Field(ge=10)
    horizon: PositiveInt


class ClaimSettings(Section):
    cycle: tuple[PositiveFloat, PositiveFloat]
    small_share_of_variance: float = Field(gt=0, lt=100)
    small_share_of_calm: float = Field(gt=0, lt=100)

    @field_validator("cycle")
    @classmethod
    def _check_cycle(cls, quarters: tuple[float, float]) -> tuple[float, float]:
        if not 2 <= quarters[0] < quarters[1]:
            raise ValueError("give the shorter period first, and none below 2")
        return quarters


class Alternative(Section):
    """A case, with whatever else is given changed. Its priors and values win over the case's."""

    name: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    label: str
    case: Case
    priors: dict[str, Prior] = Field(default_factory=dict)
    calibration: dict[str, float] = Field(default_factory=dict)
    filter: Filter | None = None
    capital: Capital | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if "nu" in self.priors | self.calibration:
            raise ValueError("each row is estimated for both signs of nu; leave nu out")
        if self.filter and self.case == MAIN_CASE:
            raise ValueError("growth rates take no filter; choose a case in levels")
        return self


class SensitivitySettings(Section):
    complements: Prior  # of nu
    substitutes: Prior
    starts: PositiveInt
    tried: list[Alternative] = Field(min_length=1)

    @field_validator("tried")
    @classmethod
    def _check_names(cls, tried: list[Alternative]) -> list[Alternative]:
        if min(len({x.name for x in tried}), len({x.label for x in tried})) < len(tried):
            raise ValueError("give each alternative a name of its own, and a label")
        return tried

    @model_validator(mode="after")
    def _check_signs(self) -> Self:
        lower, upper = self.substitutes.bounds
        if lower < -1 or upper > 0 or self.complements.bounds[0] < 0:
            raise ValueError("keep nu above 0 for complements, and from -1 to 0 for substitutes")
        return self


class ProblemSettings(Section):
    """Those from which the Bayesian problems are stated."""

    sample: SampleSettings
    calibration: dict[str, float]
    priors: dict[str, Prior]
    case_priors: dict[Case, dict[str, Prior]]
    unit_roots: list[Shock]
    pandemic: Pandemic
    start: dict[str, float]


class Settings(ProblemSettings):
    training_share: float = Field(ge=0.5, le=0.9)
    claims: ClaimSettings
    sensitivity: SensitivitySettings
    calibrated: Calibrated
    sampler: SamplerSettings
    exhibits: ExhibitSettings

    @model_validator(mode="after")
    def _check_sides(self) -> Self:
        pre, post = (self.priors | self.case_priors.get(case, {}) for case in ("pre", "post"))
        if lone := sorted(pre.keys() ^ post.keys()):
            raise ValueError(f"case_priors must give {', '.join(lone)} to both pre and post")
        return self

    @field_validator("calibration")
    @classmethod
    def _check_calibration(cls, values: dict[str, float]) -> dict[str, float]:
        for name in ("beta", "delta_Kg", "delta_Ks"):
            if not 0 < values.get(name, 0) < 1:
                raise ValueError(f"{name} needs a value between 0 and 1")
        if ratios := sorted(values.keys() & Ratios.model_fields.keys()):
            raise ValueError(
                f"{', '.join(ratios)} comes from the data or from `calibrated.ratios`; remove it"
            )
        return values

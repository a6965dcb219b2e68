"""The schema of the config's `inventories` section."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.settings import Quarter, Section

# Stored names: the model on each sample, and two rivals on the main case's.
CASES = MAIN_CASE, PRE, POST, USAGE, SUBSTITUTES = "full", "pre", "post", "usage", "substitutes"
SAMPLES = (MAIN_CASE, PRE, POST)
CHECKED = (MAIN_CASE, SUBSTITUTES)

Observable = Literal["Yg", "Ys", "I", "M", "F", "price", "C", "Ig", "Is"]
Trend = Literal["linear", "quadratic", "hp"]
Filter = Trend | Literal["band_pass"]
Case = Literal["full", "pre", "post", "usage", "substitutes"]
Capital = Literal["investment", "stocks"]

_SHORTEST_YEARS = 5


class SampleSettings(Section):
    first: Quarter
    last: Quarter | None
    break_period: Quarter
    left_out: tuple[Quarter, ...]
    trend: Trend
    observables: list[Observable] = Field(min_length=1)
    capital: Capital

    @model_validator(mode="after")
    def _check(self) -> Self:
        first, middle, last = (
            int(each[:4]) for each in (self.first, self.break_period, self.last or "9999")
        )
        if min(middle - first, last - middle) < _SHORTEST_YEARS:
            raise ValueError(
                f"break_period must lie {_SHORTEST_YEARS} years or more after first and before last"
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


class SensitivitySettings(Section):
    starts: PositiveInt
    tried: list[Alternative] = Field(min_length=1)

    @field_validator("tried")
    @classmethod
    def _check_names(cls, tried: list[Alternative]) -> list[Alternative]:
        if min(len({x.name for x in tried}), len({x.label for x in tried})) < len(tried):
            raise ValueError("give each alternative a name of its own, and a label")
        return tried


class ProblemSettings(Section):
    """Those from which the Bayesian problems are stated."""

    sample: SampleSettings
    calibration: dict[str, float]
    priors: dict[str, Prior]
    case_priors: dict[Case, dict[str, Prior]]
    start: dict[str, float]


class Settings(ProblemSettings):
    training_share: float = Field(ge=0.5, le=0.9)
    claims: ClaimSettings
    sensitivity: SensitivitySettings
    calibrated: Calibrated
    sampler: SamplerSettings
    exhibits: ExhibitSettings

    @field_validator("case_priors")
    @classmethod
    def _check_substitutes(cls, priors: dict[str, dict[str, Prior]]) -> dict[str, dict[str, Prior]]:
        nu = priors.get(SUBSTITUTES, {}).get("nu")
        if nu is None or nu.bounds[0] < -1 or nu.bounds[1] > 0:
            raise ValueError(f"{SUBSTITUTES} needs a prior that keeps nu between -1 and 0")
        return priors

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

"""The schema of the config's `inventories` section."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.settings import Quarter, Section

# Stored names: the model on each sample, and the usage-only model on the main case's.
CASES = MAIN_CASE, PRE, POST, USAGE = "full", "pre", "post", "usage"
SAMPLES = (MAIN_CASE, PRE, POST)
MAIN_MODEL = "baseline"  # the main case's row in the comparison of models

Observable = Literal["Yg", "Ys", "I", "M", "F", "price", "C", "Ig", "Is"]
Trend = Literal["linear", "quadratic", "hp"]

_SHORTEST_YEARS = 5


class SampleSettings(Section):
    first: Quarter
    last: Quarter | None
    break_period: Quarter
    left_out: tuple[Quarter, ...]
    trend: Trend
    observables: list[Observable] = Field(min_length=1)
    capital: Literal["investment", "stocks"]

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


class Settings(Section):
    sample: SampleSettings
    calibration: dict[str, float]
    priors: dict[str, Prior]
    calibrated: Calibrated
    sampler: SamplerSettings
    exhibits: ExhibitSettings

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

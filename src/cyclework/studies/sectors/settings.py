"""The `sectors` section of the config."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from cyclework.settings import Section, checked, merged
from cyclework.userfiles.options import FileOptions

RecipeName = Literal["inferred", "without_imports", "true_shares", "both_undone", "text"]


class PlantSettings(Section):
    file: Path | None
    file_options: FileOptions
    radius_miles: PositiveFloat
    draws: int = Field(ge=20)
    level: float = Field(gt=0, lt=1)


class Years(Section):
    first_year: int
    last_year: int | None

    @model_validator(mode="after")
    def _spans_two_changes(self) -> Self:
        if self.last_year is not None and self.last_year < self.first_year + 2:
            raise ValueError("last_year must be at least two years after first_year")
        return self


class SampleSettings(Years):
    recipe: RecipeName
    suppliers: PositiveInt
    exposure_year: int
    left_out: tuple[int, ...]


class LaterSettings(Years):
    split_year: int
    left_out: tuple[int, ...]

    @model_validator(mode="after")
    def _split_inside(self) -> Self:
        if not self.first_year < self.split_year < (self.last_year or math.inf):
            raise ValueError("split_year must lie between first_year and last_year")
        return self


class AbroadSettings(Years):
    countries: list[str] = Field(min_length=1)
    imports: bool


class ElasticitySettings(Section):
    sample: SampleSettings
    covariance: Literal["plain", "robust"]
    level: float = Field(gt=0, lt=1)
    figure_codes: list[Annotated[str, Field(coerce_numbers_to_str=True)]] = Field(min_length=1)
    later: LaterSettings
    abroad: AbroadSettings
    plants: PlantSettings


MAIN_CASE = "benchmark"  # as keys and CSV files store it

ShockKind = Literal["neutral", "labor_augmenting", "government_demand"]
Observed = Literal["gross_output", "value_added", "productivity"]
OBSERVED: dict[Observed, str] = {
    "gross_output": "gross output",
    "value_added": "value added",
    "productivity": "measured productivity",
}
KlemsAccount = Literal["jorgenson30", "jorgenson88", "bea_bls"]
KLEMS_ACCOUNTS = get_args(KlemsAccount)
# The files of config/concordances/ that lead from other classifications to BEA's summary codes.
BRIDGES = ("capital_flows_1997", *(f"klems_{account}" for account in KLEMS_ACCOUNTS))
COUNTRIES = {
    "DNK": "Denmark",
    "ESP": "Spain",
    "FRA": "France",
    "ITA": "Italy",
    "JPN": "Japan",
    "NLD": "Netherlands",
}


class NetworkSettings(Section):
    year: int
    consumption_uses: tuple[str, ...] = Field(min_length=1)
    maintenance_share: float = Field(ge=0, le=1)
    durable_goods: tuple[str, ...]


class OutputSettings(Section):
    klems: KlemsAccount
    first_year: int
    splice_year: int
    last_year: int | None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.last_year is not None and self.last_year <= self.first_year:
            raise ValueError("last_year must come after first_year")
        return self


class Parameters(Section):
    """Rates are annual. These are the names that `cyclework sectors --set` takes."""

    eps_m: float = Field(gt=0)
    eps_d: float = Field(gt=0)
    eps_q: float = Field(gt=0)
    eps_x: float = Field(gt=0)
    eps_ls: float = Field(gt=0)
    beta: float = Field(gt=0, lt=1)
    delta_k: float = Field(gt=0, le=1)
    delta_c: float = Field(gt=0, le=1)
    consumption_floor: float = Field(ge=0, lt=1)


class Detrending(Section):
    method: Literal["linear", "none", "hp", "break", "censored"]
    hp_smoothing: float = Field(gt=0)
    break_year: int
    censored_share: float = Field(ge=0, lt=0.5)


class FilterSettings(Section):
    burn_in: int = Field(ge=0)
    singular_below: float = Field(ge=0)
    capital_loading_below: float = Field(ge=0)


class Specification(Section):
    """All that turns an economy's output into R² and a mean correlation."""

    parameters: Parameters
    shocks: ShockKind
    years_per_period: int = Field(ge=1)
    left_out: tuple[int, ...]
    detrending: Detrending
    filter: FilterSettings

    def changed(self, **changes: Any) -> "Specification":
        """A checked copy. A parameter goes by its own name, as in `changed(eps_m=0.3)`."""
        parameters = {
            name: changes.pop(name) for name in Parameters.model_fields if name in changes
        }
        values = merged(self.model_dump(), {**changes, "parameters": parameters})
        return checked(Specification, values, within="sectors.model")


class Axis(Section):
    """Evenly spaced values, both ends included."""

    first: float = Field(gt=0)
    last: float = Field(gt=0)
    points: int = Field(ge=2)

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if self.last <= self.first:
            raise ValueError("last must exceed first")
        return self

    @property
    def values(self) -> list[float]:
        step = (self.last - self.first) / (self.points - 1)
        return [round(self.first + i * step, 12) for i in range(self.points)]


class GridSettings(Section):
    eps_m: Axis
    eps_d: Axis
    eps_q: Axis


class Robustness(Section):
    delta_c: float = Field(gt=0, le=1)
    other_maxima: bool


class Uncertainty(Section):
    level: float = Field(gt=0, lt=1)
    draws: int = Field(ge=20)
    eps_m: Axis


class ReadingSettings(Section):
    eps_m: list[PositiveFloat] = Field(min_length=1)


class Example(Section):
    industries: int = Field(ge=2, le=400)
    mu: float = Field(gt=0, lt=1)


class SimulatedRow(Section):
    labor: Literal["mobile", "fixed"]
    years: int = Field(ge=1, le=10)
    elasticities: tuple[PositiveFloat, PositiveFloat, PositiveFloat]
    draws: int = Field(ge=200)


class Simulation(Section):
    rows: list[SimulatedRow] = Field(min_length=1)
    most_draws: int | None = Field(ge=200)


class Bottlenecks(Section):
    shock: float = Field(gt=-100, lt=0)
    simulation: Simulation


class Settings(Section):
    concordance: Path
    network: NetworkSettings
    output: OutputSettings
    model: Specification
    robustness: Robustness
    readings: ReadingSettings
    grids: GridSettings
    uncertainty: Uncertainty
    example: Example
    bottlenecks: Bottlenecks
    elasticities: ElasticitySettings

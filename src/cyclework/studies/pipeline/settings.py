"""The schema of the `pipeline` section of the config."""

from typing import Annotated, Literal, Self

import pydantic

from cyclework.estimate.bayes.pandemic import Pandemic
from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.settings import Quarter, Section

# Each kind of productivity, and the name under which its case is stored.
CASES = {"persistent_growth": "growth", "ar1": "ar1"}
MAIN_CASE = CASES["persistent_growth"]
Productivity = Literal["persistent_growth", "ar1"]

Share = Annotated[float, pydantic.Field(gt=0, lt=1)]
Root = Annotated[float, pydantic.Field(gt=-1, lt=1)]


class Assumed(Section):
    beta: Share
    sigma: pydantic.PositiveFloat
    delta: Share
    hours: Share


class Targets(Section):
    """What a build with data measures."""

    gamma: pydantic.PositiveFloat
    theta: Share
    eta: Share
    xi: Share
    alpha: Share
    share_M: Share
    share_F: Share
    stock_P: pydantic.PositiveFloat
    stock_M: pydantic.PositiveFloat

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if self.theta + self.eta > 1 + 1e-12:
            raise ValueError("theta + eta must not exceed one, or land's share is negative")
        return self


class DynamicParameters(Section):
    """What a build with data estimates."""

    psi: float = pydantic.Field(gt=-1)
    epsilon: float = pydantic.Field(gt=-1)
    kappa_k: pydantic.NonNegativeFloat
    kappa_n: pydantic.NonNegativeFloat
    rho_aP: Root
    rho_aM: Root
    rho_aF: Root

    @pydantic.field_validator("psi", "epsilon")
    @classmethod
    def _not_zero(cls, curvature: float) -> float:
        if curvature == 0:
            raise ValueError("the CES form is undefined at zero; use 0.0001 for Cobb-Douglas")
        return curvature


class Shocks(Section):
    sd_aP: pydantic.PositiveFloat
    sd_aM: pydantic.PositiveFloat
    sd_aF: pydantic.PositiveFloat
    corr_aP_aM: Root
    corr_aP_aF: Root
    corr_aM_aF: Root

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        a, b, c = self.corr_aP_aM, self.corr_aP_aF, self.corr_aM_aF
        if 1 + 2 * a * b * c - a**2 - b**2 - c**2 <= 0:
            raise ValueError("these correlations are impossible together; make them smaller")
        return self


class Calibrated(Section):
    targets: Targets
    dynamics: DynamicParameters
    shocks: Shocks


class DataSettings(Section):
    first_quarter: Quarter
    last_quarter: Quarter | None
    use_table_year: int
    land_rent: float = pydantic.Field(ge=0, lt=1)


class EstimationSettings(Section):
    productivity: Productivity
    trained_to: Quarter
    tested_to: Quarter | None
    break_period: Quarter
    left_out: tuple[Quarter, ...]
    pandemic: Pandemic
    priors: dict[str, Prior | None]


class ExhibitSettings(Section):
    horizon: int = pydantic.Field(ge=4, le=400)
    draws: int = pydantic.Field(ge=10)


class Settings(Section):
    concordance: str
    data: DataSettings
    assumed: Assumed
    calibrated: Calibrated
    estimation: EstimationSettings
    sampler: SamplerSettings
    exhibits: ExhibitSettings

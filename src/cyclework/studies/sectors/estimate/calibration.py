"""The model's parameters, from an economy's shares or for section I.D's symmetric example."""

from typing import NamedTuple

import numpy as np

from cyclework.dsge.array_model import block_loadings
from cyclework.errors import ConfigError, DataError
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.model.equations import MODEL, CalibratedModel
from cyclework.studies.sectors.settings import Example, Parameters, ShockKind, Specification


def calibration(economy: Economy, specification: Specification) -> CalibratedModel:
    given, years = specification.parameters, specification.years_per_period
    shares = economy.shares
    purchases = np.maximum(shares["consumption"].to_numpy(), given.consumption_floor)
    if not (purchases >= 0).all() or not purchases.any():
        raise DataError("Some consumption shares are missing, or all are zero. Fill them in.")
    is_durable = shares.index.isin(economy.durables)
    if given.delta_c < 1 and not is_durable.any():
        raise ConfigError(
            "delta_c is below one, but no industry is mostly durable goods. Set it to 1, or list "
            "codes in `sectors.network.durable_goods`."
        )
    kind = "neutral" if economy.observed == "productivity" else specification.shocks
    to_neutral, to_labor, to_demand = _shock_targets(economy, kind)
    return CalibratedModel(
        alpha=(shares["capital"] / (1 - shares["intermediate"])).to_numpy(),
        mu=shares["intermediate"].to_numpy(),
        purchases=purchases / purchases.sum(),
        gamma_m=economy.materials.to_numpy(),
        gamma_x=economy.investment.to_numpy(),
        delta_c=np.where(is_durable, 1 - (1 - given.delta_c) ** years, 1.0),
        delta_k=1 - (1 - given.delta_k) ** years,
        beta=given.beta**years,
        eps_m=given.eps_m,
        eps_d=given.eps_d,
        eps_q=given.eps_q,
        eps_x=given.eps_x,
        eps_ls=given.eps_ls,
        to_neutral=to_neutral,
        to_labor=to_labor,
        to_demand=to_demand,
        gross=economy.observed == "gross_output",
    )


def _shock_targets(economy: Economy, kind: ShockKind) -> tuple[np.ndarray, ...]:
    none = np.zeros(len(economy.shares))
    if kind == "neutral":
        return none + 1, none, none
    if kind == "labor_augmenting":
        # In units of the cost saved, so that the Kalman filter weighs them as it does neutral ones.
        return none, 1 / economy.shares["labor"].to_numpy(), none
    if economy.government not in economy.industries:
        raise ConfigError("Government demand shocks need a government industry. Name one.")
    is_government = (economy.shares.index == economy.government).astype(float)
    return 1 - is_government, none, is_government


class Responses(NamedTuple):
    """log Q_I moves by own * log A_I + (common - own) * the mean of log A."""

    own: float
    common: float
    correlation: float  # of two industries' output, when their shocks are independent and alike


def symmetric_economy(example: Example, given: Parameters) -> CalibratedModel:
    n = example.industries
    one, even = np.ones(n), np.full((n, n), 1 / n)
    return CalibratedModel(
        alpha=0 * one,
        mu=example.mu * one,
        purchases=one / n,
        gamma_m=even,
        gamma_x=even,
        delta_c=one,
        to_neutral=one,
        to_labor=0 * one,
        to_demand=0 * one,
        **given.model_dump(exclude={"delta_c", "consumption_floor"}),
    )


def solved_responses(example: Example, given: Parameters) -> Responses:
    solution = MODEL.solve(symmetric_economy(example, given))
    first, second = block_loadings(solution, "Q")[:2] @ solution.space.impact
    return Responses(first[0] - first[1], first.sum(), first @ second / (first @ first))

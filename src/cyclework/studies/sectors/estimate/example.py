"""Section I.D's symmetric economy without capital, as a case of the general model."""

from typing import NamedTuple

import numpy as np

from cyclework.dsge.array_model import block_loadings
from cyclework.studies.sectors.model.equations import MODEL, CalibratedModel
from cyclework.studies.sectors.settings import Example, Parameters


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

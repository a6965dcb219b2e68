"""The saved confidence sets for eps_M, through which the regressions feed the model."""

import pydantic

from cyclework.estimate.regression.confidence_sets import ConfidenceSet


class ElasticitySet(pydantic.BaseModel, frozen=True, extra="forbid"):
    """The 2SLS estimate of eps_M and its Anderson-Rubin set under one assumption on the errors."""

    label: str
    estimate: float
    confidence: ConfidenceSet


class ElasticitySets(pydantic.BaseModel, frozen=True, extra="forbid"):
    """Keyed as `iv_year.plain` is: a column of Table 1, then the errors."""

    sets: dict[str, ElasticitySet]

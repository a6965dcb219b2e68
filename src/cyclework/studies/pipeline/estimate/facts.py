"""What the pipeline is checked on: facts of the data, and the results that a user would cite."""

import numpy as np
import pandas as pd

from cyclework.dsge.responses import responses
from cyclework.estimate.bayes.model_likelihood import SolvedModel

HOURS = "S.d. of hours growth, % (not fitted)"


def pipeline_facts(sample: pd.DataFrame) -> dict[str, float]:
    """How large and lasting the stages' moves are, and how they follow one another."""
    sales, primary, intermediate = (100 * sample[f"{x}_growth"] for x in ("sales", "vP", "vM"))
    growth = {"sales": sales, "primary stocks": primary, "intermediate stocks": intermediate}
    return {
        **{f"S.d. of growth, %: {name}": x.std() for name, x in growth.items()},
        **{f"Autocorrelation of growth: {name}": x.autocorr() for name, x in growth.items()},
        "Correlation: primary stocks, next quarter's intermediate": intermediate.corr(
            primary.shift()
        ),
        "Correlation: intermediate stocks, next quarter's sales": sales.corr(intermediate.shift()),
        "Correlation: intermediate stocks, sales": sales.corr(intermediate),
        "Correlation: intermediate stocks, last quarter's sales": intermediate.corr(sales.shift()),
        HOURS: 100 * sample["N"].diff().where(sales.notna()).std(),
    }


def cited_results(economy: SolvedModel, horizon: int) -> dict[str, float]:
    values, sizes = economy.solution.parameters, 100 * np.sqrt(np.diag(economy.covariance()))
    paths = responses(economy.space, economy.solution.loadings("Y"), horizon)[:, 0] * sizes
    return {
        "Elasticity of substitution, intermediate": 1 / (1 + values["psi"]),
        "Elasticity of substitution, final": 1 / (1 + values["epsilon"]),
        **{
            f"Largest move of output, %: {stage} shock": peak
            for stage, peak in zip(
                ("primary", "intermediate", "final"), np.abs(paths).max(0), strict=True
            )
        },
    }

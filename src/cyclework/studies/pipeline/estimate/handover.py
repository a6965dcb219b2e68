"""What the pipeline hands to the comparison of models."""

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates, Chains, Described
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.studies.pipeline.estimate.dynamics import aggregates

_STOCKS = ["vP", "vM"]


def handed_over(fit: Fitted, series: pd.DataFrame) -> Aggregates:
    definition = "stocks leave out retail trade, and output is final sales plus their change"
    return Aggregates(
        break_period=str(fit.problem.break_period),
        pre=fit.laws(aggregates, 0),
        post=fit.laws(aggregates, -1),
        described=Described.of(described_logs(series), definition),
        chains=Chains.of(fit.estimate),
    )


def described_logs(series: pd.DataFrame) -> pd.DataFrame:
    """Output by A.27, final sales, and a Tornqvist index of the two stocks."""
    ratios = series[[f"{name}_ratio" for name in _STOCKS]].set_axis(_STOCKS, axis=1)
    stocks, sales = series[_STOCKS], series["sales"]
    invested = (ratios * stocks.diff() / stocks).sum(axis=1)  # as a share of output
    shares = ratios.div(ratios.sum(axis=1), axis=0).rolling(2).mean()
    logs = {
        "output": np.log(sales / (1 - invested)),
        "sales": np.log(sales),
        "stocks": (shares * stocks.apply(np.log).diff()).sum(axis=1).cumsum(),
    }
    return pd.DataFrame(logs).iloc[1:]

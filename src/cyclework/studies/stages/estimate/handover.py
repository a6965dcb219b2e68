"""What a stages model hands to the comparison of models."""

import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates, Chains, Described, StockError
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.studies.stages.estimate.dynamics import compared


def handed_over(fit: Fitted, sample: pd.DataFrame) -> Aggregates:
    logs = sample[["gdp", "sales", "inventories"]].cumsum()
    return Aggregates(
        break_period=str(fit.problem.break_period),
        pre=fit.laws(compared, 0),
        post=fit.laws(compared, -1),
        described=Described.of(logs, "with the services of consumer durables; nonfarm stocks"),
        stock_error=_stock_error(fit),
        chains=Chains.of(fit.estimate),
    )


def _stock_error(fit: Fitted) -> StockError | None:
    if "error_inventories" not in fit.problem.priors:
        return None
    steady = fit.at_mode.solution.steady_state
    return StockError(
        sd=fit.estimate.draws["error_inventories"].median(),
        stocks_over_output=steady["N"] / steady["GDP"],
    )

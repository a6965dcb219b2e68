"""The few results that a user would cite, and those that show whether a fit is believable."""

import numpy as np
import pandas as pd

from cyclework.dsge import spectra
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.estimate.bayes.paths import paths_by_cause
from cyclework.estimate.filtering.kalman import Smoothed, kalman_smoother
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.estimate.claims import spread_correlation
from cyclework.studies.stages.estimate.dynamics import CAUSE_OF, CAUSES, output
from cyclework.studies.stages.estimate.moderation import variance_of
from cyclework.studies.stages.estimate.moments import BUSINESS_CYCLE, data_moments, moments_in
from cyclework.studies.stages.model.series import wedges

_INVENTORY_FACTS = ["variance_gdp_sales", "investment_sales"]


def cited_results(
    economy: SolvedModel, sample: pd.DataFrame, spread: pd.Series | None = None
) -> dict[str, float]:
    """`sample` is the one estimated on, and `spread` an `aligned_spread`."""
    solution, smoothed = economy.solution, _smoothed(economy, sample)
    pre, post = (variance_of(solution, economy.covariance(i), "gdp", None) for i in (0, -1))
    found = {"varrho": solution.parameters["varrho"]} if "phi_1" in solution.parameters else {}
    found["volatility_change"] = 50 * np.log(post / pre)
    found |= _last_recession(economy, smoothed, sample)
    if spread is not None:
        found["credit"] = spread_correlation(economy, smoothed, spread)
    return found


def implications(economy: SolvedModel, sample: pd.DataFrame) -> dict[str, float]:
    """What a two-sector fit says of the last recession, and of inventories before the break."""
    solution, smoothed = economy.solution, _smoothed(economy, sample)
    peak, trough = sample.index.get_indexer(list(observed_recessions(sample)[-1]))
    price = smoothed.states @ solution.loadings("relative_price")[0]
    efficiency = wedges(solution)["efficiency_1"].along(smoothed.states)
    moments = moments_in(spectra.band(*BUSINESS_CYCLE), solution, economy.covariance())
    return {
        "varrho": solution.parameters["varrho"],
        "investment": _last_recession(economy, smoothed, sample)["investment"],
        "efficiency": 100 * (efficiency[trough] - efficiency[peak]),
        "price": 100 * price[peak + 1 : trough + 1].sum(),
        **{name: moments[name] for name in _INVENTORY_FACTS},
    }


def implications_in_data(sample: pd.DataFrame, before: slice) -> dict[str, float]:
    """Those that can be measured, on the study's whole sample. Growth is less its mean."""
    peak, trough = observed_recessions(sample)[-1]
    price = sample["relative_price"] - sample["relative_price"].mean()
    moments = data_moments(sample.loc[before], [BUSINESS_CYCLE], growth=False).droplevel(0)
    return {"price": 100 * price.loc[peak + 1 : trough].sum(), **moments[_INVENTORY_FACTS]}


def _smoothed(economy: SolvedModel, sample: pd.DataFrame) -> Smoothed:
    return kalman_smoother(economy.space, sample.to_numpy(), economy.noise)


def _last_recession(
    economy: SolvedModel, smoothed: Smoothed, sample: pd.DataFrame
) -> dict[str, float]:
    """Each cause's part in GDP's change from peak to trough, in percent."""
    rows = sample.index.slice_indexer(*observed_recessions(sample)[-1])
    paths = paths_by_cause(economy, smoothed, output(economy.solution), rows, CAUSE_OF)
    return {cause: 100 * (paths[cause][-1] - paths[cause][0]).item() for cause in CAUSES}

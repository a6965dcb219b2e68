"""A rival forecaster that needs no trend.

The shared rivals forecast the detrended series, as the model does. A quadratic trend carried on
for years goes far astray and misleads all three, so beating those rivals may say little.
"""

import numpy as np
import pandas as pd
from scipy import stats

from cyclework.estimate.bayes.checks.forecasts import own_lags


def growth_rival_scores(logs: pd.DataFrame, trained_to: pd.Period) -> pd.Series:
    """The one-step log density of each quarter under an AR(2) for each series' growth.

    Given the past, growth, level and detrended level differ by known amounts, so these scores are
    on the scale of the model's.
    """
    growth = logs.diff()
    fit = own_lags(growth.loc[:trained_to].to_numpy())
    errors = pd.DataFrame(fit.errors(growth.to_numpy()), logs.index).dropna()
    past = errors.loc[:trained_to].to_numpy()
    density = stats.multivariate_normal(np.zeros(logs.shape[1]), past.T @ past / len(past))
    return pd.Series(density.logpdf(errors), errors.index)

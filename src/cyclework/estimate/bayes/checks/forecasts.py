"""One-step forecasts out of sample, by the model and by its rivals."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
import pydantic

from cyclework.dsge.model import Model
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.problems.validation import checked_likelihood
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.inputs.numbers import as_count

AR_LAGS = 2
BVAR_LAGS, TIGHTNESS = 4, 0.2
_PERSISTENT = 0.8  # an autocorrelation above which the prior is a random walk, not white noise
_FEWEST = 20  # training periods for the rivals' covariance


class Holdout(pydantic.BaseModel, frozen=True, extra="forbid"):
    """A study's problem on all its periods, prepared with no knowledge of those after training.

    Means, trends and measured calibrations must be those of the periods up to `trained_to`.
    """

    problem: Problem
    trained_to: str
    tested_to: str | None = None  # any periods after it are reported apart


def forecast_scores(
    model: Model,
    problem: Problem,
    trained_to: str,
    tested_to: str | None = None,
    *,
    starts: int = 4,
    seed: int = 0,
) -> pd.DataFrame:
    """Score a model's one-step forecasts against AR(2)s for each series and a Bayesian VAR.

    All are fitted once, to the periods up to `trained_to`: the model at its posterior mode. Each
    then takes its parameters as known, so that none gains or loses by doubting them.
    If you removed means or trends from the data, they too must come from those periods alone.

    Args:
        model: The model.
        problem: Its priors and calibration, with the data of both the training and test periods.
        trained_to: The last training period, such as "1999Q4".
        tested_to: The last period of the test. Those after it are marked as `later`.
        starts: How many searches for the mode to run.
        seed: Sets where they start.

    Returns:
        A row for each period after training that is observed in full and not scaled, with its four
        lags. Columns `model`, `ar2`, `ar2_growth` (an AR(2) in the series' changes) and `bvar` hold
        the log density that each gave to what then happened, for all series jointly; `later` marks
        the periods after `tested_to`.

    Raises:
        CycleworkError: If too few periods are left to train or to test on.

    Example:
        >>> from cyclework import forecast_scores
        >>> from cyclework.examples.autoregression import MODEL, simulated_problem
        >>> forecast_scores(MODEL, simulated_problem(), "2009Q4").shape
        (40, 5)
    """
    sample, starts, seed = problem.sample, as_count(starts, "starts", 1), as_count(seed, "the seed")
    last = problem.period(trained_to, "end of training")
    training = sample.index <= last
    # The rivals have no scales, so periods that do would be no fair test.
    usual = sample.drop(problem.unusual_periods, errors="ignore").reindex(sample.index)
    data, changes = usual.to_numpy(), usual.diff().to_numpy()
    complete = usual.notna().all(axis=1).rolling(BVAR_LAGS + 1).min().eq(1).to_numpy()
    # Like the model, the rivals forecast with the variance that has held since its break.
    recent = (
        complete
        & training
        & (sample.index >= problem.period(problem.break_period or problem.first_period, "break"))
    )
    tested = np.flatnonzero(complete & ~training)
    later = sample.index[tested] > problem.period(
        tested_to or str(sample.index[-1]), "end of the test"
    )
    if recent.sum() < _FEWEST + data.shape[1] or (~later).sum() < 2:
        raise DataError(
            f"Training to {last} leaves {recent.sum()} complete periods since the sample's start "
            f"or break, and {(~later).sum()} to test on. Forecasts need {_FEWEST + data.shape[1]} "
            "and 2. Move the end of training, or lengthen the sample."
        )

    trained = checked_likelihood(model, problem.seeing(sample[training]))
    peak = find_modes(trained.posterior(), starts, seed, problem.start, highest_only=True).peak
    scores = {"model": _model_scores(model, problem, problem.vector(peak), tested)}
    # Given the past, a series and its change have the same error, and so the same scale of scores.
    rivals = {"ar2": (own_lags, data), "ar2_growth": (own_lags, changes), "bvar": (minnesota, data)}
    for name, (fit, series) in rivals.items():
        errors = fit(series[training]).errors(series)
        scores[name] = _normal_scores(errors[tested], errors[recent])
    return pd.DataFrame({**scores, "later": later}, sample.index[tested].rename("period"))


def forecast_gaps(scores: pd.DataFrame) -> pd.DataFrame:
    """The model's mean score less each rival's, for the `test` periods and any `later` ones.

    `ar2` is whichever AR(2) scored better over those periods. The standard errors are Newey and
    West's (1987), as Amisano and Giacomini (2007) advise.
    """
    rows = {}
    for later, part in scores.groupby("later"):
        better = part.filter(like="ar2").mean().idxmax()
        gaps = {"ar2": part["model"] - part[better], "bvar": part["model"] - part["bvar"]}
        rows["later" if later else "test"] = {
            **{"first": str(part.index[0]), "last": str(part.index[-1]), "periods": len(part)},
            **{f"gap_{name}": gap.mean() for name, gap in gaps.items()},
            **{f"se_{name}": _newey_west(gap.to_numpy()) for name, gap in gaps.items()},
            "ar2_in_growth": better != "ar2",
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("span")


def _newey_west(gaps: np.ndarray) -> float:
    """The standard error of the mean, with Newey and West's (1994) number of lags, rounded up."""
    from statsmodels.regression.linear_model import OLS  # slow to import

    if len(gaps) < 2:
        return math.nan
    lags = min(math.ceil(4 * (len(gaps) / 100) ** (2 / 9)), len(gaps) - 1)
    return OLS(gaps, np.ones(len(gaps))).fit(cov_type="HAC", cov_kwds={"maxlags": lags}).bse[0]


def _model_scores(
    model: Model, problem: Problem, point: np.ndarray, tested: np.ndarray
) -> np.ndarray:
    """What each period adds to the likelihood of those before it."""
    if not problem.diffuse:
        likelihood = ModelLikelihood(model, problem)
        return likelihood.value_by_period(likelihood.solve(point))[tested]
    sample = problem.sample
    up_to = {
        t: ModelLikelihood(model, problem.seeing(sample.iloc[: t + 1])).value(point)
        for t in {*tested, *(tested - 1)}
    }
    return np.array([up_to[t] - up_to[t - 1] for t in tested])


def _normal_scores(errors: np.ndarray, past_errors: np.ndarray) -> np.ndarray:
    root = np.linalg.cholesky(past_errors.T @ past_errors / len(past_errors))
    distances = np.square(np.linalg.solve(root, errors.T)).sum(axis=0)
    return -(distances + len(root) * np.log(2 * np.pi)) / 2 - np.log(np.diag(root)).sum()


class Autoregression(NamedTuple):
    """`coefficients` has a column for each series: its constant, then all series at each lag."""

    coefficients: np.ndarray

    def errors(self, data: np.ndarray) -> np.ndarray:
        """One-step forecast errors. They are missing wherever a value or one of its lags is."""
        lags = (len(self.coefficients) - 1) // data.shape[1]
        return data - _regressors(data, lags) @ self.coefficients


def own_lags(data: np.ndarray) -> Autoregression:
    """Each series on a constant and its own lags, by least squares."""
    count = data.shape[1]
    coefficients = np.zeros((1 + AR_LAGS * count, count))
    for i in range(count):
        x, y = _complete(_regressors(data[:, [i]], AR_LAGS), data[:, i])
        coefficients[[0, *range(1 + i, len(coefficients), count)], i] = np.linalg.lstsq(x, y)[0]
    return Autoregression(coefficients)


def minnesota(data: np.ndarray, tightness: float = TIGHTNESS) -> Autoregression:
    """The posterior mean of a VAR under Litterman's (1986) prior, with a flat one on constants.

    Series j at lag l has, in the equation of series i, a prior standard deviation of
    tightness * s_i / (l * s_j), where s is that of a series' errors in `own_lags`.
    """
    count = data.shape[1]
    x, y = _complete(_regressors(data, BVAR_LAGS), data)
    s = np.nanstd(own_lags(data).errors(data), axis=0)
    weights = np.concatenate([[0.0], np.outer(np.arange(1, BVAR_LAGS + 1), s).ravel() / tightness])
    prior_mean = np.zeros((len(weights), count))
    for i in range(count):
        prior_mean[1 + i, i] = np.corrcoef(y[:, i], x[:, 1 + i])[0, 1] > _PERSISTENT
    # The prior as dummy observations, in units that make the solution indifferent to the data's.
    x, y = np.vstack([x, np.diag(weights)]), np.vstack([y, weights[:, None] * prior_mean])
    units = np.linalg.norm(x, axis=0)
    return Autoregression(np.linalg.lstsq(x / units, y)[0] / units[:, None])


def _regressors(data: np.ndarray, lags: int) -> np.ndarray:
    padded = np.vstack([np.full((lags, data.shape[1]), np.nan), data])
    past = [padded[lags - lag : -lag] for lag in range(1, lags + 1)]
    return np.hstack([np.ones((len(data), 1)), *past])


def _complete(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    kept = ~np.isnan(np.column_stack([x, y])).any(axis=1)
    return x[kept], y[kept]

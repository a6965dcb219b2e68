"""One-step forecasts out of sample, by the model and by its rivals."""

import numpy as np
import pandas as pd
import pydantic

from cyclework.dsge.model import Model
from cyclework.errors import DataError
from cyclework.estimate.bayes.checks.rivals import BVAR_LAGS, minnesota, own_lags
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.filtering.kalman import kalman_filter

RIVALS = {"ar2": own_lags, "bvar": minnesota}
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
    """Score a model's one-step forecasts against an AR(2) for each series and a Bayesian VAR.

    All three are fitted once, to the periods up to `trained_to`: the model at its posterior mode.
    If you removed means or trends from the data, they too must come from those periods alone.

    Args:
        model: The model.
        problem: Its priors and calibration, with the data of both the training and test periods.
        trained_to: The last training period, such as "1999Q4".
        tested_to: The last period of the test. Those after it are marked as `later`.
        starts: How many searches for the mode to run.
        seed: Sets where they start.

    Returns:
        A row for each period after training that is observed in full, with its four lags. Columns
        `model`, `ar2` and `bvar` hold the log density that each gave to what then happened, for
        all series jointly; `later` marks the periods after `tested_to`.

    Raises:
        CycleworkError: If too few periods are left to train or to test on.

    Example:
        >>> import cyclework as cw
        >>> import numpy as np, pandas as pd
        >>> def steady_state(s, p):
        ...     s.y = s.z = 1
        >>> model = cw.Model(
        ...     "ar1", ["y"], ["z"], ["rho"], lambda lag, now, lead, p: {"y": now.y - now.z},
        ...     steady_state, lambda p: [p.rho], lambda lag, now, p: {"gdp": cw.log(now.y)},
        ... )
        >>> quarters = pd.period_range("1980Q1", "2009Q4", freq="Q")
        >>> simulated = pd.DataFrame({"gdp": np.random.default_rng(0).normal(size=120)}, quarters)
        >>> rho = cw.Prior(distribution="uniform", lower=-1, upper=1)
        >>> problem = cw.Problem.on(simulated, calibration={"sd_z": 1}, priors={"rho": rho})
        >>> cw.forecast_scores(model, problem, "1999Q4").shape
        (40, 4)
    """
    sample = problem.sample
    last, training = _period(trained_to, sample), sample.index <= _period(trained_to, sample)
    data = sample.to_numpy()
    complete = sample.notna().all(axis=1).rolling(BVAR_LAGS + 1).min().eq(1).to_numpy()
    # Like the model, the rivals forecast with the variance that has held since its break.
    recent = (
        complete & training & (sample.index >= pd.Period(problem.break_period or sample.index[0]))
    )
    tested = np.flatnonzero(complete & ~training)
    later = sample.index[tested] > _period(tested_to or str(sample.index[-1]), sample)
    if recent.sum() < _FEWEST + data.shape[1] or (~later).sum() < 2:
        raise DataError(
            f"Training to {last} leaves {recent.sum()} complete periods since the sample's start "
            f"or break, and {(~later).sum()} to test on. Forecasts need {_FEWEST + data.shape[1]} "
            "and 2. Move the end of training, or lengthen the sample."
        )

    trained = ModelLikelihood(model, problem.seeing(sample[training]))
    peak = find_modes(trained.posterior(), starts, seed, problem.start).peak
    scores = {"model": _model_scores(ModelLikelihood(model, problem), problem.vector(peak), tested)}
    for name, fit in RIVALS.items():
        errors = fit(data[training]).errors(data)
        scores[name] = _normal_scores(errors[tested], errors[recent])
    return pd.DataFrame({**scores, "later": later}, sample.index[tested].rename("period"))


def forecast_gaps(scores: pd.DataFrame) -> pd.DataFrame:
    """The model's mean score less each rival's, for the `test` periods and any `later` ones.

    The standard errors are Amisano and Giacomini's (2007).
    """
    rows = {}
    for later, part in scores.groupby("later"):
        gaps = part[list(RIVALS)].rsub(part["model"], axis=0)
        rows["later" if later else "test"] = {
            **{"first": str(part.index[0]), "last": str(part.index[-1]), "periods": len(part)},
            **{f"gap_{name}": gaps[name].mean() for name in RIVALS},
            **{f"se_{name}": gaps[name].sem() for name in RIVALS},
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("span")


def _period(name: str, sample: pd.DataFrame) -> pd.Period:
    try:
        return pd.Period(name, sample.index[0].freq)
    except ValueError:
        raise DataError(f"{name!r} is no period. Write it like {sample.index[-1]}.") from None


def _model_scores(likelihood: ModelLikelihood, point: np.ndarray, tested: np.ndarray) -> np.ndarray:
    """What each period adds to the likelihood of those before it."""
    _, space, noise = likelihood.economy(point)
    dates = np.arange(len(likelihood.data))[:, None]
    up_to = {
        t: kalman_filter(space, np.where(dates <= t, likelihood.data, np.nan), noise).log_likelihood
        for t in {*tested, *(tested - 1)}
    }
    return np.array([up_to[t] - up_to[t - 1] for t in tested])


def _normal_scores(errors: np.ndarray, past_errors: np.ndarray) -> np.ndarray:
    root = np.linalg.cholesky(past_errors.T @ past_errors / len(past_errors))
    distances = np.square(np.linalg.solve(root, errors.T)).sum(axis=0)
    return -(distances + len(root) * np.log(2 * np.pi)) / 2 - np.log(np.diag(root)).sum()

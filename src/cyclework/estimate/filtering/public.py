"""The filter and the smoother as users call them. Inner loops call `kalman`, which checks less."""

from collections.abc import Hashable, Iterable

import pandas as pd
from numpy.typing import ArrayLike

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.solution import Solution
from cyclework.errors import DataError
from cyclework.estimate.filtering.arguments import checked, diffuse_states
from cyclework.estimate.filtering.hybrid import Passes
from cyclework.estimate.filtering.kalman import Noise
from cyclework.estimate.filtering.results import FilterResult, SmootherResult
from cyclework.inputs.numbers import as_count


def kalman_filter(
    space: StateSpace | Solution,
    data: pd.DataFrame | pd.Series | ArrayLike,
    noise: Noise,
    *,
    diffuse: bool | Iterable[Hashable] = False,
    presample: int = 0,
) -> FilterResult:
    """Filter data through a state space, and give their exact likelihood.

    Args:
        space: A state space, or a solved model.
        data: Periods by observables. NaN, `pd.NA` and masked entries are missing. Dated rows are
            sorted, and named columns are matched to the observables if those have names.
        noise: The covariances of the shocks, of measurement errors and of the first state.
        diffuse: True gives the unit roots an exact diffuse start, and the rest of the state its
            stationary one. A list of names or positions makes just those states diffuse.
        presample: How many first periods inform the state but stay out of the likelihood.

    Returns:
        The `log_likelihood`, `innovations` and filtered `states`. `to_frame` adds names and dates.

    Raises:
        DataError: Labels or sizes disagree, dates repeat or skip, a value is infinite, or a
            matrix is no covariance.
        ModelError: The state has no stationary distribution, and no other start was given.
        EstimationError: The forecast errors are singular, as with more observables than shocks.

    Example:
        A random walk with no error is its own best estimate, until a value is missing:

        >>> import pandas as pd, cyclework as cw
        >>> walk = cw.StateSpace([[1.0]], [[1.0]], [[1.0]], [0.0])
        >>> data = pd.Series([3.0, 4.0, None], pd.period_range("2020Q1", periods=3, freq="Q"))
        >>> cw.kalman_filter(walk, data, cw.Noise([[1.0]]), diffuse=True).to_frame("states")
                  0
        2020Q1  3.0
        2020Q2  4.0
        2020Q3  4.0
    """
    passes, before = _prepared(space, data, noise, diffuse, presample)
    filtered = passes.filtered()
    filtered = filtered._replace(log_likelihood=filtered.log_likelihood - before)
    return FilterResult._of(filtered, passes.given.labels)


def kalman_smoother(
    space: StateSpace | Solution,
    data: pd.DataFrame | pd.Series | ArrayLike,
    noise: Noise,
    *,
    diffuse: bool | Iterable[Hashable] = False,
    presample: int = 0,
) -> SmootherResult:
    """Estimate each period's state and shocks from all the data, with their variances.

    Args:
        space: A state space, or a solved model.
        data: Periods by observables, as for `kalman_filter`.
        noise: The covariances of the shocks, of measurement errors and of the first state.
        diffuse: True for the unit roots, or a list of states, as for `kalman_filter`.
        presample: How many first periods stay out of the likelihood. They are still smoothed.

    Returns:
        The `log_likelihood`, the smoothed `states` and `shocks`, and the variances and covariances
        of each. `to_frame` adds names and dates.

    Raises:
        CycleworkError: As `kalman_filter` does.

    Example:
        A gap in a random walk is filled halfway between its neighbours:

        >>> import cyclework as cw
        >>> walk = cw.StateSpace([[1.0]], [[1.0]], [[1.0]], [0.0])
        >>> smoothed = cw.kalman_smoother(walk, [3.0, None, 5.0], cw.Noise([[1.0]]), diffuse=True)
        >>> smoothed.states.ravel().round(6), smoothed.state_variances.ravel().round(6)
        (array([3., 4., 5.]), array([0. , 0.5, 0. ]))
    """
    passes, before = _prepared(space, data, noise, diffuse, presample)
    smoothed = passes.smoothed()
    smoothed = smoothed._replace(log_likelihood=smoothed.log_likelihood - before)
    return SmootherResult._of(smoothed, passes)


def _prepared(
    space: StateSpace | Solution,
    data: object,
    noise: Noise,
    diffuse: bool | Iterable[Hashable],
    presample: int,
) -> tuple[Passes, float]:
    """The passes over the checked data, and the log-likelihood of the presample."""
    given, presample = checked(space, data, noise), as_count(presample, "the presample")
    if presample >= len(given.data):
        raise DataError(
            f"A presample of {presample} leaves none of the {len(given.data)} periods. Shorten it."
        )
    passes = Passes(given, diffuse_states(diffuse, given))
    return passes, passes.filtered(presample).log_likelihood if presample else 0.0

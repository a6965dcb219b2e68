"""The filter's door: labels, number types, units and impossible input."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cyclework as cw
from cyclework.errors import DataError, EstimationError, ModelError
from cyclework.estimate.filtering import kalman

STATES, SHOCKS, SERIES = ["k", "a", "g"], ["supply", "demand"], ["output", "hours"]
DATES = pd.period_range("2000Q1", periods=30, freq="Q")


def example(seed):
    rng = np.random.default_rng(seed)
    space = cw.StateSpace(
        pd.DataFrame(0.3 * rng.uniform(-1, 1, (3, 3)), STATES, STATES),
        pd.DataFrame(rng.normal(size=(3, 2)), STATES, SHOCKS),
        pd.DataFrame(rng.normal(size=(2, 3)), SERIES, STATES),
        pd.Series(rng.normal(size=2), SERIES),
    )
    noise = cw.Noise(
        [pd.DataFrame([[1, r], [r, 3]], SHOCKS, SHOCKS) for r in (0.5, -1)],
        pd.Series(DATES >= "2003Q1", DATES),
        pd.Series([0.1, 0.4], SERIES),
        pd.Series(rng.normal(size=3), STATES),
        pd.DataFrame(np.diag([20.0, 30, 40]) + 1, STATES, STATES),
    )
    data = pd.DataFrame(rng.integers(0, 200, (30, 2)).astype(float), DATES, SERIES)
    data.iloc[4, 1] = np.nan
    return space, data, noise


def plain(fields):
    return type(fields)(*(np.array(field, float) for field in fields))


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_labels_changes_nothing(seed):
    space, data, noise = example(seed)
    rng = np.random.default_rng(seed)

    def shuffled(table):
        if isinstance(table, list):
            return [shuffled(each) for each in table]
        for axis in range(table.ndim):
            table = table.sample(frac=1, axis=axis, random_state=rng)
        return table

    expected = kalman.kalman_smoother(plain(space), data.to_numpy(), plain(noise))
    given = cw.StateSpace(*map(shuffled, space)), shuffled(data), cw.Noise(*map(shuffled, noise))
    smoothed = cw.kalman_smoother(*given)
    assert smoothed.log_likelihood == pytest.approx(expected.log_likelihood, rel=1e-10)
    assert_allclose(smoothed.to_frame().loc[:, STATES], expected.states, atol=1e-7)
    assert_allclose(smoothed.to_frame("shocks")[SHOCKS], expected.shocks, atol=1e-7)
    assert smoothed.to_frame("state_variances").index.equals(DATES)
    innovations = cw.kalman_filter(*given).to_frame("innovations")
    assert innovations[SERIES].isna().equals(data.isna())


def test_a_models_names_put_the_columns_in_order():
    space, data, noise = example(0)
    named, noise = plain(space), plain(noise)
    named.states, named.shocks, named.observables = STATES, SHOCKS, SERIES
    expected = cw.kalman_filter(space, data, noise).to_frame()
    assert cw.kalman_filter(named, data[SERIES[::-1]], noise).to_frame().equals(expected)


@pytest.mark.parametrize(
    "retyped",
    [
        lambda data: data.astype("UInt8"),
        lambda data: data.astype("Float32").astype(object),
        lambda data: np.ma.array(data.fillna(7).to_numpy(np.uint8), mask=data.isna()),
        lambda data: data.astype(object).where(data.notna(), None).to_numpy().tolist(),
    ],
)
def test_the_type_of_the_numbers_changes_nothing(retyped):
    space, data, noise = example(0)
    expected = cw.kalman_filter(space, data, noise).log_likelihood
    assert cw.kalman_filter(space, retyped(data), noise).log_likelihood == expected


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("diffuse", [False, True])
def test_units_change_nothing(seed, diffuse):
    rng = np.random.default_rng(seed)
    T = np.array([[1.0 if diffuse else 0.0, 0, 0], [0.5, 0, 0], [0, 1, 0]])
    R, Z, Q = np.eye(3, 2), rng.normal(size=(2, 3)), np.array([[1, 0.3], [0.3, 2]])
    data, H = rng.normal(size=(40, 2)), np.array([0, 0.2])
    x, e, y = (10.0 ** rng.integers(-12, 13, size) for size in (3, 2, 2))
    options = {"diffuse": diffuse, "presample": 1}
    usual = cw.kalman_smoother(
        cw.StateSpace(T, R, Z, np.zeros(2)), data, cw.Noise(Q, None, H), **options
    )
    space = cw.StateSpace(x[:, None] * T / x, x[:, None] * R / e, y[:, None] * Z / x, np.zeros(2))
    noise = cw.Noise(Q * np.outer(e, e), None, H * y**2)
    scaled = cw.kalman_smoother(space, data * y, noise, **options)
    assert scaled.log_likelihood + 39 * np.log(y).sum() == pytest.approx(usual.log_likelihood)
    assert_allclose(scaled.states / x, usual.states, atol=1e-7)
    assert_allclose(scaled.shocks / e, usual.shocks, atol=1e-7)
    assert_allclose(scaled.state_variances / x**2, usual.state_variances, atol=1e-7)
    assert_allclose(scaled.shock_variances / e**2, usual.shock_variances, atol=1e-7)


def test_results_are_still_three_arrays_and_can_be_stored():
    smoothed = cw.kalman_smoother(*example(0))
    _, states, shocks = smoothed
    assert states[:, 0].shape == shocks[:, 0].shape == (30,)
    assert pickle.loads(pickle.dumps(smoothed)).to_frame().equals(smoothed.to_frame())
    with pytest.raises(DataError, match="Choose from states"):
        smoothed.to_frame("innovations")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"shocks": [[1, 1.5], [1.5, 1]], "regimes": None}, "not positive semidefinite"),
        ({"shocks": [[1, 0.6], [0, 1]], "regimes": None}, "not symmetric"),
        ({"shocks": [1, 1], "regimes": None}, r"shocks' covariance must have shape \(2, 2\)"),
        ({"regimes": None}, "no `regimes`"),
        ({"regimes": np.full(30, 0.5)}, "no regime 0.5"),
        ({"regimes": np.full(30, -1)}, "no regime -1"),
        ({"regimes": pd.Series(0, DATES + 1)}, "regimes lack 2000Q1"),
        ({"measurement": [-0.2, 1]}, "negative"),
        ({"measurement": np.eye(2)}, r"measurement variances must have shape \(2,\)"),
        ({"measurement": {"output": 1, "wages": 1}}, "lack hours and have wages"),
        ({"initial_state": [0, np.nan, 0]}, "missing value in the initial state"),
        ({"initial_covariance": -np.eye(3)}, "negative variance in the initial covariance"),
        ({"initial_covariance": np.diag([np.inf, 1, 1])}, "infinite"),
    ],
)
def test_impossible_noise_is_named(change, message):
    space, data, noise = example(0)
    with pytest.raises(DataError, match=message):
        cw.kalman_filter(space, data, noise._replace(**change))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data.drop(DATES[3]), "skip 2000Q4"),
        (lambda data: pd.concat([data, data[-1:]]), "2007Q2 is repeated"),
        (lambda data: data.rename(columns={"hours": "wages"}), "lack hours"),
        (lambda data: data.fillna(np.inf), "infinite value in the data, in row 2001Q1"),
        (lambda data: data * np.nan, "Every value"),
        (lambda data: data.to_numpy().T, "2 observables"),
    ],
)
def test_faulty_data_are_named(spoil, message):
    space, data, noise = example(0)
    with pytest.raises(DataError, match=message):
        cw.kalman_smoother(space, spoil(data), noise)


def test_faulty_arguments_are_named():
    space, data, noise = example(0)
    for options in ({"diffuse": ["c"]}, {"diffuse": [True, False, False]}, {"diffuse": None}):
        with pytest.raises(DataError, match="list of states"):
            cw.kalman_filter(space, data, noise, **options)
    for presample in (-1, 1.5, 30):
        with pytest.raises(DataError, match="presample"):
            cw.kalman_filter(space, data, noise, presample=presample)
    with pytest.raises(DataError, match=r"Noise\(shocks\)"):
        cw.kalman_filter(space, data, np.eye(2))
    with pytest.raises(DataError, match="StateSpace"):
        cw.kalman_filter(data, space, noise)
    with pytest.raises(ModelError, match=r"no stationary distribution.*diffuse=True"):
        cw.kalman_filter(cw.StateSpace([[1]], [[1]], [[1]], [0]), [1, 2], cw.Noise(1))


@pytest.mark.parametrize("seed", range(5))
def test_an_observable_that_repeats_the_past_is_refused_though_shocks_are_enough(seed):
    rng = np.random.default_rng(seed)
    x, (a, b) = rng.normal(size=2), rng.uniform(0.1, 0.9, 2)
    T = [[a, 0, 0], [0, b, 0], [*x, 0]]
    space = cw.StateSpace(T, np.eye(3, 2), [[*x, 0], [0, 0, 1]], np.zeros(2))
    data = pd.DataFrame(rng.normal(size=(30, 2)), DATES)
    with pytest.raises(EstimationError, match=r"2000Q2 .* more observables than shocks that"):
        cw.kalman_filter(space, data, cw.Noise(np.eye(2)))


def test_two_observables_of_one_shock_may_take_turns():
    space = cw.StateSpace([[0.5]], [[1]], [[1], [1]], [0, 0])
    turns = cw.kalman_filter(space, [[1, None], [None, 2], [3, None]], cw.Noise(1))
    alone = cw.kalman_filter(cw.StateSpace([[0.5]], [[1]], [[1]], [0]), [1, 2, 3], cw.Noise(1))
    assert turns.log_likelihood == pytest.approx(alone.log_likelihood)

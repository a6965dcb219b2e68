import numpy as np
import pytest
from statsmodels.tsa.api import VAR

from cyclework.errors import EstimationError
from cyclework.estimate.classical.bounded_var import BoundedVar, spectral_radius
from cyclework.estimate.classical.maximum_likelihood import best, local_search, multi_start


class Valley:
    """Rosenbrock's function, undefined left of −3."""

    nonnegative = slice(0)

    def objective(self, points):
        x, y = points.T
        return np.where(x < -3, np.nan, 100 * ((1 - x) ** 2 + 100 * (y - x**2) ** 2))

    def gradient(self, point):
        x, y = point
        return 200 * np.array([x - 1 - 200 * x * (y - x**2), 100 * (y - x**2)])

    def constraints(self, points):
        return np.empty((len(points), 0))

    def information(self, point):
        slopes = np.array([[-1, 0], [-20 * point[0], 10]])
        return 200 * slopes.T @ slopes


class Circle:
    """The point of the unit circle's first quadrant that is nearest to `target`."""

    nonnegative = slice(2)

    def __init__(self, target):
        self.target = target

    def objective(self, points):
        return 500 * ((points - self.target) ** 2).sum(axis=1)

    def gradient(self, point):
        return 1000 * (point - self.target)

    def constraints(self, points):
        return (points**2).sum(axis=1, keepdims=True) - 1

    def information(self, point):
        return 1000 * np.eye(2)


def simulated(P, periods=150, seed=0):
    series = np.zeros((periods, len(P)))
    for t, shock in enumerate(np.random.default_rng(seed).normal(size=series.shape)[1:]):
        series[t + 1] = P @ series[t] + shock
    return series


def fit_var(series, blocks, max_root, penalty=1e6):
    problem = BoundedVar(lambda _: series, [], blocks, max_root, penalty)
    search = local_search(problem, problem.point(np.empty(0), 0.5 * np.eye(series.shape[1])))
    assert search.converged
    return problem.transitions(search.point[None])[0], search


@pytest.mark.parametrize("blocks", [[slice(0, 3)], [slice(0, 2), slice(2, 3)]])
def test_the_gradient_is_that_of_central_differences(blocks):
    series = simulated(0.8 * np.eye(3))
    counted = np.arange(len(series) - 1) % 7 > 0

    def measure(outer):  # the second number is an entry of P
        return series + np.sin(outer[0] * series[:, ::-1]) * outer[1]

    problem = BoundedVar(measure, [0, 1], blocks, 0.6, 50.0, counted)
    point = problem.point(np.array([0.3]), 0.7 * np.eye(3) + 0.05 * problem.free)
    steps = 1e-5 * np.eye(len(point))
    expected = (problem.objective(point + steps) - problem.objective(point - steps)) / 2e-5
    assert problem.gradient(point) == pytest.approx(expected, rel=1e-5, abs=1e-5)


def test_finds_the_floor_of_a_curved_valley():
    search = local_search(Valley(), np.array([-1.2, 1.0]))
    assert search.converged
    assert search.point == pytest.approx([1, 1], abs=2e-3)


@pytest.mark.parametrize(("target", "nearest"), [([3, 4], [0.6, 0.8]), ([-1, 2], [0, 1])])
def test_meets_constraints_and_bounds(target, nearest):
    search = local_search(Circle(target), np.array([0.9, 0.3]))
    assert search.converged
    assert search.point == pytest.approx(nearest, abs=1e-3)


@pytest.mark.parametrize("start", [[1.0, 0.0], [0.8, 0.6], [3.0, 4.0]])
def test_a_point_that_is_not_optimal_or_not_feasible_has_not_converged(start):
    assert not local_search(Circle([3, 4]), np.array(start), rounds=0).converged


def test_the_best_search_is_one_that_converged():
    lower_but_infeasible = local_search(Circle([3, 4]), np.array([3.0, 4.0]), rounds=0)
    finished = local_search(Circle([3, 4]), np.array([1.0, 0.0]))
    assert best([lower_but_infeasible, finished]) is finished
    undefined = local_search(Valley(), np.array([-4.0, 0.0]))
    with pytest.raises(EstimationError, match="None of 2 likelihood searches"):
        best([lower_but_infeasible, undefined])


def test_a_start_depends_on_the_seed_and_its_index_only():
    def ends(starts, seed):
        searches = multi_start(Valley(), lambda random: random.uniform(-2, 2, 2), starts, seed)
        return [tuple(search.point) for search in searches]

    assert ends(3, seed=1)[:2] == ends(2, seed=1) != ends(2, seed=2)


def test_an_unbound_var_is_least_squares():
    series = simulated(np.array([[0.6, 0.2, 0], [-0.1, 0.5, 0.1], [0, 0.3, 0.4]]))
    P, search = fit_var(series, [slice(0, 3)], max_root=0.995)
    theirs = VAR(series).fit(1, trend="n")
    assert pytest.approx(theirs.coefs[0], abs=1e-3) == P
    assert -search.objective - theirs.nobs * 1.5 * np.log(2 * np.pi) == pytest.approx(theirs.llf)


def test_blocks_are_estimated_apart():
    series = simulated(np.array([[0.6, 0.2, 0], [-0.1, 0.5, 0.1], [0, 0.3, 0.4]]))
    P, _ = fit_var(series, [slice(0, 2), slice(2, 3)], max_root=0.995)
    assert P[:2, :2] == pytest.approx(VAR(series[:, :2]).fit(1, trend="n").coefs[0], abs=1e-3)
    last = series[:, 2]
    assert P[2] == pytest.approx([0, 0, last[1:] @ last[:-1] / (last[:-1] @ last[:-1])], abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_converges_where_roots_repeat_at_the_bound(seed):
    series = simulated(np.eye(3), seed=seed)
    P, search = fit_var(series, [slice(0, 3)], max_root=0.9)
    assert spectral_radius(P) < 0.902
    assert np.sort(np.abs(np.linalg.eigvals(P)))[1] > 0.899

    def kinked(P):
        errors = series[1:] - series[:-1] @ P.T
        fit = len(errors) * (np.linalg.slogdet(errors.T @ errors / len(errors))[1] + 3)
        return 0.5 * (fit + 1e6 * max(spectral_radius(P) - 0.9, 0) ** 2)

    assert kinked(P) == pytest.approx(search.objective, abs=0.01)
    nearby = P + np.random.default_rng(seed).normal(0, 1e-3, (200, 3, 3))
    assert min(map(kinked, nearby)) > search.objective

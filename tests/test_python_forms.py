"""Kernels run by Python against the same kernels as machine code."""

import math

import numpy as np
import pytest

from benchmarks.medium_model import MEDIUM
from benchmarks.small_model import SMALL
from cyclework.compiled import compiled
from cyclework.compiling.python_forms import run_by_python
from cyclework.errors import ModelError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error")]


@pytest.fixture
def both_ways(monkeypatch):
    """The results of a function by Python, which must manage every kernel, and by machine code."""

    def run(function):
        called = []

        def by_python(kernel, *arguments):
            called.append(kernel)
            return run_by_python(kernel, arguments, math.inf)

        with monkeypatch.context() as patch:
            patch.setattr(type(_edges), "__call__", by_python, raising=False)
            first = function()
        assert called
        return first, function()

    return run


@compiled
def _edges(x, y):
    return x / y, x**y, np.log(x), math.log(x), math.exp(y), math.sqrt(x), max(x, y), x < y


@pytest.mark.parametrize("x", [-2.0, 0.0, 0.3, math.inf, math.nan])
@pytest.mark.parametrize("y", [-0.5, 0.0, 1e3, math.nan])
def test_arithmetic_follows_numpy_in_silence_and_returns_plain_numbers(both_ways, x, y):
    by_python, by_machine = both_ways(lambda: _edges(x, y))
    assert repr(by_python) == repr(by_machine)


@pytest.mark.parametrize(("case", "periods"), [(SMALL, 200), (MEDIUM, 8)], ids=["small", "medium"])
def test_data_likelihood_gradient_and_smoother_agree_to_the_bit(both_ways, case, periods):
    def results():
        whole = case.problem()
        sample = whole.sample[:periods].copy()
        sample.iloc[3, 1] = np.nan
        likelihood = ModelLikelihood(case.model, whole.seeing(sample))
        point, posterior = 1.01 * whole.vector(case.values), likelihood.posterior()
        return [
            sample.to_numpy(),
            likelihood.value(point),
            *posterior.with_gradient(posterior.priors.free(point)),
            *likelihood.smooth(likelihood.economy(point)),
        ]

    by_python, by_machine = both_ways(results)
    assert np.isfinite(by_machine[1:3]).all()
    np.testing.assert_equal(by_python, by_machine)


@pytest.mark.parametrize("change", [{"phi_pi": 0.5}, {"theta": 1.0}, {"rho_a": 1.5}])
def test_a_fault_has_the_same_message(both_ways, change):
    problem = SMALL.problem()

    def message():
        with pytest.raises(ModelError) as fault:
            ModelLikelihood(SMALL.model, problem).value(problem.vector(SMALL.values | change))
        return str(fault.value)

    by_python, by_machine = both_ways(message)
    assert by_python == by_machine

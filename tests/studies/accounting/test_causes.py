"""The split of a recession, against the nonlinear equations solved under perfect foresight."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import PROCESS, VARIANTS, economy
from scipy.optimize import root

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.declaring.notation import Values
from cyclework.studies.accounting.estimate.wedges import Accounting
from cyclework.studies.accounting.model import equations
from cyclework.studies.accounting.model.equations import EXOGENOUS
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

YEARS, PEAK, TROUGH = 60, 3, 8
NAMES = ("y", "c", "x", "l", "k")


def accounts_after(model, shocks):
    """Of annual data that the linear model gives when these innovations strike, by period."""
    space = model.linear.solve(PROCESS.mean, PROCESS.P).space
    innovations = np.array([shocks.get(t, np.zeros(4)) for t in range(TROUGH + 1)])
    logs = space.mean + simulate(space, innovations) @ space.design.T
    logs += np.outer(np.arange(len(logs)) * np.log1p(model.rates["gz"]), [1, 1, 0, 1])
    years = pd.period_range("2000", periods=len(logs), freq="Y")
    return Accounting(pd.DataFrame(np.exp(logs), years, OBSERVED), model, PROCESS)


def foreseen_output(model, wedge, path):
    """Log output, less its steady state, once this path of one wedge becomes known."""
    solution = model.linear.solve(PROCESS.mean, PROCESS.P)
    p, steady, name = Values(solution.parameters), solution.steady_state, EXOGENOUS[wedge]

    def errors(logs):
        paths = {each: np.full(YEARS + 2, value) for each, value in steady.items()}
        for each, change in zip(NAMES, logs.reshape(5, YEARS), strict=True):
            paths[each][1:-1] *= np.exp(change)
        paths[name][1:-1] += path if name in ("tl", "tx") else steady[name] * np.expm1(path)
        dates = (Values({n: x[t : t + YEARS] for n, x in paths.items()}) for t in range(3))
        return np.ravel(list(equations.equations(*dates, p).values()))

    found = root(errors, np.zeros(5 * YEARS))
    assert np.abs(found.fun).max() < 1e-10
    return found.x[:YEARS]


@pytest.mark.parametrize("variant", ["benchmark", "adjustment costs", "utilization"])
def test_a_wedges_part_is_what_its_surprise_alone_does_to_the_nonlinear_economy(variant):
    model, surprise = economy(1, **VARIANTS[variant]), 1e-4 * np.array([-1.0, 0.8, 0.5, -2.0])
    earlier = 1e-4 * np.array([3.0, -1.0, 2.0, 1.0])
    years = str(2000 + PEAK), str(2000 + TROUGH)
    parts = accounts_after(model, {1: earlier, PEAK + 1: surprise}).causes(*years)
    # P is not diagonal, so each wedge's departure draws on the other wedges' innovations.
    departure = np.array([np.linalg.matrix_power(PROCESS.P, t) @ surprise for t in range(YEARS)])
    for at, wedge in enumerate(WEDGES):
        output = foreseen_output(model, at, departure[:, at])
        assert parts[wedge] == pytest.approx(output[TROUGH - PEAK - 1], rel=2e-3)
    calm = np.log(accounts_after(model, {1: earlier}).data["output"])
    assert parts["initial"] == pytest.approx(calm[years[1]] - calm[years[0]])

"""The code on the manual's pages about models, and in the docstring that no public name holds."""

import doctest
import re

import pytest

from cyclework.estimate.bayes.problems import evaluation
from cyclework.project import ROOT

pytestmark = pytest.mark.slow


def ran(page):
    made = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S):
        exec(code, made)
    return made


def test_models(capsys):
    ran("models.md")
    assert f"{0.01 / (1 - 0.81) ** 0.5:.6f}" in capsys.readouterr().out


def test_estimation():
    table = ran("estimation.md")["estimate"].summary()
    assert (abs(table["mean"] - [0.7, 1]) < 3 * table["sd"]).all()


def test_smets_and_wouters(mirror):
    """The figures are Dynare's, on the authors' own file."""
    made = ran("smets-wouters.md")
    point, problem = made["point"], made["problem"]
    assert point.log_likelihood == pytest.approx(-817.468027, abs=1e-5)
    assert point.log_prior == pytest.approx(-23.994070, abs=1e-5)
    stationary = problem.seeing(problem.sample, initial_variance=None)
    at_mode = stationary.at(made["sw"].MODEL, point.values)
    assert at_mode.log_likelihood == pytest.approx(-820.493222, abs=1e-5)
    assert len(made["responses"].axes) == 7 * 4 and len(made["point"].gradient) == 36


def test_an_evaluation():
    failed, attempted = doctest.testmod(evaluation)
    assert attempted and not failed

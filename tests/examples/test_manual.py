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


def test_smets_and_wouters():
    made = ran("smets-wouters.md")
    assert len(made["responses"].axes) == 7 * 4 and len(made["point"].gradient) == 36


def test_an_evaluation():
    failed, attempted = doctest.testmod(evaluation)
    assert attempted and not failed

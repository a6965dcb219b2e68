"""The public API, and the examples in its docstrings."""

import doctest
import inspect
import re
import subprocess
import sys

import pytest

import cyclework
from cyclework.project import ROOT

# Names that have been released. One may be added here, but never taken away.
RELEASED = """
Component CycleworkError Estimate Model Noise Prior Problem Solution StateSpace account
account_countries industry_shock
check_estimate consolidate exp export_dynare fisher fisher_without forecast_scores impulse_responses
kalman_filter kalman_smoother load_data log ols read_dynare sample_posterior simulate splice
tornqvist tornqvist_by_prices tornqvist_without two_stage_least_squares
""".split()


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs" / "api.md").read_text()
    assert sorted(RELEASED) == cyclework.__all__
    for name in RELEASED:
        assert getattr(cyclework, name).__name__ == name
        assert re.search(rf"`{name}\b", manual), name


def test_importing_the_package_loads_no_library():
    code = "import sys, cyclework; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "cyclework" in loaded and not {"numpy", "pandas", "pydantic", "sympy"} & set(loaded)


def section(docstring, title):
    found = re.search(rf"^{title}:\n((?:(?: .*)?\n)+)", docstring + "\n", re.M)
    return found[1] if found else ""


@pytest.mark.parametrize("name", cyclework.__all__)
def test_a_docstring_gives_the_true_arguments_the_result_and_the_errors(name):
    thing = getattr(cyclework, name)
    docstring = inspect.cleandoc(thing.__doc__)
    if thing is not cyclework.CycleworkError:
        entries = re.findall(r"^    (\*{0,2}\w[\w, ]*):", section(docstring, "Args"), re.M)
        described = {each.strip("* ") for entry in entries for each in entry.split(",")}
        assert described == set(inspect.signature(thing).parameters)
        assert section(docstring, "Raises")
    assert inspect.isclass(thing) or section(docstring, "Returns")
    assert ">>>" in section(docstring, "Example")


@pytest.mark.slow
@pytest.mark.parametrize("name", cyclework.__all__)
def test_the_examples_in_a_docstring_run_as_they_stand(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    for example in doctest.DocTestFinder().find(getattr(cyclework, name), globs={}):
        runner.run(example)
    assert runner.tries and not runner.failures

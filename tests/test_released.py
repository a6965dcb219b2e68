"""What a release documented keeps working under its old name."""

import subprocess
import sys
from importlib import import_module

import pytest

from cyclework.errors import ConfigError
from cyclework.released import MOVED
from cyclework.settings import load_section, shipped_values, with_draws
from cyclework.studies.accounting.settings import Settings as AccountingSettings
from cyclework.studies.sectors.settings import Specification
from cyclework.study import studies
from cyclework.workflow.config import load_config


@pytest.mark.parametrize("entry", MOVED)
def test_an_old_path_gives_the_very_same_objects(entry):
    path, _, only = entry.partition(":")
    old, new = import_module(f"cyclework.{path}"), import_module(f"cyclework.{MOVED[entry]}")
    names = [only] if only else [name for name in vars(new) if not name.startswith("_")]
    names = [name for name in names if only or f"{path}:{name}" not in MOVED]
    assert names and all(getattr(old, name) is getattr(new, name) for name in names)
    with pytest.raises(ModuleNotFoundError):  # or a module would take the place of the name
        import_module(f"cyclework.{path}.{names[-1]}")


@pytest.mark.slow
def test_a_program_written_against_the_release_runs():
    program = """
import pickle
import cyclework.estimate.iv
from cyclework.estimate import kalman
from cyclework.estimate.problem import *
from cyclework.studies.accounting.estimate import estimate
from cyclework.studies.sectors.network.economy import Economy

assert cyclework.estimate.iv.ols is cyclework.ols and kalman.Noise is cyclework.Noise
assert kalman.kalman_smoother is cyclework.kalman_smoother
assert Problem is cyclework.Problem is pickle.loads(b"ccyclework.estimate.problem\\nProblem\\n.")
assert callable(estimate) and Economy.load
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_path_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("cyclework.estimate.kalmann")
    with pytest.raises(AttributeError):
        import_module("cyclework.estimate.kalman").kalman_filtre()


def test_a_released_config_key_sets_the_present_one():
    old = {"break_quarter": "1990Q1"}
    config = load_config({"comparison": old, "pipeline": {"estimation": old}})
    assert config.comparison.break_period == config.pipeline.estimation.break_period == "1990Q1"
    assert (
        load_section("comparison", studies()["comparison"].settings, old).break_period == "1990Q1"
    )
    later = load_config({"vintage": "latest", "latest": {"comparison": old}})
    assert later.comparison.break_period == "1990Q1"
    with pytest.raises(ConfigError, match="one setting"):
        load_config({"comparison": old | {"break_period": "1984Q1"}})


def test_the_documented_schemas_need_no_key_that_came_after_the_release():
    values = with_draws(shipped_values(), quick=False)
    accounting, model = values["accounting"], values["sectors"]["model"]
    del accounting["countries"], accounting["samples"]["later"], accounting["cases"]["later"]
    del model["filter"]["capital_loading_below"]
    assert AccountingSettings(**accounting).countries is None
    assert Specification(**model).filter.capital_loading_below == 0

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from snakemake.cli import parse_config

from cyclework.errors import ConfigError
from cyclework.project import ROOT
from cyclework.settings import with_draws
from cyclework.workflow.config import load_config
from cyclework.workflow.launch import snakemake_command

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_conda_users_get_the_same_dependencies():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda == [f"python{PROJECT['requires-python']}", *PROJECT["dependencies"]]


def test_the_commit_hooks_are_the_checks_of_ci():
    def checks(text):
        return re.findall(
            r"\b(?:ruff \w+|mypy|lint-imports|snakefmt --check|snakemake --lint)", text
        )

    (repo,) = yaml.safe_load((ROOT / ".pre-commit-config.yaml").read_text())["repos"]
    hooks = checks("\n".join(hook["entry"] for hook in repo["hooks"]))
    assert hooks and hooks == checks((ROOT / ".ci/run").read_text())


def test_the_lock_file_meets_every_requirement_and_names_no_address():
    lock = (ROOT / "requirements.lock").read_text()
    assert "://" not in lock
    locked = re.findall(r"^([\w.-]+)==(\S+)", lock, re.MULTILINE)
    extras = [each for group in PROJECT["optional-dependencies"].values() for each in group]
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        versions = [version for name, version in locked if name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), wanted


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vintge": "pinned"}, "Unknown setting `vintge`. Did you mean `vintage`?"),
        ({"downloads": {"timout": 3}}, "`downloads.timout`. Did you mean `timeout`?"),
        ({"seed": -1}, "Setting `seed` is -1: Input should be greater than or equal to 0"),
    ],
)
def test_a_bad_setting_is_named(changes, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        load_config(changes)


def test_null_on_the_command_line_is_null_at_any_depth():
    config = load_config(parse_config(["vintage=null", "inventories={sample: {last: null}}"]))
    assert config.vintage is None and config.inventories.sample.last is None


def test_quick_blocks_apply_only_to_quick_builds():
    values = {"quick": True, "study": {"draws": 500, "level": 0.9, "quick": {"draws": 20}}}
    assert with_draws(values, quick=False)["study"] == {"draws": 500, "level": 0.9}
    assert with_draws(values, quick=True)["study"] == {"draws": 20, "level": 0.9}


@pytest.mark.parametrize(
    ("words", "end"),
    [
        ("quick sectors", "sectors --config quick=true"),
        ("quick --config vintage=bundled -n", "--config quick=true vintage=bundled -n"),
        ("quick --config=seed=1", "--config quick=true seed=1"),
        ("quick -n -- data", "-n --config quick=true -- data"),
    ],
)
def test_quick_survives_other_settings(words, end):
    assert " ".join(snakemake_command(words.split())).endswith(f"Snakefile {end}")

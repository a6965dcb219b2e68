import contextlib
import json
import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from snakemake.cli import parse_config

from cyclework.cli import main
from cyclework.errors import ConfigError
from cyclework.project import ROOT
from cyclework.settings import SHIPPED, differences, read_yaml, shipped_values, with_draws
from cyclework.study import studies
from cyclework.workflow.changed_settings import by_study, changed_settings
from cyclework.workflow.command_line import snakemake_command
from cyclework.workflow.config import load_config

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_conda_users_get_the_same_dependencies():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    *packages, pip, from_pip = conda
    assert pip == "pip" and packages[0].startswith(f"python{PROJECT['requires-python']}")
    assert sorted([*packages[1:], *from_pip["pip"]]) == sorted(PROJECT["dependencies"])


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


def test_the_record_of_the_shipped_settings_is_current():
    remedy = "Run `python -m cyclework.workflow.changed_settings`."
    assert json.loads(SHIPPED.read_text()) == shipped_values(), remedy


def test_only_research_choices_count_as_changed_settings():
    assert not changed_settings(load_config({"quick": True, "vintage": "latest", "offline": True}))
    changes = {"seed": 1, "sectors": {"network": {"maintenance_share": "0.2"}}}
    changed = changed_settings(load_config(changes))
    assert list(changed) == ["seed", "sectors.network.maintenance_share"]
    assert by_study(changed)["stages"] == "seed = 1 (shipped: 20070501)"
    assert "maintenance_share = 0.2" in by_study(changed)["sectors"]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("sectors.concordance", "~/private/mine.csv", '"mine.csv"'),
        ("sectors.concordance", "inputs/1/mine.csv", '"mine.csv"'),
        ("sectors.concordance", "/home/a b/mine", '"mine"'),
        ("okun.files", ["secret/a.dta", "../b.csv"], '["a.dta", "b.csv"]'),
        ("okun.label", "stocks/sales", '"stocks/sales"'),
        ("sectors.elasticities.plants.file", "config/plants.csv", "confidential"),
        ("sectors.elasticities.plants.file_options.sheet", "Acme", "confidential"),
    ],
)
def test_a_changed_setting_names_no_folder_and_no_confidential_file(key, value, words):
    assert differences({key: value}, {}) == {key: f"{words} (shipped: null)"}


@pytest.mark.parametrize(
    ("text", "lines"),
    [("a: 1\nb: 2\na: 3", (3, 1)), ("a:\n- {b: 1}\n- b: 1\n  c: 2\n  'b': 3", (5, 3))],
)
def test_a_repeated_key_is_refused_with_its_line(tmp_path, text, lines):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(ConfigError, match="on line {} repeats the key on line {}".format(*lines)):
        read_yaml(tmp_path / "mine.yaml")


def test_a_key_may_replace_one_that_is_merged_in(tmp_path):
    (tmp_path / "mine.yaml").write_text("a: &a {x: 1, y: 2}\nb: {<<: *a, x: 3}")
    assert read_yaml(tmp_path / "mine.yaml")["b"] == {"x": 3, "y": 2}


@pytest.mark.parametrize(
    ("words", "message"),
    [("--configfile none.yaml", "Cannot read none.yaml"), ("--config seed", "KEY=VALUE")],
)
def test_a_bad_flag_gets_one_line(words, message):
    with pytest.raises(ConfigError, match=message) as fault:
        snakemake_command(words.split())
    assert "\n" not in str(fault.value)


@pytest.mark.parametrize("words", ["--help", "help", "run --help", "run help", "run quick -h"])
def test_help_is_one_screen_with_the_targets(words, capsys):
    with contextlib.suppress(SystemExit):
        main(words.split())
    screen = capsys.readouterr().out
    assert len(screen.splitlines()) <= 30
    assert all(name in screen for name in (*studies(), "archive", "scorecard"))


@pytest.mark.parametrize("words", ["--version", "run --version"])
def test_the_version_is_ours(words, capsys):
    with contextlib.suppress(SystemExit):
        main(words.split())
    assert capsys.readouterr().out == f"cyclework {PROJECT['version']}\n"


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
        ("quick --config vintage=bundled -n", "-n --config quick=true vintage=bundled"),
        ("--config seed=1 sectors -C aa=2 -n", "sectors -n --config seed=1 aa=2"),
        ("--config data.b.c=0.3", '--config data={"b": {"c": "0.3"}}'),
        ("quick --config=seed=1", "--config quick=true seed=1"),
        ("quick -n -- data", "-n --config quick=true -- data"),
    ],
)
def test_every_setting_and_target_reaches_snakemake(words, end):
    command = " ".join(snakemake_command(words.split())[3:])
    assert re.sub(r"--cores all --snakefile .*Snakefile ", "", command) == end


@pytest.mark.slow
def test_irf_names_a_setting_that_the_working_folder_changes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["irf", "pipeline", "--horizon", "1"]) == 0
    shipped = capsys.readouterr()
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("pipeline: {assumed: {sigma: 3.0}}")
    assert main(["irf", "pipeline", "--horizon", "1"]) == 0
    changed = capsys.readouterr()
    assert changed.out != shipped.out and "note" not in shipped.err
    assert "pipeline.assumed.sigma is 3.0 (shipped: 2.0)" in changed.err

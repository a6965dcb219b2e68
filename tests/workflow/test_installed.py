"""The package as pip installs it, used in an empty folder outside the checkout."""

import pandas as pd
import pytest
from builds import ROOT
from installs import installed, run

from cyclework.study import studies

pytestmark = pytest.mark.slow


def contents(command):
    (package,) = command.parents[1].glob("lib/python*/site-packages/cyclework")
    files = (file for file in package.rglob("*.*") if file.suffix != ".pyc" and file.is_file())
    return {file.relative_to(package): file.read_bytes() for file in files}


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    return installed("git", tmp_path_factory.mktemp("git") / "My (Résumé's) [R&D]")


def test_a_wheel_installs_the_same_files_as_a_git_address(command, tmp_path):
    from_wheel = installed("wheel", tmp_path)
    assert contents(from_wheel) == contents(command)
    plan = run(from_wheel, "run", "-n", "--config", "vintage=bundled", folder=tmp_path)
    assert "results/bundled/report.html" in plan and str(ROOT) + "/src" not in plan


def test_the_main_job_and_its_archive(command, tmp_path):
    settings = ["offline=true", "archive={allow_quick: true}"]
    run(command, "run", "quick", "archive", "--config", *settings, folder=tmp_path)
    results = tmp_path / "results" / "bundled-quick"
    page = (results / "report.html").read_text()
    assert "BUNDLED data" in page and "<code>cyclework run quick " in page and "./run" not in page
    assert "demonstration" in (results / "summary.html").read_text()
    for study in (name for name, each in studies().items() if each.paper):
        assert list((results / study).rglob("*.md")), study
    archive = results / "cyclework-bundled-quick.zip"
    assert "None of" in run(command, "verify", archive, "--rebuild", folder=tmp_path)


def test_accounting_on_a_users_file(command, tmp_path):
    (tmp_path / "us.csv").write_text(run(command, "account", "--example", folder=tmp_path))
    run(command, "account", "us.csv", "--out", "us", "--episode", "2007Q4:2009Q3", folder=tmp_path)
    phi = pd.read_csv(tmp_path / "us" / "phi.csv", index_col="variable")
    assert list(phi.columns) == ["efficiency", "labor", "investment", "government"]
    assert phi.sum(axis=1).to_numpy() == pytest.approx(1)

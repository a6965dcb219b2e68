"""The Slurm profile, on the one-node cluster that .ci/slurm starts."""

import os
import subprocess
from pathlib import Path

import pytest
from installs import installed, run

pytestmark = pytest.mark.slow

FLAGS = """--profile workflow/profiles/slurm --slurm-init-seconds-before-status-checks 2
    --seconds-between-status-checks 2""".split()


@pytest.fixture
def cluster():
    """Only our own throwaway cluster gets jobs from a test."""
    conf = Path("/etc/slurm/slurm.conf")
    if not (conf.exists() and "cyclework" in conf.read_text().partition("\n")[0]):
        stop = pytest.fail if os.environ.get("CYCLEWORK_TEST_ALL") else pytest.skip
        stop("needs a test cluster: .ci/slurm ./run test")


def test_a_cluster_gives_the_same_tables_as_a_local_run(cluster, mirror, quick_build, tmp_path):
    """The pipeline study goes from processed data through chains to tables."""
    build = quick_build.copy(tmp_path / "copy")
    study = build.results / "pipeline"
    local = {file: file.read_bytes() for file in study.rglob("*.csv")}
    for file in list(study.rglob("*.*")):
        file.unlink()
    output = build.run("quick", "pipeline", *FLAGS)
    log = max(build.folder.glob(".snakemake/log/*.log"))
    assert "has been submitted with SLURM jobid" in log.read_text()
    assert " steps" in output and " left" not in output  # the queue sets the time
    jobs = subprocess.check_output(["squeue", "--states=all", "--noheader", "-o", "%T"], text=True)
    assert set(jobs.split()) == {"COMPLETED"}
    assert local and {file: file.read_bytes() for file in study.rglob("*.csv")} == local


def test_an_installed_copy_uses_the_account_and_the_partition(cluster, tmp_path, monkeypatch):
    monkeypatch.setenv("SBATCH_ACCOUNT", "macro")
    monkeypatch.setenv("SBATCH_PARTITION", "other")
    command, table = installed("wheel", tmp_path), "results/bundled/sectors/symmetric_example.md"
    settings = ["vintage=bundled", "sectors.example.mu=0.25"]
    run(command, "run", table, *FLAGS, "--config", *settings, folder=tmp_path)
    assert "μ = 0.25" in (tmp_path / table).read_text()
    listing = ["squeue", "--states=all", "--noheader", "--partition=other", "-o", "%a %m %l %T"]
    assert subprocess.check_output(listing, text=True) == "macro 1500M 10:00 COMPLETED\n"

"""The Slurm profile, on the one-node cluster that .ci/slurm starts."""

import os
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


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
    flags = [
        "--profile",
        "workflow/profiles/slurm",
        "--slurm-init-seconds-before-status-checks",
        "2",
    ]
    output = build.run("quick", "pipeline", *flags, "--seconds-between-status-checks", "2")
    log = max(build.folder.glob(".snakemake/log/*.log"))
    assert "has been submitted with SLURM jobid" in log.read_text()
    assert " steps" in output and " left" not in output  # the queue sets the time
    jobs = subprocess.check_output(["squeue", "--states=all", "--noheader", "-o", "%T"], text=True)
    assert set(jobs.split()) == {"COMPLETED"}
    assert local and {file: file.read_bytes() for file in study.rglob("*.csv")} == local

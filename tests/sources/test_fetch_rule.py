"""The rule `fetch`, as Snakemake runs it."""

import subprocess
import sys

import pandas as pd
import pytest
from loopback import pinned_routes, serve
from publishers import agent_gates, fred_routes

from cyclework.cli import main
from cyclework.project import ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.receipts import Source

pytestmark = pytest.mark.slow

RECEIPT = "data/raw/pinned/receipts/defense.json"


def snakemake(folder, server, *config, targets=(RECEIPT,)):
    command = [sys.executable, "-m", "snakemake", *targets, "-c1", "-s", ROOT / "Snakefile"]
    command += ["--config", "mirrors=[]", f"downloads={{origin: '{server.origin}'}}", *config]
    return subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def test_a_download_is_shown_and_going_offline_reruns_nothing(tmp_path, mirror):
    with serve(pinned_routes(load_catalog(ROOT / "config/sources.yaml"), mirror)) as server:
        first = snakemake(tmp_path, server)
        second = snakemake(tmp_path, server, "offline=true")
    assert first.returncode == 0, first.stdout
    assert "Downloading FDEFX.csv" in first.stdout
    (file,) = Source.model_validate_json((tmp_path / RECEIPT).read_text()).files
    assert (tmp_path / file.location).read_bytes() == (mirror / file.path).read_bytes()
    assert "Nothing to be done" in second.stdout
    assert [method for method, _ in server.requests] == ["GET", "GET"]  # a look, then the file


def test_a_moved_address_stops_the_run_with_one_message(tmp_path):
    with serve() as server:
        run = snakemake(tmp_path, server)
    assert run.returncode != 0
    assert f"Source defense: FDEFX.csv could not be downloaded from {server.origin}" in run.stdout
    assert "Traceback" not in run.stdout
    assert [path for path in (tmp_path / "data").rglob("*") if path.is_file()] == []


def test_a_refusal_stops_only_what_needs_that_source_until_it_is_supplied(
    tmp_path, mirror, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    for name in ("BLS_CONTACT_EMAIL", "FRED_API_KEY"):
        monkeypatch.delenv(name, raising=False)
    hours, defense = (f"data/processed/latest/{name}.parquet" for name in ("hours_bls", "defense"))
    series = pd.Series([1.0, 2.0], pd.period_range("2000Q1", "2000Q2", freq="Q"))
    with serve(fred_routes({"FDEFX": {"2001-01-01": series}})) as server:
        server.gates = agent_gates()
        targets = (hours, defense, "--prioritize", hours)
        run = snakemake(tmp_path, server, "vintage=latest", targets=targets)
        assert run.returncode != 0 and "BLS_CONTACT_EMAIL" in run.stdout
        assert (tmp_path / defense).exists() and not (tmp_path / hours).exists()

        saved = mirror / "nipa/hours/total-economy-hours-employment.xlsx"
        assert main(["supply", "hours_bls", str(saved)]) == 0
        assert snakemake(tmp_path, server, "vintage=latest", targets=targets).returncode == 0
    assert "saved by hand" in pd.read_parquet(hours).attrs["sources"][0]

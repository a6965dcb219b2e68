"""Real runs that are killed, or that meet bad settings, bad files or a full disk."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from builds import Build
from loopback import Reply, serve
from publishers import path_of

from cyclework.sources.hours import read_bls_hours

HOURS, HOURS_FILE = path_of("hours_bls"), "nipa/hours/total-economy-hours-employment.xlsx"
HOURS_TABLE = "data/processed/latest/hours_bls.parquet"

# Python runs this at the start of each process. It makes a step wait, or fail, just as it is about
# to give a file its final name, so that no test depends on how fast the machine is.
TRAP = """
import pathlib, sys, time

def trap(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith({ending!r}):
        {action}
    if event == "open" and (chains := sys.modules.get("cyclework.estimate.chains")):
        chains.CHECKPOINT_SECONDS = 0

sys.addaudithook(trap)
"""
WAIT = "pathlib.Path('trapped').touch(); time.sleep(600)"
WAIT_AT_SECOND = f"if pathlib.Path(arguments[1]).exists(): {WAIT}"
FULL_DISK = "raise OSError(28, 'No space left on device')"


@contextlib.contextmanager
def trapped(build, ending, action):
    file = build.folder / "src/sitecustomize.py"
    file.write_text(TRAP.format(ending=ending, action=action))
    yield (build.folder / "trapped").exists
    file.unlink()


def kill_when(reached, build, target, config=()):
    """Start a quick run in a process group of its own, and kill that group."""
    settings = ["offline=true", f"mirrors=[{build.mirror}]", *config]
    with subprocess.Popen(
        [sys.executable, "-m", "cyclework", "run", "quick", target, "--config", *settings],
        cwd=build.folder,
        env=os.environ | {"PYTHONPATH": str(build.folder / "src")},
        start_new_session=True,
    ) as run:
        try:
            while not reached():
                assert run.poll() is None, "the run ended before it could be killed"
                time.sleep(0.05)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


def online(server):
    return ["vintage=latest", "offline=false", f"downloads={{origin: '{server.origin}'}}"]


def messages(output):
    assert "Traceback" not in output, output[-3000:]
    return {line for line in output.splitlines() if line.startswith("cyclework: error: ")}


def contents(folder, pattern="**/*.*"):
    return {file: file.read_bytes() for file in folder.glob(pattern) if file.is_file()}


@pytest.fixture
def copy(quick_build, mirror, tmp_path):
    return quick_build.copy(tmp_path / "copy")


def test_a_run_killed_in_a_download_is_finished_by_the_next(mirror, tmp_path):
    build, content = Build(tmp_path, mirror).check_out(), (mirror / HOURS_FILE).read_bytes()
    with serve({HOURS: Reply(content, cut_at=100_000, hang=True)}) as server:
        kill_when(lambda: server.requests, build, HOURS_TABLE, online(server))
        server.routes[HOURS] = content
        build.run("quick", HOURS_TABLE, config=online(server))
    expected = read_bls_hours(mirror / HOURS_FILE)
    pd.testing.assert_frame_equal(
        pd.read_parquet(tmp_path / HOURS_TABLE), expected, check_freq=False
    )


@pytest.mark.parametrize(
    ("redone", "ending", "action", "table"),
    [
        ("pipeline/estimates/**/baseline[-.][0n]*", ".npz", WAIT_AT_SECOND, "pipeline/posterior"),
        ("sectors/table1_elasticities.*", "elasticities.tex", WAIT, "sectors/table1_elasticities"),
    ],
    ids=["estimation", "writing"],
)
def test_a_killed_run_ends_with_the_same_tables(copy, redone, ending, action, table):
    unbroken = contents(copy.results, f"{table}.*")
    for file in [*copy.results.glob(redone), *unbroken]:
        file.unlink(missing_ok=True)
    target = f"results/pinned-quick/{table}.csv"
    with trapped(copy, ending, action) as reached:
        kill_when(reached, copy, target)
    assert list(copy.results.rglob(".partial-*"))
    assert ("Resuming from" in copy.run("quick", target)) == (ending == ".npz")
    assert len(unbroken) >= 3 and contents(copy.results, f"{table}.*") == unbroken
    assert not list(copy.results.glob("*/.partial-*"))


def test_a_bad_download_or_a_full_disk_is_one_message_and_costs_nothing(mirror, tmp_path):
    build, content = Build(tmp_path, mirror).check_out(), (mirror / HOURS_FILE).read_bytes()
    with serve({HOURS: content[:-500]}) as server:
        (cut,) = messages(build.run(HOURS_TABLE, config=online(server), check=False))
        server.routes[HOURS] = content
        with trapped(build, ".xlsx", FULL_DISK):
            (full,) = messages(build.run(HOURS_TABLE, config=online(server), check=False))
    assert "hours-employment.xlsx: it is missing, cut off" in cut and "Run again" in cut
    assert "hours_bls" in full and "Free some disk space" in full
    assert contents(tmp_path / "data") == {}


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("stages={data: {frist: 1960Q1}}", "`stages.data.frist`. Did you mean `first`?"),
        ("downloads={retries: 99}", "`downloads.retries` is '99'"),
        ("vintage=lastest", "no vintage `lastest`. Set `vintage` to one of pinned, latest"),
    ],
)
def test_a_bad_setting_stops_the_run_before_any_work(tmp_path, setting, words):
    output = Build(tmp_path, mirror=None).check_out().run(config=[setting], check=False)
    (message,) = messages(output)
    assert words in message and not (tmp_path / "results").exists()


# A sample that ends after the data, and the rule that meets it.
OUTSIDE = {
    "accounting.samples": "data/processed/pinned/accounting_nipa.parquet",
    "sectors.output": "sectors_network",
    "sectors.elasticities.sample": "sectors_panel",
    "inventories.sample": "inventories_problems",
    "stages.data": "stages_data",
    "pipeline.data": "pipeline_data",
}


def test_a_sample_outside_the_data_names_its_setting_in_every_study(copy):
    late = [
        "accounting={samples: {nipa: {last: 2050Q4}}}",
        "sectors={output: {last_year: 2050}, elasticities: {sample: {last_year: 2050}}}",
        "inventories={sample: {last: 2050Q4}}",
        "stages={data: {last: 2050Q4}}",
        "pipeline={data: {last_quarter: 2050Q4}}",
    ]
    good = contents(copy.folder / "data") | contents(copy.results)
    said = messages(copy.run("quick", *OUTSIDE.values(), "--keep-going", config=late, check=False))
    assert sorted(key for key in OUTSIDE for each in said if f"`{key}`" in each) == sorted(OUTSIDE)
    assert len(said) == len(OUTSIDE)
    assert contents(copy.folder / "data") | contents(copy.results) == good

"""Measurements that need processes of their own: whole builds, and peak memory."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cyclework.dynare.commands import MAIN_CASES
from cyclework.errors import ConfigError, CycleworkError
from cyclework.settings import configured_values
from cyclework.workflow.launch import snakemake_command

RESULTS, PROCESSED = Path("results/pinned"), Path("data/processed/pinned")
FIRST_TABLES = ("accounting/quarterly_published/1982_trough.csv", "sectors/table1_elasticities.csv")
SIZES = {"sample_length": (340, 3400), "bootstrap": (50, 500), "industries": (40, 400)}


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


class Growth(NamedTuple):
    case: str
    size: int
    seconds: float
    megabytes: float


class Budget(NamedTuple):
    case: str
    measured: float
    budget: str
    unit: str


def measured(command: Sequence[str], folder: Path = Path(), **environment: str) -> Run:
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(
            command, cwd=folder, env=os.environ | environment, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode, seconds = status, time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status:
        raise CycleworkError(f"A run that the benchmark needs has failed:\n{text[-2000:]}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), text)


def build_estimates() -> None:
    """The points at which the models are timed."""
    print("Building the estimates that the benchmark needs ...", file=sys.stderr)
    targets = [
        f"{RESULTS}/{study}/estimates/{'' if study == 'accounting' else 'modes/'}{case}.json"
        for study, case in MAIN_CASES.items()
    ]
    measured(snakemake_command([*targets, "--config", "vintage=pinned"]))


def growth() -> list[Growth]:
    rows = []
    for case, sizes in SIZES.items():
        # The first run only fills the cache of compiled code.
        for size in (sizes[0], *sizes):
            run = measured([sys.executable, "-m", "cyclework.bench.growth", case, str(size)])
            rows.append(Growth(case, size, float(run.output.split()[-1]), run.megabytes))
        del rows[-3]
    return rows


def budgets(scratch: Path | None) -> list[Budget]:
    """Each build starts from an empty folder. `first` ones also compile all their code."""
    if scratch and scratch.exists() and any(scratch.iterdir()):
        raise ConfigError(f"{scratch} is not empty, so a build there would not start afresh.")
    mirrors = json.dumps([str(Path(each).resolve()) for each in configured_values()["mirrors"]])
    with tempfile.TemporaryDirectory(prefix="cyclework-") as temporary:
        root = scratch or Path(temporary)

        def build(name: str, cache: str, *words: str, vintage: str = "pinned") -> Run:
            print(f"Timing the {name} build ...", file=sys.stderr)
            (root / name).mkdir(parents=True, exist_ok=True)
            settings = ["--config", f"vintage={vintage}", f"mirrors={mirrors}"]
            command = snakemake_command([*words, *settings])
            return measured(command, root / name, CYCLEWORK_CACHE=f"{temporary}/.{cache}")

        two = ("--cores", "2")
        started = time.time()
        full = build("full", "full", *two)
        written = [(root / "full" / RESULTS / file).stat().st_mtime for file in FIRST_TABLES]
        headline = max(written) - started
        idle = min(build("full", "full", *two).seconds for _ in range(3))
        quick = build("quick", "full", "quick", *two)
        first = build("bundled_first", "bundled", *two, vintage="bundled")
        again = build("bundled", "bundled", *two, vintage="bundled")
        alone = build("bundled_one_core", "bundled", "--cores", "1", vintage="bundled")
    return [
        Budget("full_first", full.seconds, "at most 1800", "s"),
        Budget("full_first_tables", headline, "", "s"),
        Budget("quick", quick.seconds, "at most 180", "s"),
        Budget("bundled_first", first.seconds, "at most 90", "s"),
        Budget("bundled", again.seconds, "", "s"),
        Budget("nothing_to_do", idle, "at most 3", "s"),
        Budget("largest_job", full.megabytes, "at most 2048", "MB"),
        Budget("two_cores_over_one", alone.seconds / again.seconds, "at least 1.7", "ratio"),
    ]

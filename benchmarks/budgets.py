"""Whole builds, each from an empty folder, against their budgets on two cores."""

import json
import math
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.longest_path import longest_path, seconds_of
from benchmarks.processes import RESULTS, RUN, Run, measured
from cyclework.settings import configured_values

HEADLINE_TABLES = (
    "accounting/quarterly_published/1982_trough.csv",
    "accounting/depression/trough.csv",
    "accounting/recessions.csv",
    "sectors/table1_elasticities.csv",
    "sectors/table2_importance.csv",
)


class Budget(NamedTuple):
    case: str
    measured: float
    budget: str
    unit: str


def budgets(root: Path) -> Iterator[Budget]:
    """Each build has a folder in `root`, and its console's output a file beside that."""
    mirrors = json.dumps([str(Path(each).resolve()) for each in configured_values()["mirrors"]])
    with tempfile.TemporaryDirectory(prefix="cyclework-") as temporary:

        def build(name: str, *words: str, cores: int = 2, caches_of: str = "") -> Run:
            """As on first use after an install, unless it has the caches of an earlier build."""
            console = root / f"{name}{'_again' if (root / name).exists() else ''}.txt"
            print(f"Timing a build: see {console}", file=sys.stderr)
            (root / name).mkdir(parents=True, exist_ok=True)
            vintage = "bundled" if name == "bundled" else "pinned"
            settings = ["--config", f"vintage={vintage}", f"mirrors={mirrors}"]
            command = [*RUN, *words, "--cores", str(cores), *settings]
            empty = ["CYCLEWORK_CACHE", "MPLCONFIGDIR"]
            empty += ["PYTHONPYCACHEPREFIX"] if name == "without_bytecode" else []
            caches = dict.fromkeys(empty, f"{temporary}/.{caches_of or name}")
            return measured(
                command, root / name, cores, console, PYTHONDONTWRITEBYTECODE="", **caches
            )

        started, ticks = time.time(), _processor_ticks()
        full = build("full")
        yield Budget("full", full.seconds, "at most 900", "s")
        written = [(root / "full" / RESULTS / file).stat().st_mtime for file in HEADLINE_TABLES]
        yield Budget("headline_tables", max(written) - started, "", "s")
        yield Budget("largest_job", full.megabytes, "at most 2048", "MB")
        idle = min(build("full").seconds for _ in range(3))
        yield Budget("nothing_to_do", idle, "at most 3", "s")
        yield Budget("quick", build("quick", "quick").seconds, "at most 120", "s")
        yield Budget("quick_without_bytecode", build("without_bytecode", "quick").seconds, "", "s")
        yield Budget("bundled", build("bundled").seconds, "at most 90", "s")
        two = build("two_cores", "quick", caches_of="quick")
        yield Budget("quick_compiled", two.seconds, "", "s")
        one = build("one_core", "quick", cores=1, caches_of="quick")
        yield Budget("two_cores_over_one", one.seconds / two.seconds, "at least 1.7", "ratio")
    stolen, busy = (now - then for now, then in zip(_processor_ticks(), ticks, strict=True))
    yield Budget("taken_by_the_host", 100 * stolen / busy if busy else math.nan, "", "%")
    yield Budget("longest_path", seconds_of(longest_path(root / "full")), "at most 300", "s")


def _processor_ticks() -> tuple[int, int]:
    """Time that a virtual machine's host gave to others, and all the time that jobs asked for."""
    if sys.platform != "linux":
        return 0, 0
    user, nice, system, _, _, _, _, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return stolen, user + nice + system + stolen

"""Whole builds, each from an empty folder, timed on two cores."""

import json
import math
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.processes import RESULTS, RUN, Run, measured
from cyclework.settings import configured_values

HEADLINE_TABLES = (
    "accounting/quarterly_published/1982_trough.csv",
    "accounting/depression/trough.csv",
    "accounting/recessions.csv",
    "sectors/table1_elasticities.csv",
    "sectors/table2_importance.csv",
)


class Measure(NamedTuple):
    case: str
    measured: float
    unit: str


def build_times(root: Path) -> Iterator[Measure]:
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
        yield Measure("full", full.seconds, "s")
        written = [(root / "full" / RESULTS / file).stat().st_mtime for file in HEADLINE_TABLES]
        yield Measure("headline_tables", max(written) - started, "s")
        yield Measure("largest_job", full.megabytes, "MB")
        idle = min(build("full").seconds for _ in range(3))
        yield Measure("nothing_to_do", idle, "s")
        yield Measure("quick", build("quick", "quick").seconds, "s")
        yield Measure("quick_without_bytecode", build("without_bytecode", "quick").seconds, "s")
        yield Measure("bundled", build("bundled").seconds, "s")
        two = build("two_cores", "quick", caches_of="quick")
        yield Measure("quick_compiled", two.seconds, "s")
        one = build("one_core", "quick", cores=1, caches_of="quick")
        yield Measure("two_cores_over_one", one.seconds / two.seconds, "ratio")
    stolen, busy = (now - then for now, then in zip(_processor_ticks(), ticks, strict=True))
    yield Measure("taken_by_the_host", 100 * stolen / busy if busy else math.nan, "%")


def _processor_ticks() -> tuple[int, int]:
    """Time that a virtual machine's host gave to others, and all the time that jobs asked for."""
    if sys.platform != "linux":
        return 0, 0
    user, nice, system, _, _, _, _, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return stolen, user + nice + system + stolen

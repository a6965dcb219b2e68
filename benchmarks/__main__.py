"""`./run bench`. See docs/benchmark.md."""

import argparse
import csv
import io
import os
import sys
import tempfile
import traceback
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from cyclework.errors import ConfigError, CycleworkError
from cyclework.files import write_text

PARTS = ("peers", "growth", "likelihoods", "networks", "budgets")


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="./run bench", description="Time cyclework against Dynare and other peers."
    )
    parser.add_argument(
        "--parts",
        nargs="+",
        choices=PARTS,
        default=PARTS[:-1],
        help="default: all but budgets, which rebuilds everything in a scratch folder",
    )
    parser.add_argument("--scratch", type=Path, help="an empty folder to keep those builds in")
    parser.add_argument(
        "--built",
        type=Path,
        metavar="FOLDER",
        help="take the estimates from the finished build there, such as SCRATCH/full",
    )
    parser.add_argument(
        "--geconpy",
        type=Path,
        metavar="FOLDER",
        help="also time gEconpy, in a virtual environment there, which is made if need be",
    )
    try:
        return _bench(parser.parse_args(words))
    except CycleworkError as error:
        print(f"cyclework: error: {error}", file=sys.stderr)
        return 1


def _bench(options: argparse.Namespace) -> int:
    # Set before numpy is first imported. Memory is measured while this process is still small,
    # since a child's peak starts from its parent's.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    from benchmarks import builds, geconpy, processes

    parts, built, scratch = set(options.parts), options.built, options.scratch
    if built and not (built / processes.RESULTS).is_dir():
        raise ConfigError(f"{built} holds no {processes.RESULTS}. Name a finished build's folder.")
    if "budgets" in parts and scratch and scratch.exists() and any(scratch.iterdir()):
        raise ConfigError(f"{scratch} is not empty, so a build there would not start afresh.")
    if "peers" in parts and options.geconpy:
        geconpy.prepare(options.geconpy)

    whole = []
    with tempfile.TemporaryDirectory(prefix="cyclework-") as temporary:
        if "budgets" in parts:
            root = scratch or Path(temporary)
            whole.append(_report("bench_budgets", builds.build_times(root)))
            built = built or root / "full"
        if parts & {"peers", "growth"} and not built:
            built = processes.build_estimates()
        if "growth" in parts:
            whole.append(_report("bench_growth", processes.growth(built)))
        if "networks" in parts:
            from benchmarks import networks

            whole.append(_report("bench_networks", networks.races()))
        if parts & {"likelihoods", "peers"}:
            from benchmarks import likelihoods, peers

            if "likelihoods" in parts:
                whole.append(_report("bench_likelihoods", likelihoods.likelihoods()))
            if "peers" in parts:
                whole.append(_report("bench", peers.races(built, options.geconpy)))
    return 0 if all(whole) else 1


def _report(name: str, rows: Iterable[Any]) -> bool:
    """Write each row as soon as it is known. False after a fault, which spares the other parts."""
    file, text = Path("results", f"{name}.csv"), io.StringIO()
    file.unlink(missing_ok=True)
    print(f"\n{file}", flush=True)
    try:
        for row in rows:
            shown, cells = text.tell(), [f"{x:.4g}" if isinstance(x, float) else x for x in row]
            lines = [cells] if shown else [row._fields, cells]
            csv.writer(text, lineterminator="\n").writerows(lines)
            write_text(file, text.getvalue())
            print(text.getvalue()[shown:], end="", flush=True)
    except Exception as error:
        cause = error if isinstance(error, CycleworkError) else traceback.format_exc()
        print(f"cyclework: error: {file} is incomplete. {cause}", file=sys.stderr)
        return False
    return True


if __name__ == "__main__":
    sys.exit(main())

"""`cyclework bench`. See docs/performance.md."""

import argparse
import csv
import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cyclework.files import write_text

PARTS = ("peers", "growth", "budgets")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("bench", help="time cyclework against Dynare and statsmodels")
    parser.add_argument(
        "--parts",
        nargs="+",
        choices=PARTS,
        default=PARTS[:2],
        help="default: peers and growth; budgets rebuilds everything in a scratch folder",
    )
    parser.add_argument("--scratch", type=Path, help="an empty folder to keep those builds in")
    parser.set_defaults(command=_bench)


def _bench(options: argparse.Namespace) -> None:
    # Set before numpy is first imported. Memory is measured while this process is still small,
    # since a child's peak starts from its parent's.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    from cyclework.bench import budgets, processes

    if "budgets" in options.parts:
        _report("bench_budgets", budgets.budgets(options.scratch))
    if {"peers", "growth"} & set(options.parts):
        processes.build_estimates()
    if "growth" in options.parts:
        _report("bench_growth", processes.growth())
    if "peers" in options.parts:
        from cyclework.bench.peers import races

        _report("bench", races())


def _report(name: str, rows: Sequence[Any]) -> None:
    text = io.StringIO()
    lines = [[f"{x:.4g}" if isinstance(x, float) else x for x in row] for row in rows]
    csv.writer(text, lineterminator="\n").writerows([rows[0]._fields, *lines])
    write_text(Path("results", f"{name}.csv"), text.getvalue())
    print(f"results/{name}.csv\n{text.getvalue()}", flush=True)

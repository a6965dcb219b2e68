"""`cyclework compare`."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from cyclework.files import ResultsFolder, write_text


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("compare", help="say what moved between two builds or archives")
    parser.add_argument("first", help="a build's name, such as pinned; its folder; or an archive")
    parser.add_argument("second", help="the same, such as pinned-loose")
    parser.add_argument("--out", type=Path, help="folder for the page (default: the second's)")
    parser.set_defaults(command=_compare)


def _compare(options: argparse.Namespace) -> None:
    from cyclework.compare import exhibits
    from cyclework.compare.moves import Moves
    from cyclework.compare.results import Results

    first, second = Results.open(options.first), Results.open(options.second)
    if first.name == second.name:
        first = replace(first, name=f"other-{first.name}")
    moves = Moves(first, second)
    page, table = (f"compared_with_{moves.before.name}.{x}" for x in ("html", "csv"))
    folder = ResultsFolder(options.out or moves.after.folder, [page, table])
    print(exhibits.text(moves), flush=True)
    with folder.writing() as scratch:
        write_text(scratch / page, exhibits.page(moves))
        exhibits.statistics_table(moves).save(scratch / table)
    print(f"\nThe changed tables, side by side: {folder.path / page}")
    print(f"Every statistic: {folder.path / table}")

"""`cyclework estimate`."""

import argparse
from pathlib import Path
from typing import Any

_SAMPLER = {
    "seed": (int, "the same seed gives the same draws; default 0"),
    "starts": (int, "searches for the mode; default 4"),
    "chains": (int, "default 4"),
    "warmup": (int, "iterations that tune each chain; default 200"),
    "draws": (int, "of each chain; by default 500, doubled until they converge, up to 4000"),
    "acceptance": (
        float,
        "the rate that tuning aims at; default 0.8, and 0.95 if too many then diverge",
    ),
    "cores": (int, "chains that run at once; default all"),
}


class _WriteExample(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, _: Any, folder: Any, *__: Any) -> None:
        from cyclework.own_models.example import write_example

        print(f"Wrote {write_example(folder)}, with US data for it.")
        parser.exit()


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "estimate",
        help="estimate a Dynare file, and write its results with one page",
        description="Find the mode of a Dynare file's posterior, run chains until they converge, "
        "check the estimate and decompose the data. See docs/own-model.md.",
    )
    parser.add_argument("file", type=Path, help="the .mod file")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the results")
    parser.add_argument(
        "--option",
        metavar="NAME=VALUE",
        nargs="+",
        action="extend",
        default=[],
        help="change options of the file's `estimation`, such as first_obs=71",
    )
    parser.add_argument(
        "--example",
        action=_WriteExample,
        type=Path,
        metavar="FOLDER",
        help="write a New Keynesian model and US data to try, and stop",
    )
    for name, (kind, words) in _SAMPLER.items():
        parser.add_argument(f"--{name}", type=kind, help=words)
    parser.set_defaults(command=_estimate)


def _estimate(options: argparse.Namespace) -> None:
    from cyclework.own_models.estimation import estimate_file  # slow to import
    from cyclework.settings import assigned

    sampler = {x: vars(options)[x] for x in _SAMPLER if vars(options)[x] is not None}
    for line in estimate_file(options.file, options.out, assigned(options.option), sampler):
        print(line, flush=True)

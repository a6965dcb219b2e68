"""`cyclework solve` and `cyclework export`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from cyclework.project import build_name
from cyclework.study import studies


def exportable() -> list[str]:
    return [name for name, study in studies().items() if study.model or study.export]


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("solve", help="solve a Dynare file to the first order")
    parser.add_argument("file", type=Path, help="the .mod file")
    parser.add_argument("--out", type=Path, default=Path("solved"), help="folder (default solved)")
    parser.add_argument("--horizon", type=int, help="the responses' last period (default: by irf)")
    parser.set_defaults(command=_solve)

    parser = commands.add_parser("export", help="write an estimated model and its data for Dynare")
    parser.add_argument("study", choices=exportable())
    parser.add_argument("--dynare", action="store_true", required=True, help="the format")
    parser.add_argument("--out", type=Path, default=Path("dynare"), help="folder (default dynare)")
    parser.add_argument("--case", help="which saved estimate (default: the study's main one)")
    parser.add_argument("--vintage", default="pinned", help="of the build (default pinned)")
    parser.add_argument("--scenario", help="take that scenario's estimate")
    parser.add_argument("--quick", action="store_true", help="take the quick build's estimate")
    parser.set_defaults(command=_export)


def _solve(options: argparse.Namespace) -> None:
    from cyclework.dynare.solving import solve_file

    solve_file(options.file, options.out, options.horizon)


def _export(options: argparse.Namespace) -> None:
    from cyclework.dynare.export import export_folder, study_export, write_export
    from cyclework.dynare.mod_file import differences

    export_folder(options.study, options.out).check()
    results = Path("results", build_name(options.vintage, options.scenario, options.quick))
    processed = Path("data/processed", build_name(options.vintage, options.scenario))
    export = study_export(options.study, options.case, results, processed)
    print(*write_export(export, options.out), sep="\n")
    for sentence in differences(export):
        print(f"Not carried over: {sentence}", file=sys.stderr)

"""The `cyclework` command. Each sub-command is declared beside its code, or by its study."""

import argparse
import os
import sys
import tomllib
from collections.abc import Sequence

from cyclework.errors import CycleworkError
from cyclework.project import ROOT
from cyclework.workflow.command_line import launch, usage


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    os.environ["MPLBACKEND"] = "agg"  # a notebook's backend may not even be installed here
    try:
        if arguments[:1] == ["run"]:  # all that follows is Snakemake's to parse
            if "--version" in arguments:
                print(_version())
            elif {"help", "--help", "-h"} & set(arguments):
                print(usage())
            else:
                launch(arguments[1:])
            return 0
        if arguments in ([], ["help"]):
            arguments = ["--help"]
        options = _parser().parse_args(arguments, argparse.Namespace(typed=arguments))
        return options.command(options) or 0
    except CycleworkError as error:
        print(f"cyclework: error: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as after `| head`; Python would complain again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(
            f"cyclework: error: {error}. Check the path, its permissions and the free disk space.",
            file=sys.stderr,
        )
        return 1
    except KeyboardInterrupt:
        return 130


def _version() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return f"cyclework {project['version']}"


def _parser() -> argparse.ArgumentParser:
    from cyclework import irf  # `cyclework run` does without these
    from cyclework.archive import commands as archive
    from cyclework.compare import command as compare
    from cyclework.datasets import command as datasets
    from cyclework.dynare import commands as dynare
    from cyclework.networks import command as networks
    from cyclework.own_data import command as own_data
    from cyclework.own_models import command as own_models
    from cyclework.sources.live import commands as live
    from cyclework.study import studies

    parser = argparse.ArgumentParser(
        prog="cyclework",
        description="What drives recessions?",
        epilog=f"Targets of `run`: {', '.join(studies())}, data, datasets, scorecard, macros, "
        "report, archive, scenarios, sources, refresh, changes, or a result's path. "
        "See `cyclework run --help`.",
    )
    parser.add_argument("--version", action="version", version=_version())
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    commands.add_parser("run", help="run the workflow here: run [quick] [TARGET] [Snakemake flags]")
    own_data.add_commands(commands)
    networks.add_commands(commands)
    for add_command in (each for study in studies().values() for each in study.commands):
        add_command(commands)
    for module in (datasets, compare, irf, dynare, own_models, live, archive):
        module.add_commands(commands)
    return parser

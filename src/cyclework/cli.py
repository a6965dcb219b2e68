"""The `cyclework` command. Each sub-command is declared by a `commands.py` beside its code."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from cyclework.errors import CycleworkError
from cyclework.project import PACKAGE
from cyclework.workflow.launch import launch


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if arguments[:1] == ["run"]:  # all that follows is Snakemake's to parse
            return launch(arguments[1:])
        options = _parser().parse_args(arguments)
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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cyclework", description="What drives recessions?")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    commands.add_parser("run", help="run the workflow here: run [quick] [TARGET] [Snakemake flags]")
    for file in sorted(PACKAGE.glob("**/commands.py")):
        module = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
        import_module(module).add_commands(commands)
    return parser

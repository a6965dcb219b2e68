"""The `cyclework` command. Each sub-command is declared beside its code, or by its study."""

import argparse
import os
import sys
from collections.abc import Sequence

from cyclework.errors import CycleworkError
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
    from cyclework.archive import commands as archive  # `cyclework run` does without these
    from cyclework.bench import commands as bench
    from cyclework.dynare import commands as dynare
    from cyclework.sources.live import commands as live
    from cyclework.study import studies
    from cyclework.workflow import commands as workflow

    parser = argparse.ArgumentParser(prog="cyclework", description="What drives recessions?")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    commands.add_parser("run", help="run the workflow here: run [quick] [TARGET] [Snakemake flags]")
    for add_command in (each for study in studies().values() for each in study.commands):
        add_command(commands)
    for module in (workflow, dynare, live, archive, bench):
        module.add_commands(commands)
    return parser

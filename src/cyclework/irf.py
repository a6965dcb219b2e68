"""`cyclework irf`: a study's impulse responses at one of its parameter sets."""

import argparse
import sys
from typing import Any

from cyclework.arguments import add_set_option
from cyclework.errors import ConfigError
from cyclework.settings import changed_from_shipped
from cyclework.study import studies


def add_commands(commands: Any) -> None:
    offered = [name for name, study in studies().items() if study.parameter_sets]
    parser = commands.add_parser("irf", help="print a model's responses to unit shocks, as CSV")
    parser.add_argument("study", choices=offered)
    parser.add_argument(
        "--case",
        default="calibrated",
        help="`calibrated` (the config's; the default) or `reference` (test values)",
    )
    parser.add_argument("--horizon", type=int, default=40, help="the last period (default 40)")
    add_set_option(parser)
    parser.set_defaults(command=_print_responses)


def _print_responses(options: argparse.Namespace) -> None:
    from cyclework.dsge.analysis.responses import impulse_responses

    cases = studies()[options.study].parameter_sets
    if options.case not in cases:
        raise ConfigError(f"{options.study} has no case {options.case}. Use {' or '.join(cases)}.")
    if not 0 <= options.horizon <= 10_000:
        raise ConfigError(f"--horizon is {options.horizon}. Give a number from 0 to 10000.")
    model, parameters = cases[options.case]()
    for key, words in changed_from_shipped(options.study).items():
        print(f"cyclework: note: In config/config.yaml, {key} is {words}.", file=sys.stderr)
    solution = model.solve({**parameters, **dict(options.changes)})
    table = impulse_responses(solution, solution.structure.variables, options.horizon)
    table["response"] = table["response"].round(12) + 0.0  # no rounding dust, no negative zero
    table.to_csv(sys.stdout, index=False, float_format="%.10g", lineterminator="\n")

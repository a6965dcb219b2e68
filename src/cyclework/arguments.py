"""Command-line arguments that several commands share."""

import argparse
import math


def add_set_option(parser: argparse.ArgumentParser) -> None:
    """`--set name=value ...`, gathered as pairs in `options.changes`."""
    parser.add_argument(
        "--set",
        dest="changes",
        metavar="NAME=VALUE",
        nargs="+",
        action="extend",
        type=_assignment,
        default=[],
        help="change parameters",
    )


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    numerator, slash, denominator = value.partition("/")
    try:
        number = float(numerator) / (float(denominator) if slash else 1)
    except (ValueError, ZeroDivisionError):
        number = math.nan
    if not (name and math.isfinite(number)):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER, as in beta=0.99 or mu=1/3")
    return name, number


def add_config_option(parser: argparse.ArgumentParser, hint: str) -> None:
    """`settings.assigned` reads its values."""
    words = f"as for a build; {hint}"
    parser.add_argument(
        "--config", metavar="KEY=VALUE", nargs="+", action="extend", default=[], help=words
    )

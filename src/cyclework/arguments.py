"""What several commands share: arguments, and the way they print."""

import argparse
import math
import re
import shlex
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any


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


def add_file_options(group: Any) -> None:
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")
    group.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")


def show(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"  # which may lack the letters of a name
    print(text.encode(encoding, "replace").decode(encoding))


def shareable(words: Iterable[str], paths: Collection[Path]) -> str:
    """The command for a page that others may see, so with no path's folders."""
    shown = ["cyclework"]
    for word in words:
        value = re.sub(r"^--[\w-]+=", "", word)
        name = Path(value).name or "."
        shown.append(word.removesuffix(value) + name if Path(value) in paths else word)
    return shlex.join(shown)


def with_flags(text: str, options: Iterable[str]) -> str:
    """Messages name Python's keywords, such as `date_order`; here that is --date-order."""
    for option in options:
        text = text.replace(f"`{option}`", f"--{option.replace('_', '-')}")
    return text

"""`cyclework account`: wedge accounting on the user's own data."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from cyclework.arguments import add_set_option
from cyclework.errors import CycleworkError

_DESCRIPTION = """\
Which wedge accounts for a recession: efficiency, labor, investment or government?

FILE is a quarterly or annual table (CSV, TSV, Excel, Parquet or Stata) with the columns
  date          2008Q1, 2008, 2008-01-01, ...
  output        real, seasonally adjusted, in any unit
  investment    in the unit of output
  consumption   in the unit of output; or `government`: its spending plus net exports
  hours         total hours worked, in any unit or as an index
  population    optional; without it, the series are taken to be per person

To try it:
  cyclework account --example > us.csv
  cyclework account us.csv --out us --episode 2007Q4:2009Q3"""


class _PrintExample(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from cyclework.studies.accounting.own_data.data import example

        example().to_csv(sys.stdout, lineterminator="\n")
        parser.exit()


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "account",
        help="business cycle accounting on your own data",
        usage="%(prog)s FILE --out DIR [--episode A:B] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="the data")
    add("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    add("--episode", metavar="A:B", help="such as 2007Q4:2011Q3 (default: output's deepest fall)")
    add("--sample", metavar="A:B", help="the rows to use; an end may be left out")
    add(
        "--example",
        action=_PrintExample,
        nargs=0,
        default=argparse.SUPPRESS,
        help="print a US table to try, and stop",
    )

    model = parser.add_argument_group(
        "the model", "Rates are annual. --set changes beta, delta, psi, sigma and theta."
    )
    add = model.add_argument
    add_set_option(model)
    add("--growth", metavar="RATE", type=float, help="of output per person (default: its trend)")
    add("--population-growth", metavar="RATE", type=float, help="such as 0.01 (default: its trend)")
    add("--adjustment-cost", metavar="A", type=float, help="such as 3.22 (default: none)")
    add("--government-wedge", choices=["log", "level"], help="(default: log where that is safe)")
    add("--linearize-at", choices=["means", "episode"], help="(default: means, if that is safe)")
    add("--mean-hours", metavar="SHARE", type=float, help="of time, to which hours are scaled")
    add("--hours-per-person", action="store_true", help="do not divide hours by population")
    add(
        "--leave-out",
        metavar="DATE",
        nargs="+",
        action="extend",
        help="dates or spans kept from the likelihood, or `none` (default: the pandemic's)",
    )
    add("--starts", metavar="N", type=int, help="random starts of the likelihood search")
    add("--seed", metavar="N", type=int, help="of those starts")

    add = parser.add_argument_group("the file", "Needed only where it is ambiguous.").add_argument
    add(
        "--columns",
        metavar="NAME=HEADER",
        nargs="+",
        action="extend",
        type=_header,
        default=[],
        help="where the file has other headers, as in output=GDP",
    )
    add("--sheet", metavar="NAME", help="of a workbook")
    add("--decimal", choices=["point", "comma"], help="the decimal mark")
    add("--date-order", choices=["dmy", "mdy"], help="in dates such as 01/04/2008")
    add("--encoding", metavar="NAME", help="such as cp1250")
    parser.set_defaults(command=_account)


def _header(text: str) -> tuple[str, str]:
    name, _, header = text.partition("=")
    if not (name and header):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=HEADER, as in output=GDP")
    return name.strip().lower(), header


def _account(arguments: argparse.Namespace) -> None:
    from cyclework.studies.accounting.own_data.exhibits.account import account
    from cyclework.studies.accounting.own_data.exhibits.result import require_writable

    options = {key: value for key, value in vars(arguments).items() if key != "command"}
    file, folder = options.pop("file"), options.pop("out")
    options["calibration"] = dict(options.pop("changes"))
    options["columns"] = dict(options["columns"])
    if options["leave_out"] == ["none"]:
        options["leave_out"] = []
    require_writable(folder, file)
    if sys.stderr.isatty():
        print("Estimating. The first run also compiles the model.", file=sys.stderr)
    try:
        result = account(file, **options)
    except CycleworkError as error:
        raise type(error)(_with_flags(str(error), options)) from None
    result.save(folder)
    print(_with_flags(result.summary(), options))
    print(f"\nThe tables, figures and estimates are in {folder}.")


def _with_flags(text: str, options: Iterable[str]) -> str:
    """Messages name Python's keywords, such as `date_order`; here that is --date-order."""
    for option in options:
        text = text.replace(f"`{option}`", f"--{option.replace('_', '-')}")
    return text

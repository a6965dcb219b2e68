"""`cyclework account`: wedge accounting on the user's own data."""

import argparse
import os
import re
import shlex
import sys
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from cyclework.arguments import add_set_option
from cyclework.errors import CycleworkError

_DESCRIPTION = """\
Which wedge accounts for a recession: efficiency, labor, investment or government?

Each FILE (CSV, TSV, Excel, Parquet or Stata) may be as its publisher delivers it.
Together they need these quarterly or annual series, so named or named by --columns:
  output        real, seasonally adjusted, in any unit; or nominal, with a `deflator`
  investment    in the unit of output
  consumption   of households, in that unit; or `government`: its consumption plus
                net exports, which are added if there are `exports` and `imports`
  hours         total hours worked, in any unit; or `employment` and `hours_per_worker`
  population    may be annual or monthly; without it, the series are taken to be per person
The Penn World Table, the OECD Economic Outlook and FRED-QD need no --columns.

To try it:
  cyclework account --example > us.csv
  cyclework account us.csv --out us --method bckm2016 --episode 2007Q4:2009Q3"""

_ALL = "all"


class _PrintExample(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from cyclework.own_data.example import example

        example().to_csv(sys.stdout, lineterminator="\n")
        parser.exit()


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "account",
        help="business cycle accounting on your own data",
        usage="%(prog)s FILE [FILE ...] --out DIR [--method NAME] [--episode A:B] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path, help="the data")
    add("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    add(
        "--method",
        choices=["ckm2007", "bckm2016"],
        help="whose settings to use; the field now follows bckm2016 (default: ckm2007)",
    )
    add("--country", metavar="NAME", help=f"its code or name, or `{_ALL}`")
    add("--episode", metavar="A:B", help="such as 2007Q4:2011Q3 (default: output's deepest fall)")
    add("--sample", metavar="A:B", help="the rows to use; an end may be left out")
    add("--no-checks", dest="checks", action="store_false", help="skip robustness and bands")
    add("--cores", metavar="N", type=int, help=f"for --country {_ALL} (default: all of them)")
    add(
        "--example",
        action=_PrintExample,
        nargs=0,
        default=argparse.SUPPRESS,
        help="print a US table to try, and stop",
    )

    model = parser.add_argument_group(
        "the model",
        "These override the method. Rates are annual.\n"
        "--set changes beta, delta, psi, sigma and theta.",
    )
    add = model.add_argument
    add_set_option(model)
    add("--anchor", metavar="DATE", help="where the trend meets output (bckm2016: 2008Q1)")
    add("--growth", metavar="RATE", type=float, help="of output per person (default: its trend)")
    add("--population-growth", metavar="RATE", type=float, help="such as 0.01 (default: its trend)")
    add("--adjustment-cost", metavar="A", type=float, help="such as 3.22 (default: the method's)")
    add("--government-wedge", choices=["log", "level"], help="(default: the method's)")
    add("--linearize-at", choices=["means", "episode"], help="(default: the method's)")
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

    add = parser.add_argument_group("the files", "Needed only where it is ambiguous.").add_argument
    add(
        "--columns",
        metavar="NAME=CODE",
        nargs="+",
        action="extend",
        type=_header,
        default=[],
        help="a series' code or label, as in output=GDP or output=B1GQ@CLV10_MEUR",
    )
    add("--series-are-right", action="store_true", help="though they look nominal or mismatched")
    add("--sheet", metavar="NAME", help="of a workbook")
    add("--decimal", choices=["point", "comma"], help="the decimal mark")
    add("--date-order", choices=["dmy", "mdy"], help="in dates such as 01/04/2008")
    add("--encoding", metavar="NAME", help="such as cp1250")
    parser.set_defaults(command=_account)


def _header(text: str) -> tuple[str, str]:
    name, _, header = text.partition("=")
    if not (name and header):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=CODE, as in output=GDP")
    return name.strip().lower(), header


def _account(arguments: argparse.Namespace) -> None:
    options = {key: x for key, x in vars(arguments).items() if key not in ("command", "typed")}
    flags = [*options]
    files, folder, cores = (options.pop(name) for name in ("files", "out", "cores"))
    options["calibration"] = dict(options.pop("changes"))
    # Each core has countries or replications of its own, and more threads only get in their way.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    options["columns"] = dict(options["columns"])
    if options["leave_out"] == ["none"]:
        options["leave_out"] = []
    try:
        if (options["country"] or "").lower() == _ALL:
            summary = _every_country(files, folder, cores, options)
        else:
            command = _shareable(arguments.typed, [*files, folder])
            summary = _one_country(files, folder, options, command)
    except CycleworkError as error:
        raise type(error)(_with_flags(str(error), flags)) from None
    encoding = sys.stdout.encoding or "utf-8"  # which may lack the letters of a country's name
    print(_with_flags(summary, flags).encode(encoding, "replace").decode(encoding))


def _one_country(files: list[Path], folder: Path, options: dict[str, Any], command: str) -> str:
    from cyclework.own_data.account import account, results_folder

    results_folder(folder, files).check()
    result = replace(account(files, **options), _command=command)
    result.save(folder)
    return f"{result}\n\nThe tables, figures and estimates are in {folder}. Start with report.html."


def _every_country(
    files: list[Path], folder: Path, cores: int | None, options: dict[str, Any]
) -> str:
    from cyclework.own_data.countries import FILES, account_countries, results_folder

    results_folder(folder, files).check()
    del options["country"]
    result = account_countries(files, cores=cores, **options)
    result.save(folder)
    return f"{result}\n\nThe table is {folder / FILES[0]}."


def _shareable(words: Iterable[str], paths: Collection[Path]) -> str:
    """The command for a page that others may see, so with no path's folders."""
    shown = ["cyclework"]
    for word in words:
        value = re.sub(r"^--[\w-]+=", "", word)
        name = Path(value).name or "."
        shown.append(word.removesuffix(value) + name if Path(value) in paths else word)
    return shlex.join(shown)


def _with_flags(text: str, options: Iterable[str]) -> str:
    """Messages name Python's keywords, such as `date_order`; here that is --date-order."""
    for option in options:
        text = text.replace(f"`{option}`", f"--{option.replace('_', '-')}")
    return text

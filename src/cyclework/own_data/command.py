"""`cyclework account`: wedge accounting on the user's own data."""

import argparse
import gc
import os
import re
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from cyclework.arguments import add_file_options, add_set_option, shareable, show, with_flags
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
  sales_taxes   optional, in the unit of output; they are taken out of it
  durables      optional: consumers' purchases, in that unit; they then count as investment
The Penn World Table, the OECD Economic Outlook, FRED-QD, the ONS and Eurostat need no
--columns.
With no FILE, the Penn World Table is fetched, and kept in data/raw/pinned/.

A briefing on several countries and episodes:
  cyclework account --country Spain France --episode 2007:2013 2019:2020 --out brief

A table of your own:
  cyclework account --example > us.csv
  cyclework account us.csv --out us"""

# New objects. By default, a tenth of a run goes to searching the libraries and files for garbage.
_BETWEEN_COLLECTIONS = 20_000
_DATA_SUFFIX = re.compile(r"\.(csv|tsv|txt|xls[xmb]?|ods|parquet|dta|zip|gz)$", re.IGNORECASE)


class _PrintExample(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from cyclework.own_data.example import example

        example().to_csv(sys.stdout, lineterminator="\n")
        parser.exit()


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "account",
        help="business cycle accounting on your own data",
        usage="%(prog)s [FILE ...] --out DIR [--country NAME ...] [--episode A:B ...] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("files", metavar="FILE", nargs="*", type=Path, help="(default: the Penn World Table)")
    add("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    add(
        "--method",
        choices=["ckm2007", "bckm2016"],
        help="whose settings to use (default: bckm2016)",
    )
    several = partial(add, nargs="+", action="extend", default=[])
    several("--country", metavar="NAME", help="codes or names, or `all`")
    several(
        "--episode",
        metavar="A:B",
        help="such as 2007Q4:2011Q3, or `all` for every recession (default: the main one)",
    )
    add("--sample", metavar="A:B", help="to estimate on (default: 35 years around the episode)")
    add("--no-checks", dest="checks", action="store_false", help="skip robustness and bands")
    add("--cores", metavar="N", type=int, help="(default: all of them)")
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
    add(
        "--anchor",
        metavar="DATE",
        help="where the trend meets output (default: the episode's start)",
    )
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

    files = parser.add_argument_group("the files", "Needed only where it is ambiguous.")
    add = files.add_argument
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
    add("--date-order", choices=["dmy", "mdy"], help="in dates such as 01/04/2008")
    add_file_options(files)
    parser.set_defaults(command=_account)


def _header(text: str) -> tuple[str, str]:
    name, _, header = text.partition("=")
    if not (name and header):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=CODE, as in output=GDP")
    return name.strip().lower(), header


def _account(arguments: argparse.Namespace) -> None:
    options = {key: x for key, x in vars(arguments).items() if key not in ("command", "typed")}
    flags = [*options]
    files, folder = options.pop("files"), options.pop("out")
    for name in ("country", "episode"):  # a list of these swallows the files that follow it
        values = [each for each in options[name] if not _is_file(each)]
        files += [Path(each) for each in options[name] if _is_file(each)]
        options[name] = values if values[1:] else next(iter(values), None)
    options["calibration"] = dict(options.pop("changes"))
    # Each core has countries or replications of its own, and more threads only get in their way.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    gc.set_threshold(_BETWEEN_COLLECTIONS)
    options["columns"] = dict(options["columns"])
    if options["leave_out"] == ["none"]:
        options["leave_out"] = []
    try:
        summary = _saved(files, folder, options, shareable(arguments.typed, [*files, folder]))
    except CycleworkError as error:
        raise type(error)(with_flags(str(error), flags)) from None
    show(with_flags(summary, flags))


def _is_file(word: str) -> bool:
    return bool(_DATA_SUFFIX.search(word)) or (bool(Path(word).suffix) and os.path.lexists(word))


def _saved(files: list[Path], folder: Path, options: dict[str, Any], command: str) -> str:
    from cyclework.own_data import account, briefing, public

    several = public.is_briefing(options["country"], options["episode"])
    (briefing.results_folder if several else account.results_folder)(folder, files).check()
    result = replace(public.account(files or None, **options), _command=command)
    result.save(folder)
    page = briefing.PAGE if several else "report.html"
    return f"{result}\n\nThe tables, figures and estimates are in {folder}. Start with {page}."

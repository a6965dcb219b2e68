"""`cyclework data`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from cyclework.arguments import add_config_option
from cyclework.datasets.schema import DATA_SETS, data_set
from cyclework.errors import ConfigError
from cyclework.files import ResultsFolder
from cyclework.settings import assigned


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("data", help="list the reconstructed data sets, or write one")
    parser.add_argument("name", nargs="?", help=", ".join(DATA_SETS))
    parser.add_argument(
        "--out", type=Path, help="a .csv, .dta, .xlsx or .parquet file (default: print CSV)"
    )
    parser.add_argument("--vintage", default="pinned", help="pinned (default), latest or frozen")
    parser.add_argument(
        "--concordance", type=Path, help="your own industries: a file with columns code, industry"
    )
    add_config_option(parser, "mirrors=FOLDER names a folder of source files")
    parser.set_defaults(command=_data)


def _data(options: argparse.Namespace) -> None:
    if options.name is None:
        if options.out:
            raise ConfigError(f"Name the data set to write: {', '.join(DATA_SETS)}.")
        print(*(f"{name:18}{each.title}" for name, each in DATA_SETS.items()), sep="\n")
        print("\nWrite one with `cyclework data NAME --out FILE`: .csv, .dta, .xlsx or .parquet.")
        return
    from cyclework.datasets.formats import as_csv, writer
    from cyclework.datasets.loading import load_data

    name, out = options.name, options.out
    data_set(name)
    if out:
        write = writer(out)
        folder = ResultsFolder(out.parent, [out.name], [*filter(None, [options.concordance])])
        folder.check()
    print(f"Building {name}. The first time, this fetches its sources ...", file=sys.stderr)
    table = load_data(name, options.vintage, options.concordance, assigned(options.config))
    if out:
        with folder.writing() as scratch:
            write(name, table, scratch / out.name)
    else:
        sys.stdout.write(as_csv(table))
    dates = table["date"].dt.to_period("Y" if "year" in table else "Q")
    print(
        f"{out or name}: {len(table):,} rows, {dates.min()} to {dates.max()}. Sources:",
        *table.attrs["sources"],
        sep="\n  ",
        file=sys.stderr,
    )

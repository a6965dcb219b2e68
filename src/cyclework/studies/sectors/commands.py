"""`cyclework sectors`: the importance of sectoral shocks at the user's own parameters."""

import argparse
import sys
from pathlib import Path
from typing import Any

from cyclework.arguments import add_set_option


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "sectors",
        help="print the share of GDP volatility that is due to single industries, as CSV",
        description="Prints r2,mean_correlation,filter. --set takes eps_m, eps_d, eps_q, eps_x, "
        "eps_ls, beta, delta_k, delta_c and consumption_floor; the rest is in config/config.yaml.",
    )
    add_set_option(parser)
    parser.add_argument(
        "--concordance", type=Path, metavar="FILE", help="your own industries: CSV of code,industry"
    )
    parser.add_argument(
        "--klems", help="early output from jorgenson30, jorgenson88 or bea_bls (63 industries)"
    )
    parser.add_argument("--first-year", type=int, metavar="YEAR", help="of industry output")
    parser.add_argument("--last-year", type=int, metavar="YEAR")
    parser.add_argument(
        "--vintage", help="of the processed data (default: the config's, or pinned)"
    )
    parser.set_defaults(command=_print_importance)


def _print_importance(options: argparse.Namespace) -> None:
    from cyclework.studies.sectors.query import cautions, query

    sample = {name: getattr(options, name) for name in ("klems", "first_year", "last_year")}
    found = query(
        dict(options.changes),
        options.concordance,
        {name: value for name, value in sample.items() if value is not None},
        options.vintage,
    )
    line = f"{found.r2:.6f},{found.mean_correlation:.6f},{found.filter}"
    for caution in cautions(found):
        print(f"cyclework: note: {caution}", file=sys.stderr)
    print(f"r2,mean_correlation,filter\n{line}")

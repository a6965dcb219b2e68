"""`cyclework shock`: what a shock to an industry does to GDP."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from cyclework.arguments import add_file_options, shareable, show, with_flags
from cyclework.errors import ConfigError, CycleworkError

_DESCRIPTION = """\
What does a large change in an industry's productivity do to real GDP?

  cyclework shock --shock "oil and gas=-30" --out oil
  cyclework shock uk.xlsx --rank -30 --out uk

FILE is an input-output table: the OECD's, the ONS's or WIOD's as delivered, or a plain square
whose rows sell to its columns, with a column `final_demand` and a row `value_added`.
With no FILE, BEA's table of 71 US industries is fetched, and kept for later runs.

The answer is given under Baqaee and Farhi's and under Atalay's elasticities, with labor fixed
in each industry and mobile, unless you fix these."""


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "shock",
        help="what a shock to an industry does to GDP",
        usage="%(prog)s [FILE] [--shock NAME=PERCENT ...] [--rank PERCENT] [--out DIR] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    add("file", metavar="FILE", nargs="?", type=Path, help="(default: the US table)")
    add("--shock", metavar="NAME=PERCENT", help="by a code or a part of a name", **several)
    add("--rank", metavar="PERCENT", help="rank all industries by this shock")
    add("--out", metavar="DIR", type=Path, help="the folder for the page and the CSV files")
    add("--year", type=int, help="of the table (default: the newest)")
    add("--labor", choices=["fixed", "mobile"], help="(default: both)")
    add(
        "--elasticities",
        metavar="SET",
        help="baqaee_farhi, atalay, or consumption=X value_added=X intermediates=X",
        **several,
    )
    add("--concordance", metavar="FILE", type=Path, help="with the columns `code` and `industry`")
    add_file_options(parser.add_argument_group("the file", "Needed only where it is ambiguous."))
    parser.set_defaults(command=_shock)


def _shock(arguments: argparse.Namespace) -> None:
    from cyclework.files import ResultsFolder
    from cyclework.networks.answer import FILES
    from cyclework.networks.public import industry_shock

    options = {key: x for key, x in vars(arguments).items() if key not in ("command", "typed")}
    file, folder, shocks, sets = map(options.pop, ("file", "out", "shock", "elasticities"))
    for words in (shocks, sets):  # a list of these swallows the file that follows it
        if not file and words[1:] and "=" not in words[-1] and Path(words[-1]).suffix:
            file = Path(words.pop())
    if not shocks and options["rank"] is None:
        raise ConfigError('Give a shock, as in --shock "oil and gas=-30", or --rank -30.')
    options["rank"] = options["rank"] and _number(options["rank"], "--rank -30")
    is_named = len(sets) == 1 and "=" not in sets[0]
    options["elasticities"] = sets[0] if is_named else _pairs(sets, "intermediates=0.1") or None
    inputs = [each for each in (file, options["concordance"]) if each]
    if folder:
        ResultsFolder(folder, FILES, inputs).check()
    try:
        found = industry_shock(file, _pairs(shocks, '--shock "oil and gas=-30"'), **options)
    except CycleworkError as error:
        raise type(error)(with_flags(str(error), options)) from None
    closing = "With --out DIR, a page and CSV files give every industry."
    if folder:
        found = replace(found, _command=shareable(arguments.typed, [*inputs, folder]))
        found.save(folder)
        closing = f"The tables and figures are in {folder}. Start with report.html."
    show(with_flags(f"{found}\n\n{closing}", options))


def _pairs(words: list[str], example: str) -> dict[str, float]:
    pairs = {}
    for word in words:
        name, _, value = map(str.strip, word.rpartition("="))
        if not name or name in pairs:
            raise ConfigError(
                f"Give each name once, with its number, as in {example}: not '{word}'."
            )
        pairs[name] = _number(value, example)
    return pairs


def _number(text: str, example: str) -> float:
    try:
        return float(text.replace("−", "-").removesuffix("%"))
    except ValueError:
        raise ConfigError(f"'{text}' is not a number. Write one as in {example}.") from None

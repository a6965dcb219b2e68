"""`cyclework sectors`: the importance of sectoral shocks at the user's own parameters.

The economy is calibrated afresh from the parsed sources, so it never lags behind the config.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cyclework.arguments import add_set_option
from cyclework.errors import ConfigError, CycleworkError
from cyclework.project import ROOT
from cyclework.settings import changed_from_shipped, configured_values, leaves, load_section
from cyclework.studies.sectors.settings import BRIDGES, OBSERVED, Observed, Parameters, Settings

if TYPE_CHECKING:
    from cyclework.studies.sectors.estimate.importance import Importance

_MOST_FOR_MAXIMA = 100  # industries; the search starts once from each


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
        "--observed",
        choices=OBSERVED,
        default="gross_output",
        help="what the shocks are read from (default: gross_output, as in the paper)",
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
    from cyclework.studies.sectors.data.observed import industry_measures, observing
    from cyclework.studies.sectors.data.united_states import UsSources, read_built
    from cyclework.studies.sectors.estimate.importance import importance

    parameters = dict(options.changes)
    if unknown := [name for name in parameters if name not in Parameters.model_fields]:
        raise ConfigError(
            f"The sectors model has no parameter {', '.join(unknown)}. "
            f"It takes: {', '.join(Parameters.model_fields)}."
        )
    sample = {name: getattr(options, name) for name in ("klems", "first_year", "last_year")}
    output = {name: value for name, value in sample.items() if value is not None}
    changes = {"model": {"parameters": parameters}, "output": output}
    settings = load_section("sectors", Settings, changes)
    concordance = _located(options.concordance or settings.concordance)
    bridges = {name: _located(Path(f"config/concordances/{name}.csv")) for name in BRIDGES}
    vintage = options.vintage or configured_values()["vintage"] or "pinned"
    parsed = UsSources.built(vintage, bridges)
    economy = parsed.economy(concordance, settings.network, settings.output)

    def read(observed: Observed) -> "Importance":
        if observed == "gross_output":
            return importance(economy, settings.model)
        account, bridge = read_built(vintage, "production_account"), bridges["klems_bea_bls"]
        measures = industry_measures(account, parsed.use_tables, bridge, concordance)
        other = observing(economy, measures, observed, settings.model.years_per_period)
        return importance(other, settings.model).at_shared_factor()

    found = read(options.observed)
    other: Observed = "value_added" if options.observed == "gross_output" else "gross_output"
    try:
        beside = f"Read from {OBSERVED[other]}, R2 is {read(other).r2:.3f}."
    except CycleworkError as error:
        beside = f"R2 turns on what is observed, and {OBSERVED[other]} cannot be read. {error}"
    unnamed = [*bridges.values()] if options.concordance else [concordance, *bridges.values()]
    for note in (*_changes(options, changes, unnamed), *_cautions(found), beside):
        print(f"cyclework: note: {note}", file=sys.stderr)
    print(f"r2,mean_correlation,filter\n{found.r2:.6f},{found.mean_correlation:.6f},{found.filter}")


def _changes(
    options: argparse.Namespace, given: dict[str, Any], files: list[Path]
) -> Iterator[str]:
    """All that moves the result from the shipped one, and is not on the command line."""
    overridden = dict(leaves(given, "sectors."))
    sections = ["sectors.network", "sectors.output", "sectors.model"]
    sections += ["sectors.concordance"] * (not options.concordance) + ["vintage"] * (
        not options.vintage
    )
    for section in sections:
        for key, value in changed_from_shipped(section).items():
            if key not in overridden:
                yield f"In config/config.yaml, {key} is {value}."
    for file in files:
        shipped = ROOT / "config" / "concordances" / file.name
        if shipped.is_file() and file.read_bytes() != shipped.read_bytes():
            yield f"Your own {file.name} stands in for the shipped one."


def _cautions(found: "Importance") -> Iterator[str]:
    """What a reader of this R² should know."""
    from cyclework.studies.sectors.estimate.importance import is_one_industry

    periods, industries = found.counted.shape
    if found.near_singular:
        yield (
            "The filter is nearly singular at these parameters (smallest eigenvalue "
            f"{found.model.smallest_eigenvalue:.3g}), so the shocks are poorly identified."
        )
    if found.is_short:
        yield (f"With {periods} periods for {industries} industries, R2 is poorly determined.")
    if is_one_industry(found.factor):
        yield f"The common factor is in effect the shock of one industry: {found.closest_industry}."
    if industries <= _MOST_FOR_MAXIMA and found.highest is not (found.chosen or found.maxima[0]):
        yield (
            "The factor likelihood has a higher maximum than the one used, with R2 = "
            f"{found.r2_at(found.highest):.3f}."
        )


def _located(path: Path) -> Path:
    for place in (path.expanduser(), ROOT / path):
        if place.is_file():
            return place
    raise ConfigError(f"There is no file {path}. Check the path.")

"""The appendix's postwar figures (A4, A7, A8), and why the paper's bands are not ours."""

from functools import partial

import pandas as pd

from cyclework.estimate.classical.bootstrap import percentile_band
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.authors import given_accounts
from cyclework.studies.accounting.estimate.parameters import ENTRIES, WedgeFit
from cyclework.studies.accounting.estimate.results import keyed
from cyclework.studies.accounting.estimate.wedges import SHOWN, Accounting, Decomposition, indexed
from cyclework.studies.accounting.exhibits.figures import panel_figure
from cyclework.studies.accounting.exhibits.tables import METHOD
from cyclework.studies.accounting.exhibits.terms import case_name
from cyclework.studies.accounting.settings import MAIN_CASE, AppendixFigures, Episode

_PANELS = {  # the accounts with the wedge on investment, and on the gross return
    "At the paper's parameters": ("quarterly_4bgg_published", "given"),
    "At our estimates": ("quarterly_4bgg", "quarterly_gross_return"),
}
_SOURCE = "On the left, the process for the gross return is Christiano and Davis's."

_PAPER_COVERAGE = 0.9
_BETTER = 0.01  # in the objective


def appendix_figures(
    sample: pd.DataFrame, fits: dict[str, WedgeFit], episode: Episode, settings: AppendixFigures
) -> dict[str, object]:
    accounts = {name: Accounting(sample, fit.economy, fit.process) for name, fit in fits.items()}
    like = fits["quarterly_4bgg_published"].economy
    accounts["given"] = given_accounts(sample, like, settings.gross_return)
    parts = {name: Decomposition.of(each, episode) for name, each in accounts.items()}
    alone = {name: each.paths["investment"]["output"] for name, each in parts.items()}
    theirs, ours = parts[MAIN_CASE].paths, parts["quarterly"].paths
    a4 = {
        series.capitalize(): {
            "Data": theirs["data"][series],
            "At the authors' parameters": theirs["government"][series],
            "At our estimate": ours["government"][series],
        }
        for series in SHOWN
    }
    a7, a8, frozen, data = {}, {}, {}, {"Data": theirs["data"]["output"]}
    for panel, (tx, tk) in _PANELS.items():
        path = accounts[tk].with_frozen_states("investment", episode.first)
        frozen[tk] = indexed(path, episode)["output"]
        wedges = {"Wedge on investment": alone[tx], "Wedge on the gross return": alone[tk]}
        a7[panel] = data | wedges
        a8[panel] = data | {"Other states forecast": alone[tk], "Other states frozen": frozen[tk]}
    paths = {
        "investment_4bgg": alone["quarterly_4bgg_published"],
        "capital_tax": alone["given"],
        "capital_tax_frozen": frozen["given"],
        "own_capital_tax": alone["quarterly_gross_return"],
        "own_capital_tax_frozen": frozen["quarterly_gross_return"],
    }
    at_trough = {name: path[parts["given"].trough] for name, path in paths.items()}
    basis = f"Sample: {sample.attrs['description']}."
    of_output = partial(
        panel_figure, wedge="investment", quantity="Detrended output, ", sharey=True
    )
    return {
        "a4": panel_figure(
            "Figure A4. The data, and the model with the government wedge alone",
            f"Per person; output and investment are detrended. {METHOD} {basis}",
            a4,
            "government",
            size=(7.0, 3.2),
        ),
        "a7": of_output(
            "Figure A7. The investment wedge alone, with adjustment costs",
            f"{METHOD} {_SOURCE} {basis}",
            a7,
        ),
        "a8": of_output(
            "Figure A8. The wedge on the gross return alone, by two methods",
            "Adjustment costs are those of Figure A7. The paper holds the other wedges fixed but "
            "lets their states forecast this one. Christiano and Davis freeze the states, and with "
            f"them the forecasts, and simulate capital. {_SOURCE} {basis}",
            a8,
        ),
        "paths": pd.DataFrame(paths).rename_axis("date").reset_index(),
        "statistics": keyed(f"accounting.variants.{settings.episode}", at_trough),
    }


def band_checks(replications: pd.DataFrame) -> dict[str, object]:
    """Workflow step: the record of `searched_again`, and the scorecard's checks of the bands."""
    records = {}
    statistics: dict[str, float] = {}
    for case, rows in replications.groupby("case", sort=False):
        searched = rows.dropna(subset="gain")
        theirs = rows[list(ENTRIES)]
        ours = searched.filter(like="our_").rename(columns=lambda name: name.removeprefix("our_"))
        draws = {"at_their_ends": theirs}
        if rows["annual"].all():  # the quarterly samples are not all searched again
            limited = ours.mask(searched["at_limit"], theirs, axis=0)
            draws = {"on_their_samples": ours, "with_their_limits": limited}
        for check, values in draws.items():
            band = percentile_band(values[list(ENTRIES)].to_numpy(), _PAPER_COVERAGE)
            for end, entries in band._asdict().items():
                keys = (f"accounting.{case}.process.{name}_{end}_{check}" for name in ENTRIES)
                statistics |= dict(zip(keys, entries.tolist(), strict=True))
        better = searched["gain"] > _BETTER
        records[case] = {
            "searched_again": len(searched),
            "at_a_limit": int(searched["at_limit"].sum()),
            "ours_better": int(better.sum()),
            "ours_better_off_the_limits": int((better & ~searched["at_limit"]).sum()),
            "median_gain": searched["gain"].median(),
        }
    data = pd.DataFrame(records.values(), pd.Index(records, name="case"))
    note = (
        "The authors saved the simulated samples of their bootstrap and the estimate on each. We "
        "searched on the same samples from the same start, with their slip copied where "
        "utilization varies. Their annual programs keep P's entries between −0.999 and 1.1; the "
        "second column counts their searches that ended at such a limit. The gain is the fall in "
        f"the objective from their end to ours, which is better if that exceeds {_BETTER:g}."
    )
    display = data.rename(index=case_name, columns=lambda name: name.replace("_", " ").capitalize())
    table = Table(
        "The authors' bootstrap, searched again", data, note, 2, display.rename_axis("Case")
    )
    return {"table": table, "statistics": statistics}

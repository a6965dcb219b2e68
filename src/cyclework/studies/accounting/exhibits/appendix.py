"""The appendix's postwar figures (A4, A7, A8), each at the paper's parameters and at ours."""

from functools import partial

import pandas as pd

from cyclework.studies.accounting.estimate.authors import given_accounts
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import keyed
from cyclework.studies.accounting.estimate.wedges import SHOWN, Accounting, Decomposition, indexed
from cyclework.studies.accounting.exhibits.figures import panel_figure
from cyclework.studies.accounting.exhibits.tables import METHOD
from cyclework.studies.accounting.settings import MAIN_CASE, AppendixFigures, Episode

_PANELS = {  # the accounts with the wedge on investment, and on the gross return
    "At the paper's parameters": ("quarterly_4bgg_published", "given"),
    "At our estimates": ("quarterly_4bgg", "quarterly_gross_return"),
}
_SOURCE = "On the left, the process for the gross return is Christiano and Davis's."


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

"""The appendix's postwar figures (A4, A7, A8), each at the paper's parameters and at ours."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclework.errors import ConfigError
from cyclework.estimate.classical.stability import spectral_radius
from cyclework.exhibits.figures import Figure, draw, in_years, line_style, time_axis
from cyclework.studies.accounting.economy import Economy, Fit, Process
from cyclework.studies.accounting.episodes import SHOWN, Decomposition, indexed
from cyclework.studies.accounting.results import keyed
from cyclework.studies.accounting.settings import AppendixFigures, Episode, GivenProcess
from cyclework.studies.accounting.tables import METHOD
from cyclework.studies.accounting.wedges import Accounting

Lines = dict[str, pd.Series]

_PAPERS, _OURS = "At the paper's parameters", "At our estimates"
_SOURCE = "On the left, the process for the gross return is Christiano and Davis's."


def appendix_figures(
    sample: pd.DataFrame, fits: dict[str, Fit], episode: Episode, settings: AppendixFigures
) -> dict[str, object]:
    accounts = {name: Accounting(sample, fit.economy, fit.process) for name, fit in fits.items()}
    like = fits["quarterly_4bgg_published"].economy
    accounts["given"] = given_accounts(sample, like, settings.gross_return)
    parts = {name: Decomposition.of(each, episode) for name, each in accounts.items()}
    alone = {name: each.paths["investment"]["output"] for name, each in parts.items()}
    frozen = {
        name: indexed(accounts[name].with_frozen_states("investment", episode.first), episode)
        for name in ("given", "quarterly_gross_return")
    }
    other = {name: path["output"] for name, path in frozen.items()}
    data = {"Data": parts["given"].paths["data"]["output"]}
    basis = f"Sample: {sample.attrs['description']}. NBER recessions are shaded."
    pairs = {
        _PAPERS: ("quarterly_4bgg_published", "given"),
        _OURS: ("quarterly_4bgg", "quarterly_gross_return"),
    }
    a7 = {
        panel: data | {"Wedge on investment": alone[tx], "Wedge on the gross return": alone[tk]}
        for panel, (tx, tk) in pairs.items()
    }
    a8 = {
        panel: data | {"Other states forecast": alone[tk], "Other states frozen": other[tk]}
        for panel, (_, tk) in pairs.items()
    }
    paths = {
        "investment_4bgg": alone["quarterly_4bgg_published"],
        "capital_tax": alone["given"],
        "capital_tax_frozen": other["given"],
        "own_capital_tax": alone["quarterly_gross_return"],
        "own_capital_tax_frozen": other["quarterly_gross_return"],
    }
    at_trough = {name: path[parts["given"].trough] for name, path in paths.items()}
    return {
        "a4": _government_figure(parts["quarterly_published"], parts["quarterly"], basis),
        "a7": _pair(
            "Figure A7. The investment wedge alone, with extreme adjustment costs",
            f"{METHOD} {_SOURCE} {basis}",
            a7,
        ),
        "a8": _pair(
            "Figure A8. The wedge on the gross return alone, by two methods",
            "Adjustment costs are extreme. The paper holds the other wedges fixed but lets their "
            "states forecast this one. Christiano and Davis freeze the states, and with them the "
            f"forecasts, and simulate capital. {_SOURCE} {basis}",
            a8,
        ),
        "paths": pd.DataFrame(paths).rename_axis("date").reset_index(),
        "statistics": keyed(f"accounting.variants.{settings.episode}", at_trough),
    }


def given_accounts(sample: pd.DataFrame, like: Economy, given: GivenProcess) -> Accounting:
    """The accounts of an economy with the wedge on the gross return, under a given process."""
    P = np.array(given.P)
    if spectral_radius(P) >= 1:
        raise ConfigError(
            "`accounting.appendix.gross_return.P` has a root of one or more. Lower it."
        )
    options = {"investment_wedge": "gross_return", "adjustment_cost": given.adjustment_cost}
    economy = like.model_copy(update={"variant": like.variant.model_copy(update=options)})
    mean = np.linalg.solve(np.eye(4) - P, given.intercept)
    return Accounting(sample, economy, Process.of(mean, P, np.zeros((4, 4))))  # no path needs Q


def _government_figure(theirs: Decomposition, ours: Decomposition, basis: str) -> Figure:
    title = "Figure A4. The data, and the model with the government wedge alone"
    note = f"Per person; output and investment are detrended. {METHOD} {basis}"
    with draw(title, note, columns=3, size=(7.0, 3.2)) as figure:
        for axes, series in zip(figure.axes, SHOWN, strict=True):
            lines = {
                "Data": theirs.paths["data"][series],
                "At the authors' parameters": theirs.paths["government"][series],
                "At our estimate": ours.paths["government"][series],
            }
            _panel(axes, series.capitalize(), lines)
        figure.axes[0].set_ylabel(f"{theirs.periods[0]} = 100")
        figure.legend()
    return figure


def _pair(title: str, note: str, panels: dict[str, Lines]) -> Figure:
    with draw(title, note, columns=2, sharey=True) as figure:
        for axes, (heading, lines) in zip(figure.axes, panels.items(), strict=True):
            _panel(axes, heading, lines)
        figure.axes[0].set_ylabel(f"Detrended output, {lines['Data'].index[0]} = 100")
        figure.legend()
    return figure


def _panel(axes: Axes, heading: str, lines: Lines) -> None:
    for index, (label, line) in enumerate(lines.items()):
        axes.plot(in_years(line.index), line, label=label, **line_style(index))
    axes.set(title=heading, xlabel="Date")
    time_axis(axes, lines["Data"].index)

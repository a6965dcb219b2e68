"""Exhibits of the estimated models' behaviour: responses, each shock's part, and moments."""

import math
from dataclasses import replace
from functools import partial
from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import Loadings
from cyclework.estimate.bayes.aggregates import Aggregates, Described, StockError
from cyclework.estimate.bayes.pandemic import scaled_note, usual
from cyclework.estimate.bayes.problems.evaluation import Regime
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import drawn_centres
from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.posteriors import response_figure
from cyclework.exhibits.recessions import cause_table
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.inventories.data.samples import cycles, described_logs, detrended, split
from cyclework.studies.inventories.estimate.implications import VARYING
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.exhibits.parameters import case_label, cautioned, fitted
from cyclework.studies.inventories.settings import (
    FULL,
    MAIN_CASE,
    POST,
    PRE,
    SAMPLES,
    USAGE,
    ExhibitSettings,
    SampleSettings,
)
from cyclework.style import COLORS

_BANDS = (
    "One standard deviation of each innovation alone; posterior medians and 90% bands. The input "
    "stock shock lowers the desired ratio of M to capital if ν > 0, and raises it if ν < 0. "
    "In growth rates, the shocks have their sizes after the break."
)
_SMOOTHED_DRAWS = 100  # posterior means need fewer draws than bands, and smoothing is slow


def dynamic_exhibits(
    estimates: dict[str, Estimate],
    series: pd.DataFrame,
    sample: SampleSettings,
    settings: ExhibitSettings,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    fits = fitted(estimates, settings.draws)
    few = {case: replace(fit, count=min(fit.count, _SMOOTHED_DRAWS)) for case, fit in fits.items()}
    variances = variance_table(fits)
    shares = variances.data.xs(MAIN_CASE).xs(_span(fits[MAIN_CASE].sides[1]))
    shares = shares.xs("4 quarters").loc[["GDP", "F", "M"]]
    means = drawn_centres(shares, "percent", fits[MAIN_CASE].effective_draws)
    exhibits = {
        **_response_exhibits(fits, settings.horizon),
        "variances": variances,
        "history": _history_figure(few[MAIN_CASE]),
        "recessions": recession_table(few[MAIN_CASE]),
        "moments": _moments(fits, series, sample, seed),
        "aggregates": _aggregates(few[MAIN_CASE], series),
        "statistics": {
            f"inventories.variance.{variable}.{shock}": share
            for (variable, shock), share in means.items()
        },
    }
    return cautioned(exhibits, fits)


def _aggregates(fit: Fitted, series: pd.DataFrame) -> Aggregates:
    described = Described.of(described_logs(series), "GDP without government; all private stocks")
    p, draws = fit.at_mode.solution.parameters, fit.estimate.draws
    errors = [
        draws[f"error_{x}_growth"].median() * p[f"steady_{x}"] / p["steady_stocks"]
        for x in ("F", "M")
        if f"error_{x}_growth" in draws
    ]
    error = StockError(
        sd=math.hypot(*errors), stocks_over_output=p["steady_stocks"] / p["steady_GDP"]
    )
    return Aggregates.of(
        fit,
        fit,
        lambda x: Loadings(x.loadings("GDP", "sales", "stocks")),
        described,
        error if errors else None,
    )


def _span(side: slice) -> str:
    return f"{side.start}-{side.stop}"


def variance_table(fits: dict[str, Fitted]) -> Table:
    main, parts = fits[MAIN_CASE], {}
    for side, regime in zip(main.sides, get_args(Regime), strict=True):
        for ahead in (4, 32):  # with unit roots, there is no whole variance
            shares = main.variance_decomposition(VARYING, ahead, regime)
            parts[MAIN_CASE, _span(side), f"{ahead} quarters"] = shares
    for case, (label, horizon) in product(
        SAMPLES, {"4 quarters": 4, "unconditional": None}.items()
    ):
        parts[case, fits[case].span, label] = fits[case].variance_decomposition(VARYING, horizon)
    data = pd.concat(parts, names=["case", "sample", "horizon"])
    wide = data["percent"].unstack("shock", sort=False).rename(columns=labels.SHOCKS)
    groups = ["Case", "Sample", "Horizon"]
    display = (
        wide.rename(labels.SERIES | labels.CASES).rename_axis([*groups, "Series"]).reset_index()
    )
    display.loc[display.duplicated(groups), groups] = ""
    note = (
        "Posterior means, for the error of a forecast so many quarters ahead, or for the whole "
        f"variance. The CSV file adds 90% intervals. {labels.ORDER_NOTE}"
    )
    return Table("Percent of variance due to each shock", data, note, 1, display)


def _history_figure(fit: Fitted) -> Figure:
    histories = {name: 100 * fit.historical_decomposition(name) for name in ("GDP", "F", "M")}
    note = (
        "Posterior mean of the path that each shock's smoothed innovations would have caused "
        "alone, per person and less mean growth. With the effect of the first quarter's state, "
        "the rows add up to the model's series, which has no measurement error. NBER "
        "recessions are shaded."
    )
    shocks, periods = fit.likelihood.model.exogenous, fit.likelihood.periods
    title, shape = "Output and inventories, shock by shock", (len(shocks), len(histories))
    with draw(title, note, *shape, (7.5, 9), sharex=True, sharey="col") as figure:
        grid = np.reshape(np.array(figure.axes), shape)
        for column, (name, history) in zip(grid.T, histories.items(), strict=True):
            column[0].set_title(labels.SERIES[name])
            for axes, shock in zip(column, shocks, strict=True):
                for path, label, color, width in (
                    (history.sum(axis=1) - history.iloc[0].sum(), "All shocks", "0.55", 0.7),
                    (history[shock], "This shock", COLORS[1], 1.4),
                ):
                    axes.plot(in_years(periods), path, "-", color=color, lw=width, label=label)
                time_axis(axes, periods)
        for axes, shock in zip(grid[:, 0], shocks, strict=True):
            axes.set_ylabel(f"{labels.PANELS[shock]}\n(% since {periods[0]})")
        figure.legend()
    return figure


def recession_table(fit: Fitted) -> Table:
    parts = fit.recessions("GDP")
    note = f"Posterior means, {fit.span}. Output is private GDP per person, less mean growth."
    note += left_out_note(blank_periods(fit.problem.sample)) + scaled_note(fit.problem)
    means = parts.groupby("recession").mean()
    return cause_table(means, labels.SHOCKS, "What caused each recession", note)


def _response_exhibits(fits: dict[str, Fitted], horizon: int) -> dict[str, Table | Figure]:
    bands = {case: x.responses(labels.RESPONDING, horizon, scale=100) for case, x in fits.items()}
    by_period = {case_label(case, fits[case]): bands[case] for case in (PRE, POST)}
    models = {"Stocks yield a service": bands[FULL], "Usage only": bands[USAGE]}
    by_model = {label: each.query("shock in ('Ag', 'eM')") for label, each in models.items()}
    by_case = {case_label(case, fits[case]): bands[case] for case in (MAIN_CASE, FULL)}
    return {
        "responses": response_figure(by_case, "Impulse responses", labels.PANELS, _BANDS),
        "responses_by_period": response_figure(
            by_period, "Impulse responses before and after the break", labels.PANELS, _BANDS
        ),
        "responses_by_model": response_figure(
            by_model, "Impulse responses of the usage-only model", labels.PANELS, _BANDS
        ),
        "response_values": _response_table(bands, fits[MAIN_CASE].span),
    }


def _response_table(bands: dict[str, pd.DataFrame], span: str) -> Table:
    shown = bands[MAIN_CASE].query("horizon in (0, 4)").set_index(["shock", "horizon", "variable"])
    cells = with_bands(shown, 2).unstack(sort=False).rename_axis(["Shock", "Quarter"])
    display = cells.rename(index=labels.SHOCKS, columns=labels.SERIES)
    data = pd.concat(bands, names=["case", None]).reset_index("case").reset_index(drop=True)
    note = f"{span}. {_BANDS} The CSV file has every horizon and every estimation."
    return Table("Impulse responses, in percent", data, note, display=display)


def _moments(
    fits: dict[str, Fitted], series: pd.DataFrame, sample: SampleSettings, seed: int
) -> Table:
    compared = []
    for case in SAMPLES:
        part = split(series, sample)[case]
        seen = cycles(usual(part, fits[case].problem), sample.trend)[list(labels.SERIES)]
        draws, alike = fits[case].observing(seen).draws, partial(detrended, trend=sample.trend)
        compared.append(compare_moments(seen, draws, seed, treated=alike))
    observed = ", ".join(labels.SERIES[name].lower() for name in sample.observables)
    note = (
        f"Detrended logs; each sample has its own estimate. The estimation sees only {observed}. "
        "Each simulated series loses a fitted trend too, as the data did."
        + scaled_note(fits[FULL].problem, "The moments leave out")
    )
    title = "Moments of the model in levels and of the data"
    return moment_table(pd.concat(compared), title, labels.SERIES, note)

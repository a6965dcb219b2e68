"""Exhibits of the estimated models' behaviour: responses, each shock's part, and moments."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import Loadings
from cyclework.estimate.bayes.aggregates import Aggregates, Described
from cyclework.estimate.bayes.results.bands import response_bands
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
    MAIN_CASE,
    POST,
    PRE,
    SAMPLES,
    SUBSTITUTES,
    USAGE,
    ExhibitSettings,
    SampleSettings,
)
from cyclework.style import COLORS

_BANDS = (
    "One standard deviation of each innovation alone; posterior medians and 90% bands. The input "
    "stock shock lowers the desired ratio of M to capital if ν > 0, and raises it if ν < 0. "
    "A band pools all the draws of its case, unless its label gives a share of them."
)
_HORIZONS = {"4 quarters": 4, "unconditional": None}
_SMOOTHED_DRAWS = 100  # posterior means need fewer draws than bands, and smoothing is slow
_LEAST_SHARE = 0.05  # of the draws, for a side of nu = 0 to get a band of its own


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
    variances = variance_table([fits[case] for case in SAMPLES])
    shares = variances.data.xs(fits[MAIN_CASE].span).xs("4 quarters").loc[["GDP", "F", "M"]]
    means = drawn_centres(shares, "percent", fits[MAIN_CASE].effective_draws)
    exhibits = {
        **_response_exhibits(fits, settings.horizon),
        "variances": variances,
        "history": _history_figure(few[MAIN_CASE]),
        "recessions": recession_table(few[MAIN_CASE]),
        "moments": _moments(fits, series, sample, seed),
        "aggregates": _aggregates(few[PRE], few[POST], series),
        "statistics": {
            f"inventories.variance.{variable}.{shock}": share
            for (variable, shock), share in means.items()
        },
    }
    return cautioned(exhibits, fits)


def _aggregates(pre: Fitted, post: Fitted, series: pd.DataFrame) -> Aggregates:
    described = Described.of(described_logs(series), "GDP without government; all private stocks")
    return Aggregates.of(
        pre, post, lambda x: Loadings(x.loadings("GDP", "sales", "stocks")), described
    )


def variance_table(fits: list[Fitted]) -> Table:
    parts = {
        (fit.span, label): fit.variance_decomposition(VARYING, horizon)
        for fit in fits
        for label, horizon in _HORIZONS.items()
    }
    data = pd.concat(parts, names=["sample", "horizon"])
    wide = data["percent"].unstack("shock", sort=False).rename(columns=labels.SHOCKS)
    display = wide.rename(labels.SERIES).rename_axis(["Sample", "Horizon", "Series"]).reset_index()
    display.loc[display.duplicated(["Sample", "Horizon"]), ["Sample", "Horizon"]] = ""
    note = (
        "Posterior means, for the error of a forecast four quarters ahead and for the whole "
        f"variance. The CSV file adds 90% intervals. {labels.ORDER_NOTE}"
    )
    return Table("Percent of variance due to each shock", data, note, 1, display)


def _history_figure(fit: Fitted) -> Figure:
    histories = {name: 100 * fit.historical_decomposition(name) for name in ("GDP", "F", "M")}
    note = (
        "Posterior mean of the path that each shock's smoothed innovations would have caused "
        "alone. With the fading effect of the first quarter's state, the rows add up to the "
        "series. NBER recessions are shaded."
    )
    shocks, periods = fit.likelihood.model.exogenous, fit.likelihood.periods
    title, shape = "Output and inventories, shock by shock", (len(shocks), len(histories))
    with draw(title, note, *shape, (7.5, 9), sharex=True, sharey="col") as figure:
        grid = np.reshape(np.array(figure.axes), shape)
        for column, (name, history) in zip(grid.T, histories.items(), strict=True):
            column[0].set_title(labels.SERIES[name])
            for axes, shock in zip(column, shocks, strict=True):
                for path, label, color, width in (
                    (history.sum(axis=1), "All shocks", "0.55", 0.7),
                    (history[shock], "This shock", COLORS[1], 1.4),
                ):
                    axes.plot(in_years(periods), path, "-", color=color, lw=width, label=label)
                time_axis(axes, periods)
        for axes, shock in zip(grid[:, 0], shocks, strict=True):
            axes.set_ylabel(f"{labels.PANELS[shock]}\n(% from trend)")
        figure.legend()
    return figure


def recession_table(fit: Fitted) -> Table:
    parts = fit.recessions("GDP")
    note = f"Posterior means, {fit.span}. Output is private GDP per person, less its trend."
    note += left_out_note(blank_periods(fit.problem.sample))
    means = parts.groupby("recession").mean()
    return cause_table(means, labels.SHOCKS, "What caused each recession", note)


def _response_exhibits(fits: dict[str, Fitted], horizon: int) -> dict[str, Table | Figure]:
    bands = {case: x.responses(labels.RESPONDING, horizon, scale=100) for case, x in fits.items()}
    by_period = {case_label(case, fits[case]): bands[case] for case in (PRE, POST)}
    models = {"Main model": bands[MAIN_CASE], "Usage only": bands[USAGE]}
    by_model = {label: each.query("shock in ('Ag', 'eM')") for label, each in models.items()}
    span, by_sign = fits[MAIN_CASE].span, _by_sign_of_nu(fits, horizon)
    return {
        "responses": response_figure(by_sign, f"Impulse responses, {span}", labels.PANELS, _BANDS),
        "responses_by_period": response_figure(
            by_period, "Impulse responses before and after the break", labels.PANELS, _BANDS
        ),
        "responses_by_model": response_figure(
            by_model, "Impulse responses of the usage-only model", labels.PANELS, _BANDS
        ),
        "response_values": _response_table(bands, span),
    }


def _by_sign_of_nu(fits: dict[str, Fitted], horizon: int) -> dict[str, pd.DataFrame]:
    """Each sign from the main case if that has enough such draws, else from its rival."""
    bands = {}
    for sign, name in ((1, "Complements, ν > 0"), (-1, "Substitutes, ν < 0")):
        for case in (MAIN_CASE, SUBSTITUTES):
            every = fits[case].draws
            draws = [each for each in every if sign * each.solution.parameters["nu"] > 0]
            if (share := len(draws) / len(every)) >= _LEAST_SHARE:
                which = "main case" if case == MAIN_CASE else "its rival"
                label = f"{name} ({'' if share == 1 else f'{share:.0%} of the '}{which})"
                bands[label] = response_bands(draws, labels.RESPONDING, horizon)
                break
    return bands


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
    for case, part in split(series, sample).items():
        seen = cycles(part, sample.trend)[list(labels.SERIES)]
        draws, alike = fits[case].observing(seen).draws, partial(detrended, trend=sample.trend)
        compared.append(compare_moments(seen, draws, seed, treated=alike))
    observed = ", ".join(labels.SERIES[name].lower() for name in sample.observables)
    note = (
        f"Detrended logs; each sample has its own estimate. The estimation sees only {observed}. "
        "Each simulated series loses a fitted trend too, as the data did."
    )
    title = "Moments of the model and of the data"
    return moment_table(pd.concat(compared), title, labels.SERIES, note)

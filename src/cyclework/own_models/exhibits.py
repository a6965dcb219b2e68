"""The tables and figures of a user's estimated model, in its file's own names and units."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import Loadings
from cyclework.dsge.solution import Solution
from cyclework.dynare.reading.reader import DynareFile
from cyclework.estimate.bayes.checks.summary import check_estimate
from cyclework.estimate.bayes.problems.likelihood import unit_roots
from cyclework.estimate.bayes.problems.validation import data_out_of_scale
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import Drawn
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.posteriors import (
    cautioned,
    posterior_figure,
    posterior_statistics,
    posterior_table,
    response_figure,
)
from cyclework.exhibits.recessions import cause_table
from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import INITIAL, TOTAL
from cyclework.own_models.problems import demeaned, read_quietly
from cyclework.own_models.settings import ModelSettings
from cyclework.own_models.study import YEAR_AHEAD
from cyclework.plots import decomposition_panel

_HORIZON = 20
_DRAWN = 8  # variables in the figure of responses


def us_exhibits(
    study: str,
    files: list[Path],
    estimate: Estimate,
    forecasts: pd.DataFrame,
    data: pd.DataFrame,
    settings: ModelSettings,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    read = read_quietly(files[0])
    units, shocks = data.attrs["units"], read.model.exogenous
    sources = {
        name: f"{each.column} ({units[each.column].lower()})"
        + f" × {each.scale:g}" * (each.scale != 1)
        for name, each in settings.observables.items()
    }
    products = model_exhibits(study, read, estimate, forecasts, draws, seed, sources)
    fit = estimate.at_draws(read.model, draws)
    parts = fit.recessions(lambda solution: _output(solution, settings))
    parts = parts.reindex(columns=[*shocks, INITIAL, TOTAL]).groupby("recession").mean()
    falls = parts[list(shocks)]
    largest = falls[falls.min(axis=1) < 0].idxmin(axis=1).value_counts()
    counts = {f"largest.{x}": Drawn(largest.get(x, 0)) for x in shocks} | {"count": len(parts)}
    products["statistics"] |= {f"{study}.recessions.{key}": x for key, x in counts.items()}
    output = settings.output.variable if settings.output else f"the sum of {settings.output_growth}"
    note = f"Posterior means. Output is {output}, less its mean, with no measurement error."
    table = cause_table(parts, {}, f"Recessions by shock: {read.model.name}", note)
    return products | cautioned({"recession_causes": table}, {read.model.name: estimate})


def _output(solution: Solution, settings: ModelSettings) -> Loadings:
    """In logs, from the model's units."""
    if settings.output:
        return Loadings(solution.loadings(settings.output.variable) / settings.output.scale / 100)
    name = str(settings.output_growth)
    growth = solution.loadings(name) / settings.observables[name].scale / 100
    return Loadings(0 * growth, growth)


def model_exhibits(
    prefix: str,
    read: DynareFile,
    estimate: Estimate,
    forecasts: pd.DataFrame | None,
    draws: int,
    seed: int,
    sources: dict[str, str] | None = None,
) -> dict[str, Any]:
    """`prefix` starts the statistics' keys. `sources` says where US series come from."""
    model, name = read.model, read.model.name
    fit, observed = estimate.at_draws(model, draws), list(estimate.problem.observations)
    checks = check_estimate(model, estimate, forecasts=forecasts, draws=draws, seed=seed)
    variances, shares = _variance_table(fit, observed)
    statistics = posterior_statistics(estimate, "posterior") | shares
    statistics = {f"{prefix}.{key}": value for key, value in statistics.items()}
    point = estimate.at_mode(model)
    history = {series: point.historical_decomposition(series) for series in observed}
    history_note = (
        "Each series' deviation from its steady state, split by shock at the posterior mode. The "
        "first period's shocks count as part of the initial state."
    )
    height = (
        f"At the mode, the log-likelihood is {point.log_likelihood:.4f} and the log prior "
        f"{point.log_prior:.4f}."
    )
    listed_by_file = read.shown if len(read.shown) <= _DRAWN else []
    drawn = (listed_by_file or observed)[:_DRAWN]
    responses = fit.responses(list(dict.fromkeys([*drawn, *observed, *read.shown])), _HORIZON)
    response_note = (
        "To one standard deviation of each shock alone, in the file's own units. Posterior median "
        "and 90% band; the CSV file has more variables."
    )
    exhibits = {
        "posterior": posterior_table(estimate, f"Priors and posteriors: {name}", note=height),
        "densities": posterior_figure(estimate, f"Priors and posteriors: {name}"),
        "responses": response_figure(
            {"": responses[responses["variable"].isin(drawn)]},
            f"Responses: {name}",
            note=response_note,
            unit="",
            time="Periods",
        ),
        "response_bands": responses,
        "variances": variances,
        "history": _history_figure(
            history, f"What moved each series: {name}", history_note, sources
        ),
        "history_parts": pd.concat(history, names=["series", "period"]).reset_index(),
        "shocks": point.smoothed_shocks().rename_axis("period").reset_index(),
        "data": _data_table(fit, read, sources),
    }
    checked = check_exhibits([CheckedCase(name, prefix, checks)], name, statistics=statistics)
    return checked | cautioned(exhibits, {name: estimate})


def _variance_table(fit: Fitted, observed: list[str]) -> tuple[Table, dict[str, float]]:
    horizons: dict[str, int | None] = {str(x): x for x in (1, YEAR_AHEAD, 40)}
    horizons |= {} if unit_roots(fit.at_mode.solution) else {"∞": None}
    parts = {label: fit.variance_decomposition(observed, x) for label, x in horizons.items()}
    data = pd.concat(parts, names=["horizon", "series", "shock"]).swaplevel(0, 1).loc[observed]
    display = data["percent"].unstack(sort=False).rename_axis(["Series", "Periods ahead"])
    note = (
        "Percent of the variance of the error in a forecast that far ahead; ∞ is the whole "
        "variance. Posterior means, with 90% bands in the CSV file. Measurement errors are left "
        "out, and correlated shocks are made orthogonal in their declared order."
    )
    shares = parts[str(YEAR_AHEAD)]["percent"].fillna(0.0)
    title = f"Shares of each series' variance: {fit.likelihood.model.name}"
    statistics = {f"variance.{series}.{shock}": Drawn(x) for (series, shock), x in shares.items()}
    return Table(title, data, note, 1, display), dict(statistics)


def _history_figure(
    history: dict[str, pd.DataFrame], title: str, note: str, sources: dict[str, str] | None
) -> Figure:
    size = (7.5, 1.3 + 1.5 * len(history))
    with draw(title, note, len(history), 1, size, sharex=True) as figure:
        for axes, (series, parts) in zip(figure.axes, history.items(), strict=True):
            periods = pd.PeriodIndex(parts.index.insert(len(parts), parts.index[-1] + 1))
            decomposition_panel(axes, parts, in_years(periods))
            time_axis(axes, periods, recessions=bool(sources))
            axes.set_title(series)
        figure.legend(5)
    return figure


def _data_table(fit: Fitted, read: DynareFile, sources: dict[str, str] | None) -> Table:
    """The data beside the model, where a slip of units shows."""
    sample, solved = fit.problem.sample, fit.at_mode
    moments = solved.solution.moments(solved.covariance(), list(sample), lags=0)
    columns = {
        "Mean removed": sample.columns.isin(demeaned(sample)),
        "Mean": sample.mean(),
        "Model's mean": solved.space.mean,
        "S.d.": sample.std(),
        "Model's s.d.": np.hypot(moments["sd"], np.sqrt(np.asarray(solved.noise.measurement))),
    }
    data = pd.DataFrame(({"From": sources} if sources else {}) | columns, sample.columns)
    far = data_out_of_scale(fit.likelihood, fit.estimate.mode)
    sentences = [
        f"The data on {', '.join(far)} are far out of scale with the model; check their units."
        * bool(far),
        fit.problem.describe_sample(),
        "The model is at its posterior mode.",
        *read.notes,
        f"Passed over: {'; '.join(read.passed_over)}." * bool(read.passed_over),
    ]
    note = " ".join(filter(None, sentences))
    for file in read.files:  # a shared result names no folder
        note = note.replace(str(file), file.name)
    title = f"The data, and what was read: {read.model.name}"
    return Table(title, data.rename_axis("Series"), note, 4)

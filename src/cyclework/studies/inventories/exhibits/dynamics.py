"""Exhibits of the estimated models' behaviour."""

from dataclasses import replace

import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates, Dynamics
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.moments import compare_moments, moment_table
from cyclework.exhibits.posteriors import response_bands, response_figure
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.exhibits.decompositions import (
    history_figure,
    mean_history,
    recession_table,
    variance_table,
)
from cyclework.studies.inventories.fitted import Fitted
from cyclework.studies.inventories.samples import cycles, split
from cyclework.studies.inventories.settings import Exhibits, Sample

_BANDS = "One standard deviation of each innovation alone; posterior medians and 90% bands."
_SIDES = "The input stock shock lowers M if M and capital are complements, and raises it if not."
_POOLED = f"{_BANDS} {_SIDES} Draws of both kinds are pooled here."
_SMOOTHED_DRAWS = 100  # posterior means need fewer draws than bands, and smoothing is slow


def dynamic_exhibits(
    estimates: dict[str, Estimate],
    series: pd.DataFrame,
    sample: Sample,
    settings: Exhibits,
    seed: int,
) -> dict[str, object]:
    fits = {case: Fitted.of(each, settings.draws) for case, each in estimates.items()}
    few = {
        case: Fitted.of(estimates[case], min(settings.draws, _SMOOTHED_DRAWS))
        for case in ("full", "pre", "post")
    }
    histories = {name: mean_history(few["full"], name) for name in ("GDP", "F", "M")}
    variances = variance_table([fits[case] for case in ("full", "pre", "post")])
    shares = variances.data["percent"].xs(fits["full"].span).xs("4 quarters")
    exhibits = {
        **_response_exhibits(fits, settings.horizon),
        "variances": variances,
        "history": history_figure(histories),
        "recessions": recession_table(histories["GDP"], estimates["full"].problem.sample),
        "moments": _moments(estimates, series, sample, settings.draws, seed),
    }
    warning = " ".join(
        f"{fit.span}{', usage only' * (case == 'usage')}: {caution}"
        for case, fit in fits.items()
        for caution in fit.estimate.cautions()
        if "not converged" in caution
    )
    return {
        **{name: replace(x, note=f"{x.note} {warning}".strip()) for name, x in exhibits.items()},
        "aggregates": Aggregates(
            break_period=sample.break_period, pre=_laws(few["pre"]), post=_laws(few["post"])
        ),
        "statistics": {
            f"inventories.variance.{variable}.{shock}": share
            for (variable, shock), share in shares.items()
            if variable in ("GDP", "F", "M")
        },
    }


def _response_exhibits(fits: dict[str, Fitted], horizon: int) -> dict[str, Table | Figure]:
    bands = {
        case: response_bands(fit.economies, labels.RESPONDING, horizon)
        for case, fit in fits.items()
    }
    by_side = {
        side: response_bands(draws, labels.RESPONDING, horizon)
        for side, draws in fits["full"].by_sign_of_nu().items()
    }
    by_model = {
        label: bands[case].query("shock in ('Ag', 'eM')")
        for case, label in (("full", "Baseline"), ("usage", "Usage only"))
    }
    return {
        "responses": response_figure(
            by_side, f"Impulse responses, {fits['full'].span}", labels.PANELS, f"{_BANDS} {_SIDES}"
        ),
        "responses_by_period": response_figure(
            {fits[case].span: bands[case] for case in ("pre", "post")},
            "Impulse responses before and after the break",
            labels.PANELS,
            _POOLED,
        ),
        "responses_by_model": response_figure(
            by_model, "Impulse responses of the usage-only model", labels.PANELS, _POOLED
        ),
        "response_values": _response_table(bands, fits["full"].span),
    }


def _response_table(bands: dict[str, pd.DataFrame], span: str) -> Table:
    shown = bands["full"].query("horizon in (0, 4)").set_index(["shock", "horizon", "variable"])
    cells = [
        f"{format_cell(median, 2)} {format_interval(low, high, 2)}"
        for median, low, high in shown.to_numpy()
    ]
    display = pd.Series(cells, shown.index).unstack(sort=False)
    display = display.rename(index=labels.SHOCKS, columns=labels.SERIES).rename_axis(
        ["Shock", "Quarter"]
    )
    data = pd.concat(bands, names=["case", None]).reset_index("case").reset_index(drop=True)
    note = f"{span}. {_POOLED} The CSV file has every horizon and all four estimations."
    return Table("Impulse responses, in percent", data, note, display=display)


def _moments(
    estimates: dict[str, Estimate], series: pd.DataFrame, sample: Sample, draws: int, seed: int
) -> Table:
    compared = []
    for case, part in split(series, sample).items():
        seen = cycles(part, sample.trend)[list(labels.SERIES)]
        fit = Fitted.of(estimates[case], draws, observing=seen)
        compared.append(compare_moments(seen, fit.economies, seed))
    observed = ", ".join(labels.SERIES[name].lower() for name in sample.observables)
    note = (
        f"Detrended logs; each sample has its own estimate. The estimation sees only {observed}. "
        "Simulated series have no trend, and none is taken from them."
    )
    title = "Moments of the model and of the data"
    return moment_table(pd.concat(compared), title, labels.SERIES, note)


def _laws(fit: Fitted) -> list[Dynamics]:
    return [
        Dynamics.of(each, level=each.solution.loadings("GDP", "sales", "stocks"))
        for each in fit.economies
    ]

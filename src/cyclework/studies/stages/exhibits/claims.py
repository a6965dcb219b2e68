"""Exhibits that test the two claims of the paper's abstract."""

from collections.abc import Mapping

import pandas as pd

from cyclework.estimate.bayes.pandemic import scaled_note, usual
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.monte_carlo import Drawn, drawn_centres
from cyclework.exhibits.figures import Figure, draw, grouped_bars
from cyclework.exhibits.posteriors import cautioned
from cyclework.exhibits.tables import Table, with_bands
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.measure.recessions import TOTAL
from cyclework.studies.stages.estimate.claims import (
    comovement_in_data,
    comovement_test,
    credit_test,
)
from cyclework.studies.stages.estimate.moments import SMOOTHING
from cyclework.studies.stages.estimate.problems import fitted
from cyclework.studies.stages.exhibits.labels import CAUSES, MODELS, MOMENTS
from cyclework.studies.stages.settings import CASES, COMOVEMENT, EXTENDED, MAIN_CASE, PREFIXES

_FILTER = f"Cycles are series less their Hodrick-Prescott trends (smoothing {SMOOTHING})."
_HISTORIES = {TOTAL: "Model"} | {x: f"Without {words.lower()}" for x, words in CAUSES.items()}


def credit_exhibits(
    estimates: dict[str, Estimate], spread: pd.DataFrame, draws: int, seed: int
) -> dict[str, object]:
    """Workflow step."""
    fits = fitted({case: estimates[case] for case in CASES}, draws)
    within = spread["spread"][: fits[MAIN_CASE].likelihood.periods[-1]]
    tests = {case: credit_test(fit, within, seed) for case, fit in fits.items()}
    data = pd.concat(tests, names=["model"])
    words = {"full": "Whole sample", "post": f"From {fits[MAIN_CASE].problem.break_period}"}
    words |= {"cycle": "Cycles", "level": "Levels"}
    display = pd.DataFrame({"Correlation": with_bands(data[["median", "low", "high"]], 2)})
    display = display.assign(p=data["p_value"]).rename(index=MODELS | words)
    note = (
        "The spread is the yield of Moody's Baa corporate bonds less that of ten-year Treasuries, "
        "which no estimation saw. The wedge is a tax on wealth, so the paper expects a positive "
        "correlation. Medians and 90% bands over the posterior. p is how often the wedge of a "
        "simulated sample, unrelated to the spread, does as well at the same draw. "
        f"{_FILTER}{_judged_on(fits[MAIN_CASE])} Source: {'; '.join(spread.attrs['sources'])}."
    )
    title = "Does the investment wedge move with a credit spread?"
    table = Table(title, data, note, 3, display.rename_axis(["Model", "Quarters", "Series"]))
    statistics = {}
    for (case, span, form), median in drawn_centres(
        data, "median", min(fit.effective_draws for fit in fits.values())
    ).items():
        key = f"stages.{PREFIXES[case]}credit.{span}.{form}"
        statistics[f"{key}.correlation"] = median
        statistics[f"{key}.p_value"] = Drawn(data["p_value"][case, span, form])
    return _cautioned({"table": table, "statistics": statistics}, estimates)


def comovement_exhibits(
    estimates: dict[str, Estimate], sample: pd.DataFrame, draws: int
) -> dict[str, object]:
    """Workflow step."""
    fits = fitted({case: estimates[case] for case in CASES}, draws)
    when = str(fits[MAIN_CASE].problem.break_period)
    sample = usual(sample, fits[MAIN_CASE].problem)
    actual = comovement_in_data(sample, when)
    changes = pd.concat(
        {x: comovement_test(fit, sample) for x, fit in fits.items()}, names=["model"]
    )
    data = changes.join(actual.add_prefix("data_"), on="fact")
    display = with_bands(changes, 2).unstack("history")[list(_HISTORIES)]
    display = display.reindex(pd.MultiIndex.from_product([CASES, COMOVEMENT])).dropna()
    measured = actual.set_axis(["Data before", "Data after", "Change: data"], axis=1)
    display = measured.reindex(display.index, level=1).join(display.rename(columns=_HISTORIES))
    note = (
        f"The change in each fact at the break in {when}, in the data and in the model's smoothed "
        "history, whole and without the innovations of one cause. A cause is needed for the change "
        "if the change goes with it; several may be. Innovations are correlated, so a history "
        "without one cause is unlike any that the sample saw. Series observed without error are "
        "the data's by construction; the models' stocks and sales are not. Posterior medians and "
        f"90% bands. {_FILTER}{_judged_on(fits[MAIN_CASE])}"
    )
    display = display.rename(index=MODELS | MOMENTS).rename_axis(["Case", "Fact"])
    statistics = {f"stages.comovement.data.{fact}": x for fact, x in actual["change"].items()}
    for (case, history, fact), value in drawn_centres(
        changes, "median", min(fit.effective_draws for fit in fits.values())
    ).items():
        which = "model" if history == TOTAL else f"without_{history}"
        statistics[f"stages.{PREFIXES[case]}comovement.{which}.{fact}"] = value
    table = Table("What changed the comovement of the series?", data, note, 2, display)
    figure = _comovement_figure(changes, actual[["change"]], when)
    return _cautioned({"table": table, "figure": figure, "statistics": statistics}, estimates)


def _comovement_figure(changes: pd.DataFrame, actual: pd.DataFrame, when: str) -> Figure:
    note = (
        "The wedge explains a change if the change vanishes without it. The model matches series "
        "that it observes without error by construction. Bars are posterior medians, and lines "
        f"their 90% bands. {_FILTER}"
    )
    title = f"Did the investment wedge change how the series move together from {when}?"
    with draw(title, note, columns=2, size=(7.5, 3.7), sharex=True, sharey=True) as figure:
        for axes, case in zip(figure.axes, (MAIN_CASE, EXTENDED), strict=True):
            bars = {"Data": actual} | {
                _HISTORIES[x]: changes.loc[case].loc[x] for x in (TOTAL, "investment")
            }
            grouped_bars(axes, {name: each.rename(index=MOMENTS) for name, each in bars.items()})
            axes.set(title=MODELS[case], xlabel="Change")
            axes.locator_params("x", nbins=5)
        figure.legend(3)
    return figure


def _judged_on(main: Fitted) -> str:
    gaps = left_out_note(blank_periods(main.problem.sample))
    return f" All cases are judged on {main.span}.{gaps}{scaled_note(main.problem, 'That omits')}"


def _cautioned(products: dict[str, object], estimates: Mapping[str, Estimate]) -> dict[str, object]:
    return cautioned(products, {MODELS[case]: estimates[case] for case in CASES})

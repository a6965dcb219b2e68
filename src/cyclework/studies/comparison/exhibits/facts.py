"""The comparison's table, figure and statistics."""

import logging
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclework.estimate.bayes.aggregates import Aggregates
from cyclework.estimate.bayes.verdicts import gate_caution
from cyclework.estimate.monte_carlo import drawn, drawn_band
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_facts import dated_recessions, recession_share
from cyclework.measure.recessions import recessions_within
from cyclework.studies.comparison.data import own_samples, us_samples
from cyclework.studies.comparison.estimate import compare_facts, explained
from cyclework.studies.comparison.exhibits.findings import FACT_LABELS, TITLE
from cyclework.studies.comparison.settings import Settings
from cyclework.style import COLORS

logger = logging.getLogger(__name__)


def comparison_exhibits(
    sections: list[pd.DataFrame],
    stocks: pd.DataFrame,
    models: dict[str, Aggregates],
    labels: dict[str, str],
    settings: Settings,
    seed: int,
) -> dict[str, object]:
    """Workflow step. Models without stocks come last."""
    models = dict(sorted(models.items(), key=lambda each: -len(each[1].pre[0].level)))
    samples = us_samples(Accounts(*sections), stocks, settings)
    facts = compare_facts(samples, models, settings, seed)
    spans = {period: f"{logs.index[0]}-{logs.index[-1]}" for period, logs in samples.items()}
    cautions = [*_failed_chains(models, labels), *_other_breaks(models, settings.break_period)]
    note = " ".join([*cautions, _method(settings), *_definitions(models, labels, samples)])
    return {
        "table": facts_table(facts, labels, spans, f"{note} {_recession_note(samples, spans)}"),
        "figure": facts_figure(facts, labels, spans, note),
        "statistics": _statistics(facts, models, settings.histories),
    }


def _method(settings: Settings) -> str:
    return (
        f"Logs per person. Second moments are of Hodrick-Prescott cycles ({settings.smoothing:g}). "
        "Recessions are dated by one turning-point rule in data and models. Models: median and 90% "
        f"interval over {settings.histories} simulated histories as long as the data's, at "
        "posterior draws. Each is judged against the series that it describes, which are real GDP, "
        "final sales and private inventories unless named here."
    )


def _definitions(
    models: Mapping[str, Aggregates],
    labels: Mapping[str, str],
    national: Mapping[str, pd.DataFrame],
) -> list[str]:
    sentences = []
    for name, model in models.items():
        shorter = [
            f"{own.index[0]}-{own.index[-1]} only"
            for period, own in own_samples(name, model, national).items()
            if len(own) < len(national[period])
        ]
        parts = [model.described.definition] if model.described else []
        parts += ["simulated with its measurement error"] if model.stock_error else []
        if parts:
            sentences.append(f"{labels[name]}: {'; '.join([*parts, *shorter])}.")
    return sentences


def _failed_chains(models: Mapping[str, Aggregates], labels: Mapping[str, str]) -> list[str]:
    return [
        f"{labels[name]}: {caution}"
        for name, model in models.items()
        if (chains := model.chains)
        and (caution := gate_caution(chains.max_rhat, chains.min_ess, chains.divergent_share))
    ]


def _other_breaks(models: Mapping[str, Aggregates], change: str) -> list[str]:
    cautions = [
        f"The {name} model was estimated with a break in {model.break_period}, not {change}."
        for name, model in models.items()
        if model.break_period != change
    ]
    for caution in cautions:
        logger.warning("%s Set comparison.break_period and the study's break alike.", caution)
    return cautions


def _recession_note(samples: Mapping[str, pd.DataFrame], spans: Mapping[str, str]) -> str:
    sentences = []
    for period, sample in samples.items():
        logs, quarters = sample.to_numpy(), sample.index
        nber = [tuple(map(quarters.get_loc, each)) for each in recessions_within(quarters)]
        share = f", which give a share of {format_cell(recession_share(logs, nber), 2)}"
        sentences.append(
            f"Recessions in {spans[period]}: {len(dated_recessions(logs[:, 0]))} by the rule, "
            f"{len(nber)} by the NBER's dates{share if nber else ''}."
        )
    return " ".join(sentences)


def facts_table(
    facts: pd.DataFrame, labels: dict[str, str], spans: Mapping[str, str], note: str
) -> Table:
    cells = facts.assign(cell=[_cell(row) for _, row in facts.iterrows()])
    wide = cells.pivot(index=["fact", "period"], columns="source", values="cell")
    rows = pd.MultiIndex.from_product([FACT_LABELS, spans], names=["Fact", "Sample"])
    display = wide.reindex(rows, columns=facts["source"].unique()).reset_index()
    display["Fact"] = display["Fact"].map(FACT_LABELS).mask(display["Fact"].duplicated(), "")
    display["Sample"] = display["Sample"].map(spans)
    marks = (
        "After “vs” stands the fact in the model's own data. † It lies outside the interval. An "
        "empty cell is undefined."
    )
    display = display.rename(columns=labels | {"data": "US data"})
    return Table(TITLE, facts, f"{note} {marks}", display=display)


def _cell(row: pd.Series) -> str:
    text = format_cell(row["value"], 2)
    if row["high"] - row["low"] > 1e-9:
        text += f" {format_interval(row['low'], row['high'], 2)}"
    if pd.isna(row["inside"]):
        return text
    return f"{text} vs {format_cell(row['observed'], 2)}{'' if row['inside'] else ' †'}"


def _statistics(
    facts: pd.DataFrame, models: Mapping[str, Aggregates], histories: int
) -> dict[str, float]:
    values, counts = {}, {}
    for row in facts.itertuples():
        # Histories that share a draw are not independent of each other.
        model = models.get(row.source)
        count = min(histories, len(model.pre)) if model else 1
        median, _, _ = drawn_band(row.value, row.low, row.high, count)
        values[f"{row.source}.{row.fact}.{row.period}"] = median
        values[f"{row.source}.observed.{row.fact}.{row.period}"] = row.observed
    judged = facts.dropna(subset="inside").groupby("source", sort=False)["inside"]
    for name, inside in judged:
        values[f"{name}.facts"], counts[f"{name}.inside"] = len(inside), inside.sum()
    counts |= {f"{name}.explains.{fact}": x for (name, fact), x in explained(facts).items()}
    for name, model in models.items():
        counts |= {f"{name}.{key}": value for key, value in model.chains or ()}
    values |= drawn(counts)
    return {f"comparison.{key}": x for key, x in values.items() if not pd.isna(x)}


def facts_figure(
    facts: pd.DataFrame, labels: dict[str, str], spans: Mapping[str, str], note: str
) -> Figure:
    names = [name for name in facts["source"].unique() if name != "data"]
    with draw(TITLE, note, 4, 2, size=(7.5, 4.5 + len(names)), sharey=True) as figure:
        *panels, spare = figure.axes
        for axes, (fact, label) in zip(panels, FACT_LABELS.items(), strict=True):
            for index, (period, span) in enumerate(spans.items()):
                part = facts[(facts["fact"] == fact) & (facts["period"] == period)]
                _draw_period(axes, part.set_index("source").loc[names], index, span)
            axes.set_xlabel(textwrap.fill(label, 48))
            axes.set_yticks(range(len(names)), [labels[name] for name in names])
            axes.set_ylim(len(names) - 0.5, -0.5)
        spare.legend(*panels[0].get_legend_handles_labels(), loc="center")
        spare.set_axis_off()
    return figure


def _draw_period(axes: Axes, models: pd.DataFrame, index: int, span: str) -> None:
    color, heights = COLORS[index], np.arange(len(models)) + 0.36 * (index - 0.5)
    axes.hlines(heights, models["low"], models["high"], color=color, linewidth=1.5)
    dots: dict[str, Any] = {"marker": "os"[index], "edgecolors": color, "label": f"Model, {span}"}
    axes.scatter(models["value"], heights, 20, (color, "white")[index], zorder=3, **dots)
    observed, label = models["observed"].where(models["value"].notna()), f"Its data, {span}"
    axes.scatter(observed, heights, 30, COLORS[2], marker="x+"[index], zorder=4, label=label)

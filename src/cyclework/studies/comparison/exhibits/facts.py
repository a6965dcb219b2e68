"""The comparison's table and figure."""

import logging
import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclework.estimate.bayes.aggregates import Aggregates
from cyclework.exhibits.figures import Figure, draw, line_style
from cyclework.exhibits.tables import Table, format_cell, format_interval
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_facts import dated_recessions, recession_share
from cyclework.measure.recessions import recessions_within
from cyclework.studies.comparison.data import us_samples
from cyclework.studies.comparison.estimate import compare_facts
from cyclework.studies.comparison.settings import Settings

TITLE = "Inventory facts in US data and in the models"
FACT_LABELS = {
    "output_sd": "S.d. of output, %",
    "relative_sd": "S.d. of output over s.d. of sales",
    "investment_output_correlation": "Inventory investment: correlation with output",
    "investment_sales_correlation": "Inventory investment: correlation with sales",
    "ratio_output_correlation": "Inventory/sales ratio: correlation with output",
    "ratio_autocorrelation": "Inventory/sales ratio: autocorrelation",
    "recession_share": "Inventories' share of the fall in recessions",
}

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
    note = " ".join([_method(settings), *_other_breaks(models, settings.break_period)])
    return {
        "table": facts_table(facts, labels, spans, f"{note} {_recession_note(samples, spans)}"),
        "figure": facts_figure(facts, labels, spans, note),
        "statistics": _statistics(facts),
    }


def _method(settings: Settings) -> str:
    return (
        "Real GDP, final sales and private inventories per person, in logs. Second moments are of "
        f"Hodrick-Prescott cycles ({settings.smoothing:g}). Recessions are dated by one "
        "turning-point rule in data and models. Models: median and 90% interval over "
        f"{settings.histories} simulated histories as long as the data's, at posterior draws. Each "
        "model was estimated on its own series, not on these facts."
    )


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
    marks = "† The data lie outside the interval. An empty cell is undefined."
    display = display.rename(columns=labels | {"data": "US data"})
    return Table(TITLE, facts, f"{note} {marks}", display=display)


def _cell(row: pd.Series) -> str:
    text = format_cell(row["value"], 2)
    if row["high"] - row["low"] > 1e-9:
        text += f" {format_interval(row['low'], row['high'], 2)}"
    return text if pd.isna(row["inside"]) or row["inside"] else f"{text} †"


def facts_figure(
    facts: pd.DataFrame, labels: dict[str, str], spans: Mapping[str, str], note: str
) -> Figure:
    names = [name for name in facts["source"].unique() if name != "data"]
    with draw(TITLE, note, 4, 2, size=(7.5, 8.5), sharey=True) as figure:
        *panels, spare = figure.axes
        for axes, (fact, label) in zip(panels, FACT_LABELS.items(), strict=True):
            for index, (period, span) in enumerate(spans.items()):
                part = facts[(facts["fact"] == fact) & (facts["period"] == period)]
                _draw_period(axes, part.set_index("source"), names, index, span)
            axes.set_xlabel(textwrap.fill(label, 48))
            axes.set_yticks(range(len(names)), [labels[name] for name in names])
            axes.set_ylim(len(names) - 0.5, -0.5)
        spare.legend(*panels[0].get_legend_handles_labels(), loc="center")
        spare.set_axis_off()
    return figure


def _draw_period(axes: Axes, part: pd.DataFrame, names: list[str], index: int, span: str) -> None:
    style, models = line_style(index), part.loc[names]
    heights = np.arange(len(names)) + 0.3 * (index - 0.5)
    axes.axvline(part.loc["data", "value"], linewidth=1, label=f"US data, {span}", **style)
    axes.hlines(heights, models["low"], models["high"], color=style["color"], linewidth=1.5)
    axes.plot(
        models["value"],
        heights,
        linestyle="none",
        marker="os"[index],
        color=style["color"],
        markerfacecolor=(style["color"], "white")[index],
        label=f"Model, {span}",
    )


def _statistics(facts: pd.DataFrame) -> dict[str, float]:
    known = facts.dropna(subset="value")
    values = {f"{row.source}.{row.fact}.{row.period}": row.value for row in known.itertuples()}
    judged = facts.dropna(subset="inside").groupby("source", sort=False)["inside"]
    for name, inside in judged:
        values |= {f"{name}.facts": len(inside), f"{name}.inside": inside.sum()}
    return {f"comparison.{key}": float(value) for key, value in values.items()}

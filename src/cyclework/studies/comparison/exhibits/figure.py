"""The comparison's figure."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclework.exhibits.figures import COLORS, Figure, draw
from cyclework.studies.comparison.exhibits.labels import FACT_LABELS, TITLE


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

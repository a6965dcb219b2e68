"""Table 3, Figure 4 and each recession's causes: the historical decompositions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import COLORS, Figure, draw, time_axis
from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import RECESSIONS, Recession
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.model.history import History, history
from cyclework.studies.sectors.model.importance import importance
from cyclework.studies.sectors.model.settings import Specification
from cyclework.studies.sectors.network.economy import Economy

EPISODES = [(1974, 1975), (1980, 1982), (1996, 2000), (2008, 2009)]
LARGEST = 5
_PARTS = {
    "common": "Common factor",
    "earlier": "Shocks before the sample",
    "total": "Total",
}
_METHOD = (
    "The common factor is its expectation given each year's shocks, and the rest of each shock is "
    "the industry's own. GDP is the model's, in which value added moves with gross output, so it "
    "swings more than measured GDP."
)


def episode_exhibits(economy: Economy, model: Specification) -> dict[str, object]:
    unit = model.changed(eps_m=1)
    ours, cobb_douglas = history(importance(economy, model)), history(importance(economy, unit))
    about = f"{_METHOD} {notes.method(economy, model)} {economy.credit}"
    sums = {span: _sums(ours, *span) for span in EPISODES if _covers(ours, *span)}
    statistics = {
        f"sectors.table3.{first}_{last}.{notes.key_part(name)}": value
        for (first, last), parts in sums.items()
        for name, value in parts["by_place"].items()
    }
    panels = {r"A. $ε_M$ = 1": cobb_douglas, f"B. $ε_M$ = {model.parameters.eps_m:.3g}": ours}
    return {
        "table3": _table3(sums, about),
        "figure4": _figure4(panels, about),
        "recessions": _recession_causes(ours, about),
        "statistics": statistics,
    }


def _covers(parts: History, first: int, last: int) -> bool:
    """Whether whole periods make up exactly these years."""
    years = parts.total.index
    starts = years - (years[1] - years[0]) + 1
    return first in starts and last in years


def _sums(parts: History, first: int, last: int) -> pd.DataFrame:
    """Both splits, in rows for the industries and then for the `_PARTS`."""
    rest = pd.Series(
        {label: getattr(parts, n).loc[first:last].sum() for n, label in _PARTS.items()}
    )
    splits = {"by_place": parts.by_place, "by_origin": parts.by_origin}
    return pd.DataFrame(
        {name: pd.concat([own.loc[first:last].sum(), rest]) for name, own in splits.items()}
    )


def _largest(split: pd.Series) -> list[tuple[str, float]]:
    own = split.iloc[: -len(_PARTS)].sort_values(key=np.abs, ascending=False)
    others = ("All other industries", own.iloc[LARGEST:].sum())
    return [*own.iloc[:LARGEST].items(), others, *split.iloc[-len(_PARTS) :].items()]


def _table3(sums: Mapping[tuple[int, int], pd.DataFrame], about: str) -> Table:
    records, shown = [], []
    for (first, last), parts in sums.items():
        episode = f"{first}-{last}"
        records += [(episode, *part) for part in parts.itertuples()]
        lines = zip(_largest(parts["by_place"]), _largest(parts["by_origin"]), strict=True)
        shown += [("" if i else episode, *a, *b) for i, (a, b) in enumerate(lines)]
    labels = ["Episode", "Where value added moved", "Part", "Where the shock arose", "Effect"]
    return Table(
        "What moved GDP in four episodes",
        pd.DataFrame(records, columns=["episode", "source", "by_place", "by_origin"]),
        "After Atalay (2017), Table 3. Percentage points of growth relative to trend, summed over "
        "those episodes that the sample covers. The effect of all industries' own shocks is split "
        "on the left by the industry whose value added moved, which is what the printed table "
        f"resembles, and on the right by the industry that had the shock. {about}",
        digits=1,
        display=pd.DataFrame(shown, columns=labels),
    )


def recession_years(recession: Recession) -> tuple[int, int]:
    """The first and last years of falling output, from the years nearest the peak and trough.

    Annual output stands at mid-year, so a peak in the first half makes its own year a bad one.
    """
    first = recession.peak.year + (recession.peak.quarter > 2)
    return first, max(first, recession.trough.year)


def _recession_causes(parts: History, about: str) -> Table:
    rows = {}
    for recession in RECESSIONS:
        if _covers(parts, *(years := recession_years(recession))):
            sums = _sums(parts, *years)["by_origin"]
            rows[recession.label] = {
                "Shocks to single industries": sums.iloc[: -len(_PARTS)].sum(),
                "Shocks common to all industries": sums.iloc[-3],
                "Shocks before the sample": sums.iloc[-2],
                "Total": sums.iloc[-1],
            }
    return Table(
        "Common and sectoral shocks in each recession",
        pd.DataFrame(
            [(label, *part) for label, row in rows.items() for part in row.items()],
            columns=["recession", "cause", "contribution"],
        ),
        "Percentage points of annual growth relative to trend, summed up to the trough's year from "
        f"the peak's year, or from the next if the peak came after June. {about}",
        digits=1,
        display=pd.DataFrame.from_dict(rows, orient="index").rename_axis("Recession"),
    )


def _figure4(panels: Mapping[str, History], about: str) -> Figure:
    note = (
        "After Atalay (2017), Figure 4. The bars leave out the fading effect of shocks before the "
        f"sample. NBER recessions are shaded. {about}"
    )
    title = "GDP growth from common and sectoral shocks"
    with draw(title, note, rows=2, sharex=True, sharey=True) as figure:
        for axes, (name, parts) in zip(figure.axes, panels.items(), strict=True):
            years = parts.total.index
            step = years[1] - years[0]
            middles, width = years + 1 - step / 2, 0.8 * step
            common, own = parts.common, parts.by_origin.sum(axis=1)
            axes.bar(middles, common, width, color=COLORS[1], label="Common factor")
            base = common.where(common * own > 0, 0)
            axes.bar(middles, own, width, base, color=COLORS[5], label="Industries' own shocks")
            axes.plot(middles, parts.total, ".-", color="black", linewidth=0.8, label="Total")
            axes.axhline(0, color="black", linewidth=0.5)
            axes.use_sticky_edges = False
            axes.set(title=name, ylabel="Percentage points, less trend")
            time_axis(axes, pd.period_range(str(years[0] + 1 - step), str(years[-1] + 1), freq="Y"))
        figure.axes[-1].set_xlabel("Year")
        figure.legend()
    return figure

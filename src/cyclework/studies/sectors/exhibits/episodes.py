"""Table 3, Figure 4 and each recession's causes: the historical decompositions."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from cyclework.errors import ModelError
from cyclework.exhibits.figures import Figure, draw, time_axis
from cyclework.exhibits.recessions import KINDS, LABELS, Named, cause_table
from cyclework.exhibits.tables import Table
from cyclework.measure.recessions import TOTAL
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.history import (
    History,
    covers,
    history,
    own_effects,
    recession_parts,
    recession_spans,
    yearly_parts,
)
from cyclework.studies.sectors.estimate.importance import (
    Importance,
    importance,
    measured_growth,
    run_on,
)
from cyclework.studies.sectors.estimate.readings import SIDES, Readings
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.model.as_in_paper import solve_as_in_paper
from cyclework.studies.sectors.settings import Specification
from cyclework.style import COLORS

EPISODES = [(1974, 1975), (1980, 1982), (1996, 2000), (2008, 2009)]
LARGEST = 5
_PARTS = {"common": "Common factor", "earlier": "Shocks before the sample", "total": "Total"}

MEASURED = "Measured GDP"
CAUSES = {
    "own": "Shocks to single industries",
    "common": "Shocks common to all industries",
    "revisions": "The Kalman filter's revisions of the stocks",
}
_KINDS = {"own": KINDS["industry"], "common": KINDS["common"]}
_SIDES = {"own": "Industries' own shocks", "common": "Common factor"}
NO_LEADER = "no firm leader"
_VERDICT = (
    "The first columns are one reading, the main case from gross output. A leader is named only if "
    "it lowers output most in every reading."
)
_YEARS = (
    "Output is annual and relative to trend. A recession's shocks are those up to the trough's "
    "year from the peak's year, or from the next if the peak came after June. The CSV file splits "
    "the shocks to single industries by the industry that had them."
)


def episode_exhibits(
    economy: Economy,
    extended: Economy,
    measures: pd.DataFrame,
    gdp: pd.DataFrame,
    published: pd.DataFrame,
    model: Specification,
    eps_m: list[float],
) -> dict[str, object]:
    """Workflow step. The `published` Table 3 serves only the scorecard's checks of a cause."""
    found, unit = importance(economy, model), importance(economy, model.changed(eps_m=1))
    spans = [span for span in EPISODES if covers(found, *span)]
    ours = history(found, found.factor)
    printed = published.set_index("key")["published"]
    checks = _nearest(found, spans, printed).add_suffix(notes.AT_NEAREST_MAXIMUM).to_dict()
    with suppress(ModelError):  # a check must not cost a user's economy its tables
        theirs = _nearest(importance(economy, model, solve_as_in_paper), spans, printed)
        checks |= theirs.add_suffix(notes.AS_IN_PAPER + notes.AT_NEAREST_MAXIMUM).to_dict()
    measured = measured_growth(gdp, economy.output.index, model, model.left_out)["less_trend"]
    readings = Readings.of(economy, extended, measures, model, eps_m)
    about = (
        f"{notes.one_industry(found, 'In the main case')}{notes.over(readings)}"
        f"{notes.decomposition(economy, model)} {notes.credit(economy, measures, gdp)}"
    )
    main = model.parameters.eps_m
    panels = {"A. ε_M = 1": history(unit, unit.factor), f"B. ε_M = {main:.3g}": ours}
    both = pd.DataFrame({"weighted_output": ours.total, "measured_gdp": measured})
    swings = both.loc[found.counted.index].dropna().std().add_prefix("sectors.growth_sd.")
    episodes = readings.ranges(lambda each: _episode_parts(each, spans))
    recessions = recession_table(economy, extended, measures, gdp, model, readings)
    return {
        "table3": _table3(ours, measured, spans, episodes, about),
        "figure4": _figure4(panels, measured, readings.ranges(yearly_parts), about),
        "recessions": recessions,
        "statistics": {**_statistics(ours, spans), **checks, **swings, **_verdicts(recessions)},
    }


def _episode_parts(found: Importance, spans: list[tuple[int, int]]) -> pd.DataFrame:
    parts = yearly_parts(found)
    sums = {f"{a}-{b}": parts.loc[a:b].sum() for a, b in spans if covers(found, a, b)}
    return pd.DataFrame(sums, SIDES).T


def _verdicts(recessions: Table) -> dict[str, float]:
    """How many recessions there are, and how many each side leads in every reading."""
    data = recessions.data
    led = {side: data.loc[data["cause"] == CAUSES[side], "named"].sum() for side in SIDES}
    counts = {"count": data["recession"].nunique(), **led}
    return {f"sectors.recessions.{name}": count for name, count in counts.items()}


def _nearest(found: Importance, spans: list[tuple[int, int]], printed: pd.Series) -> pd.Series:
    """The printed cells, at the one maximum of the factor likelihood that fits them all best."""
    candidates = (_statistics(history(found, factor), spans) for factor in found.maxima)
    nearest = min(candidates, key=lambda each: ((each - printed) ** 2).sum())
    return nearest[nearest.index.isin(printed.index)]


def _statistics(parts: History, spans: list[tuple[int, int]]) -> pd.Series:
    sums = {f"{first}_{last}": _sums(parts, first, last)["by_place"] for first, last in spans}
    return pd.Series(notes.keyed("table3", pd.DataFrame(sums).rename(notes.key_part).T))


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


def _table3(
    ours: History,
    measured: pd.Series,
    spans: list[tuple[int, int]],
    ranges: pd.DataFrame,
    about: str,
) -> Table:
    records = []
    shown: list[tuple] = []
    for first, last in spans:
        episode, parts = f"{first}-{last}", _sums(ours, first, last)
        gdp = measured.loc[first:last].sum(skipna=False)
        records += [(episode, *part, gdp) for part in parts.itertuples()]
        parts = parts.rename({_PARTS["total"]: notes.OUTPUT})
        lines = zip(_largest(parts["by_place"]), _largest(parts["by_origin"]), strict=True)
        shown += [("" if i else episode, *a, *b) for i, (a, b) in enumerate(lines)]
        shown.append(("", MEASURED, gdp, MEASURED, gdp))
        for side, label in _SIDES.items():
            span = notes.spans(ranges, side).get(episode)
            shown.append(("", f"Range: {label.lower()}", span, "", ""))
    labels = ["Episode", "Where value added moved", "Part", "Where the shock arose", "Effect"]
    return Table(
        "What moved weighted output in the paper's episodes",
        pd.DataFrame(
            records, columns=["episode", "source", "by_place", "by_origin", "measured_gdp"]
        ).join(ranges.filter(regex="_(low|high)$"), on="episode"),
        "After Atalay (2017), Table 3. Percentage points of growth relative to trend, summed over "
        "those episodes that the sample covers. The effect of all industries' own shocks is split "
        "on the left by the industry whose value added moved, which the scorecard sets beside the "
        f"print, and on the right by the industry that had the shock. {about}",
        digits=1,
        display=pd.DataFrame(shown, columns=labels),
    )


def _figure4(
    panels: Mapping[str, History], measured: pd.Series, ranges: pd.DataFrame, about: str
) -> Figure:
    note = (
        "Panels A and B are after Atalay (2017), Figure 4; C is not in the paper. The bars leave "
        "out the effect of shocks before the sample, and any revisions by the Kalman filter. "
        f"NBER recessions are shaded. {about}"
    )
    title = "The growth of weighted output from common and sectoral shocks"
    with draw(title, note, rows=3, sharex=True, sharey=True) as figure:
        for axes, (name, parts) in zip(figure.axes, panels.items(), strict=False):
            years = parts.total.index
            step = years[1] - years[0]
            middles, width = years + 1 - step / 2, 0.8 * step
            own, common = parts.sides["own"], parts.common
            bases = {"common": 0, "own": common.where(common * own > 0, 0)}
            for side, base in bases.items():
                color = _KINDS[side].color
                axes.bar(middles, parts.sides[side], width, base, color=color, label=_SIDES[side])
            axes.plot(middles, parts.total, ".-", color="black", linewidth=0.8, label=notes.OUTPUT)
            axes.plot(middles, measured[years], "--", color=COLORS[2], linewidth=1, label=MEASURED)
            axes.set_title(name)
        last, ranges = figure.axes[-1], ranges.reindex(years)
        for side, shift in {"own": -width / 4, "common": width / 4}.items():
            low, high = ranges[f"{side}_low"], ranges[f"{side}_high"]
            color = _KINDS[side].color
            last.bar(middles + shift, high - low, width / 2, low, color=color, label=_SIDES[side])
        last.set(title="C. The range of each part, over ε_M and what is observed", xlabel="Year")
        for axes in figure.axes:
            axes.axhline(0, color="black", linewidth=0.5)
            axes.use_sticky_edges = False
            axes.set_ylabel("Percentage points, less trend")
            time_axis(axes, pd.period_range(str(years[0] + 1 - step), str(years[-1] + 1), freq="Y"))
        figure.legend()
    return figure


def recession_table(
    economy: Economy,
    extended: Economy,
    measures: pd.DataFrame,
    gdp: pd.DataFrame,
    model: Specification,
    readings: Readings,
) -> Table:
    """Every recession up to the end of `extended`, by the estimates of `economy`'s years."""
    found = run_on(extended, model, economy.output.index[-1]).at_shared_factor()
    spans = recession_spans(found)
    ranges = readings.ranges(recession_parts).reindex(list(spans))
    verdicts = {
        recession: Named([side], _KINDS[side].name.lower()) if side else Named([], NO_LEADER)
        for recession, side in ranges["leader"].fillna("").items()
    }
    note = (
        f"{_VERDICT} {notes.one_industry(found, 'In the main case')}{notes.over(readings)}{_YEARS} "
        + notes.carried_on(economy, extended, model, measures, gdp)
    )
    title = "Common and sectoral shocks in each recession"
    table = cause_table(recession_parts(found), CAUSES, title, note, verdicts)
    if not spans:
        return table

    growth = measured_growth(gdp, extended.output.index, model, found.left_out)
    measured = pd.DataFrame({r: growth.loc[a:b].sum(skipna=False) for r, (a, b) in spans.items()}).T
    origins = pd.DataFrame({(r, CAUSES["own"]): own_effects(found, *s) for r, s in spans.items()}).T
    names = {"less_trend": "measured_gdp", "actual": "measured_gdp_with_trend"}
    ends = {
        CAUSES[side]: ranges.filter(like=side).set_axis(["low", "high", "readings_led"], axis=1)
        for side in SIDES
    }
    data = (
        table.data.join(pd.concat(ends), on=["cause", "recession"])
        .join(ranges["readings"], on="recession")
        .assign(measure=notes.OUTPUT)
        .join(measured[list(names)].rename(columns=names), on="recession")
        .join(origins.add_prefix("from "), on=["recession", "cause"])
    )
    assert table.display is not None
    display = table.display.rename(columns={LABELS[TOTAL]: f"Total: {notes.OUTPUT.lower()}"})
    display[[MEASURED, "The same, trend left in"]] = measured[list(names)]
    counts = ranges[["own_leads", "readings"]].fillna(0).to_numpy(int)
    display = display.assign(
        **{f"Range: {_KINDS[side].name.lower()}": notes.spans(ranges, side) for side in SIDES},
        **{"Readings that single industries lead": [f"{a} of {b}" for a, b in counts]},
    )
    display["Verdict"] = display.pop("Verdict")
    return replace(table, data=data, display=display)

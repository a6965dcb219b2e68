"""Beyond the paper: the filter run on past the sample, and 2020 split by industry."""

from itertools import product

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.recessions import KINDS
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.recessions import TOTAL
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.history import (
    covers,
    history,
    own_effects,
    span_parts,
    yearly_parts,
)
from cyclework.studies.sectors.estimate.importance import Importance, measured_growth, run_on
from cyclework.studies.sectors.estimate.readings import SIDES, Readings
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.exhibits.episodes import MEASURED
from cyclework.studies.sectors.settings import Specification
from cyclework.style import COLORS

PANDEMIC = 2020
LARGEST = 10
_UNITS = "Percentage points of growth relative to trend."

_SHOWN = {
    "r2": "R²",
    "r2_at_highest_maximum": "At the highest maximum",
    "mean_correlation": "Mean correlation",
    "own": f"{PANDEMIC}: own shocks",
    "common": "Common shock",
    TOTAL: notes.OUTPUT,
    "measured_gdp": MEASURED,
}


def later_exhibits(
    economy: Economy,
    extended: Economy,
    measures: pd.DataFrame,
    gdp: pd.DataFrame,
    model: Specification,
    eps_m: list[float],
) -> dict[str, object]:
    """Workflow step. Exhibits for which the data end too soon are empty, and say so."""
    last, end = int(economy.output.index[-1]), int(extended.output.index[-1])
    found = run_on(extended, model, last).at_shared_factor()
    readings = Readings.of(economy, extended, measures, model, eps_m)
    pandemic = readings.ranges(_pandemic_parts)
    ranges = _range_words(pandemic) + notes.over(readings)
    measured = measured_growth(gdp, extended.output.index, model, found.left_out)["less_trend"]
    terms = f"{notes.decomposition(economy, model)} {notes.credit(extended, measures, gdp)}"
    about = notes.one_industry(found, "Here") + ranges
    about += notes.carried_on(economy, extended, model, measures, gdp)
    samples = _samples(extended, gdp, model, last)
    statistics = {
        f"sectors.extended.{row['sample']}.{row['case']}.{name}": row[name]
        for row, name in product(samples.to_dict("records"), _SHOWN)
        if pd.notna(row[name])
    }
    statistics |= notes.keyed("range", pandemic.drop(columns="leader"))
    statistics |= {f"sectors.range.{PANDEMIC}.{x}_is_firm": 1 for x in pandemic["leader"] if x}
    if end > last:
        statistics["sectors.extended.last_year"] = end
    industries = _industries(found)
    lack = "" if len(industries) else f"No period of shocks is {PANDEMIC}, so this is empty. "
    return {
        "importance": _sample_table(samples, ranges + terms),
        "history": _history_table(found, measured, readings.ranges(yearly_parts), last, about),
        "industries": _industry_table(industries, measured, lack + about),
        "figure": _figure(found, industries, measured, pandemic, lack + about),
        "statistics": statistics,
    }


def _pandemic_parts(found: Importance) -> pd.DataFrame:
    years = [PANDEMIC] * covers(found, PANDEMIC, PANDEMIC)
    return pd.DataFrame([span_parts(found, year, year) for year in years], years)


def _range_words(pandemic: pd.DataFrame) -> str:
    if pandemic.empty:
        return ""
    own, common = (notes.spans(pandemic, side)[PANDEMIC] for side in SIDES)
    return f"The own shocks of {PANDEMIC} range from {own}, and the common shock from {common}. "


def _samples(extended: Economy, gdp: pd.DataFrame, model: Specification, last: int) -> pd.DataFrame:
    """R² and the pandemic's parts, by the years that the trends and the factor rest on."""
    years = extended.output.index
    samples = {"sample": (last, model.left_out)}
    if years[-1] > last:
        samples["longer"] = years[-1], model.left_out
    if any(year in years for year in model.left_out):
        samples["every_year"] = years[-1], ()
    cases = {"main": model.parameters.eps_m, "unit": 1.0}
    rows = []
    for (case, eps_m), (sample, (end, left_out)) in product(cases.items(), samples.items()):
        found = run_on(extended, model.changed(eps_m=eps_m, left_out=left_out), end)
        skipped = ", ".join(str(year) for year in left_out if years[0] <= year <= end)
        row = {
            "case": case,
            "sample": sample,
            "eps_m": eps_m,
            "years": f"{years[0]}-{end}" + f", without {skipped}" * bool(skipped),
            **found.summary(),
            "r2_at_highest_maximum": found.r2_at(found.highest),
            "closest_industry": found.closest_industry,
        }
        if covers(found, PANDEMIC, PANDEMIC):
            measured = measured_growth(gdp, years, model, found.left_out)["less_trend"]
            parts = span_parts(found.at_shared_factor(), PANDEMIC, PANDEMIC)
            row |= parts if found.shared_factor else {TOTAL: parts[TOTAL]}
            row["measured_gdp"] = measured[PANDEMIC]
        rows.append(row)
    table = pd.DataFrame(rows)
    return table.reindex(columns=table.columns.union(list(_SHOWN), sort=False))


def _sample_table(samples: pd.DataFrame, about: str) -> Table:
    labels = {"eps_m": "ε_M", "years": "Trends and factor from", **_SHOWN}
    labels["closest_industry"] = "Industry closest to the textbook factor"
    note = (
        f"Not in the paper. {notes.R2} {notes.CORRELATION} The parts of {PANDEMIC} are percentage "
        "points relative to trend; the CSV file adds what earlier shocks and the Kalman filter's "
        f"revisions contribute. They use the factor of the ranges, not the textbook one. {about}"
    )
    digits = {label: 2 if place < 5 else 1 for place, label in enumerate(labels.values())}
    display = samples[list(labels)].rename(columns=labels)
    return Table("Sectoral shocks with the later years", samples, note, digits, display)


def _history_table(
    found: Importance, measured: pd.Series, ranges: pd.DataFrame, last: int, about: str
) -> Table:
    parts = history(found, found.factor)
    columns = {
        "own": ("Industries' own shocks", parts.by_origin.sum(axis=1)),
        "common": ("Common factor", parts.common),
        "weighted_output": (notes.OUTPUT, parts.total),
        "measured_gdp": (MEASURED, measured),
    }
    data = pd.DataFrame({name: values for name, (_, values) in columns.items()}).loc[last + 1 :]
    labels = [label for label, _ in columns.values()]
    spans = {f"Range: {columns[side][0].lower()}": notes.spans(ranges, side) for side in SIDES}
    display = data.set_axis(labels, axis=1).join(pd.DataFrame(spans))
    display = display.rename(index=str).rename_axis("Year")
    data = data.join(ranges.filter(regex="_(low|high)$|^readings"))
    note = (
        f"Not in the paper. {_UNITS} As in Figure 4, each part counts the shocks of earlier years "
        "too. Measured GDP is empty where its release has no whole year, and a range holds only "
        "the readings that cover the year. "
        + f"The data have no period after {last}. "
        * data.empty
    )
    title = "The growth of weighted output after the sample"
    return Table(title, data.rename_axis("year"), note + about, 1, display)


def _industries(found: Importance) -> pd.DataFrame:
    """`by_place` sums to the year's growth, and `by_origin` to the part of its own shocks."""
    if not covers(found, PANDEMIC, PANDEMIC):
        return pd.DataFrame(columns=["output_growth", "by_place", "by_origin"], dtype=float)
    state = 100 * found.states[1 + found.shocks.index.get_loc(PANDEMIC)]
    columns = {
        "output_growth": found.model.space.design @ state,
        "by_place": found.model.gdp_terms @ state,
        "by_origin": own_effects(found, PANDEMIC, PANDEMIC),
    }
    return pd.DataFrame(columns).sort_values("by_place")


def _industry_table(industries: pd.DataFrame, measured: pd.Series, about: str) -> Table:
    labels = ["Its gross output", "Its part of weighted output", "Effect of its own shock"]
    display = industries.set_axis(labels, axis=1)
    if len(industries):
        display.loc["Sum", labels[1:]] = display[labels[1:]].sum()
        display.loc[MEASURED, labels[1]] = measured[PANDEMIC]
    note = (
        f"Not in the paper. {_UNITS} The middle column says where output moved, whatever the "
        "cause. The last says where the model finds the causes: what each industry's own shock of "
        f"that year does to all of weighted output. {about}"
    )
    data, display = industries.rename_axis("industry"), display.rename_axis("Industry")
    return Table(f"{PANDEMIC} by industry", data, note, 2, display)


def _figure(
    found: Importance,
    industries: pd.DataFrame,
    measured: pd.Series,
    ranges: pd.DataFrame,
    about: str,
) -> Figure:
    note = (
        "Not in the paper. In each panel the bars above weighted output sum to it. The model "
        f"knows no lockdown, so it reads whatever moved output as one of its shocks. {about}"
    )
    with draw(f"{PANDEMIC} by industry", note, columns=2, size=(9, 4.8), sharex=True) as figure:
        if industries.empty:
            return figure
        parts = span_parts(found, PANDEMIC, PANDEMIC)
        earlier = parts[TOTAL] - parts["own"] - parts["common"]
        panels = {
            "A. Where output moved": (industries["by_place"], {}),
            "B. Where the shocks arose": (
                industries["by_origin"],
                {"Common shock": parts["common"], "Earlier shocks": earlier},
            ),
        }
        totals = {notes.OUTPUT: parts[TOTAL], MEASURED: measured[PANDEMIC]}
        for axes, (name, (split, shared)) in zip(figure.axes, panels.items(), strict=True):
            shown = split[split.abs().nlargest(LARGEST).index].sort_values().to_dict()
            if len(split) > LARGEST:
                shown["All other industries"] = split.drop(list(shown)).sum()
            labels = [*shown, *shared, *totals]
            values = np.array([*shown.values(), *shared.values(), *totals.values()], dtype=float)
            own, common = KINDS["industry"].color, KINDS["common"].color
            colors = [own] * len(shown) + [common] * len(shared) + ["black", COLORS[2]]
            bars = axes.barh(range(len(values)), values, color=colors)
            axes.bar_label(bars, [format_cell(value, 1) for value in values], padding=2, size=7)
            axes.set_yticks(range(len(labels)), labels, size=8)
            axes.axvline(0, color="black", linewidth=0.5)
            axes.margins(x=0.15)
            axes.invert_yaxis()
            axes.set(title=name, xlabel="Percentage points, less trend")
        if len(ranges):
            rows, ends = [len(labels), len(labels) + 1], ranges.loc[PANDEMIC]
            lows, highs = ([ends[f"{side}_{end}"] for side in SIDES] for end in ("low", "high"))
            axes.hlines(rows, lows, highs, [own, common], linewidth=3)
            labels += ["Range: all own shocks", "Range: common shock"]
            axes.set_yticks(range(len(labels)), labels, size=8)
    return figure

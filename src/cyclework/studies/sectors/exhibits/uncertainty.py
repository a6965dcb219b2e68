"""How sure R² is: over the confidence sets for ε_M, over resamples, and over likelihood maxima."""

import math

import numpy as np
import pandas as pd

from cyclework.estimate.classical.factors import LEAST_UNIQUENESS
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.elasticities.estimate import SavedSets
from cyclework.studies.sectors.estimate import sensitivity
from cyclework.studies.sectors.estimate.importance import Importance, importance, is_one_industry
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.exhibits.grids import mark_filters
from cyclework.studies.sectors.settings import MAIN_CASE, Specification, Uncertainty
from cyclework.style import COLORS


def uncertainty_exhibits(
    economy: Economy, sets: SavedSets, model: Specification, settings: Uncertainty, seed: int
) -> dict[str, object]:
    """Workflow step."""
    found, eps_m, span = importance(economy, model), model.parameters.eps_m, settings.eps_m
    low, high = sensitivity.bootstrap_band(found, settings, seed)
    confidence = {key: each.confidence for key, each in sets.sets.items()}
    values = sensitivity.points_to_trace(confidence.values(), span, eps_m)
    points = sensitivity.trace(economy, model, ({"eps_m": value} for value in values))
    over_sets = {key: sensitivity.r2_range(each, points, span) for key, each in confidence.items()}
    ranges = pd.DataFrame.from_dict(over_sets, orient="index")
    main = {"eps_m_low": eps_m, "eps_m_high": eps_m, "r2": found.r2, "r2_low": low, "r2_high": high}
    data = pd.concat([pd.DataFrame(main, [MAIN_CASE]), ranges]).rename_axis("case")
    headline = {
        "eps_m": eps_m,
        "r2": found.r2,
        "mean_correlation": found.mean_correlation,
        "r2_bootstrap_low": low,
        "r2_bootstrap_high": high,
        "r2_at_highest_maximum": found.r2_at(found.highest),
        "maxima": len(found.maxima),
        "factor_at_bound": found.factor.at_bound,
        "factor_is_one_industry": is_one_industry(found.factor),
    }
    about = f"{notes.method(economy, model)} {economy.credit}"
    terms = f"{sets.recipe} {notes.R2} {notes.singular(model)} {about}"
    return {
        "table": _range_table(data, sets, settings, terms),
        "figure": _range_figure(points, sets, main, settings, terms),
        "points": points,
        "maxima": _maxima_table(found, about),
        "statistics": {f"sectors.headline.{name}": value for name, value in headline.items()}
        | notes.keyed("r2_range", ranges[["r2_low", "r2_high", "one_industry_points"]]),
    }


def _range_table(data: pd.DataFrame, sets: SavedSets, settings: Uncertainty, about: str) -> Table:
    span, (main, *rows) = settings.eps_m, data.itertuples()
    resampled = f"{main.r2:.2f}; bootstrap {_span(main.r2_low, main.r2_high)}"
    shown = [("Main case, ε_M fixed", "", f"{main.eps_m_low:.3g}", "", "", resampled, "")]
    for each, row in zip(sets.sets.values(), rows, strict=True):
        nothing = "nothing left" if each.confidence.within(0).length == 0 else "none in range"
        shown.append(
            (
                each.label,
                format_cell(each.estimate, 2),
                each.confidence.describe(),
                f"{row.share_cut:.0%}" if np.isfinite(row.share_cut) else _cut(row.length_cut),
                _span(row.eps_m_low, row.eps_m_high) if row.points else nothing,
                _span(row.r2_low, row.r2_high) if row.points else "",
                f"{row.near_singular_points:.0f} of {row.points:.0f}" if row.points else "",
            )
        )
    columns = ["Case", "Estimate", "ε_M", "Cut as negative", "Traced", "R²", "Nearly singular"]
    note = (
        f"The sets are {sets.level:.0%} Anderson-Rubin sets. The model needs ε_M > 0, so their "
        "negative part is cut (as a share of their length), and R² is traced at points from "
        f"{span.first:g} to at most {span.last:g}. The last column counts nearly singular ones; "
        "the CSV file also gives the range without them. The ranges hold the shocks' sample and "
        f"the other elasticities fixed. The {settings.level:.0%} percentile interval holds ε_M "
        f"fixed and resamples the years' shocks {settings.draws} times. {about}"
    )
    title = "R² of sectoral shocks over the confidence sets for ε_M"
    return Table(title, data, note, display=pd.DataFrame(shown, columns=columns))


def _span(low: float, high: float) -> str:
    return f"{low:.2f} to {high:.2f}"


def _cut(length: float) -> str:
    return "unbounded" if math.isinf(length) else f"length {length:.2f}"


def _range_figure(
    points: pd.DataFrame, sets: SavedSets, main: dict[str, float], settings: Uncertainty, about: str
) -> Figure:
    span = settings.eps_m
    note = (
        f"The lower panel shows the part of each {sets.level:.0%} Anderson-Rubin set that lies "
        f"between {span.first:g} and {span.last:g}; a row without a bar has none. {about}"
    )
    title = "R² of sectoral shocks over the confidence sets for the elasticity among inputs"
    with draw(title, note, rows=2, sharex=True, height_ratios=[3, 2]) as figure:
        top, bottom = figure.axes
        top.plot(points["eps_m"], points["r2"], linewidth=0.8)
        mark_filters(top, points["eps_m"], points["r2"], points, COLORS[0])
        interval = main["r2_low"], main["r2_high"]
        label = f"Main case's {settings.level:.0%} bootstrap interval"
        top.vlines(main["eps_m_low"], *interval, COLORS[2], linewidth=3, alpha=0.7, label=label)
        top.set(ylabel="R², share of variance", ylim=(0, 1.03), xscale="log")
        for row, each in enumerate(sets.sets.values()):
            for ends in each.confidence.within(span.first, span.last).intervals:
                bottom.hlines(row, *ends, COLORS[1], linewidth=4)
        bottom.set_yticks(range(len(sets.sets)), [each.label for each in sets.sets.values()])
        bottom.set_ylim(len(sets.sets) - 0.5, -0.5)
        bottom.set_xlabel("ε_M, elasticity among intermediate inputs (log scale)")
        bottom.xaxis.set_major_formatter("{x:g}")
        figure.legend(2)
    return figure


def _maxima_table(found: Importance, about: str) -> Table:
    data = pd.DataFrame(
        {
            "start": "textbook" if fit is found.maxima[0] else "other",
            "log_likelihood": fit.log_likelihood,
            "r2": found.r2_at(fit),
            "closest_industry": found.shocks.columns[fit.uniquenesses.argmin()],
            "uniqueness": fit.uniquenesses.min(),
            "at_bound": fit.at_bound,
        }
        for fit in found.maxima
    )
    labels = ["Start", "Log-likelihood", "R²", "Closest industry", "Its uniqueness", "At the bound"]
    note = (
        "The first row is that of the paper's tables: L-BFGS-B from the squared multiple "
        "correlations. The others start from each industry's shock in turn, and from the first "
        "principal component. Uniqueness is the part of a shock's variance that is its own; "
        f"at its bound of {LEAST_UNIQUENESS:g} the factor is in effect that one industry. {about}"
    )
    digits = {"Log-likelihood": 1, "R²": 2}
    title = "Local maxima of the factor likelihood"
    return Table(title, data, note, digits, data.set_axis(labels, axis=1))

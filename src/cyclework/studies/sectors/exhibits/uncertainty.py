"""How sure R² is: over the confidence sets for ε_M, over resamples, and over likelihood maxima."""

import math

import numpy as np
import pandas as pd

from cyclework.estimate.classical.factors import LEAST_UNIQUENESS, fit_factor
from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.exhibits.figures import COLORS, Figure, draw
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.elasticities.sets import ElasticitySets
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.exhibits.grids import mark_filters, trace
from cyclework.studies.sectors.model.importance import Importance, importance
from cyclework.studies.sectors.model.settings import Grid, Specification, Uncertainty
from cyclework.studies.sectors.network.economy import Economy


def uncertainty_exhibits(
    economy: Economy, sets: ElasticitySets, model: Specification, settings: Uncertainty, seed: int
) -> dict[str, object]:
    """Workflow step."""
    found = importance(economy, model)
    tails = [(1 - settings.level) / 2, (1 + settings.level) / 2]
    low, high = np.quantile(bootstrap(found, settings.draws, seed), tails)
    values = _points(sets, settings.eps_m, model.parameters.eps_m)
    points = trace(economy, model, ({"eps_m": value} for value in values))
    ranges = pd.DataFrame.from_dict(
        {key: r2_range(each.confidence, points, settings.eps_m) for key, each in sets.sets.items()},
        orient="index",
    )
    about = f"{notes.method(economy, model)} {economy.credit}"
    maxima = _maxima_table(found, about)
    statistics = {
        "eps_m": model.parameters.eps_m,
        "r2": found.r2,
        "mean_correlation": found.mean_correlation,
        "r2_bootstrap_low": low,
        "r2_bootstrap_high": high,
        "r2_at_highest_maximum": found.r2_at(found.highest),
        "maxima": len(found.maxima),
        "factor_at_bound": found.factor.at_bound,
    }
    return {
        "table": _range_table(ranges, sets, statistics, model, settings, about),
        "figure": _range_figure(points, sets, statistics, model, settings, about),
        "points": points,
        "maxima": maxima,
        "statistics": {f"sectors.headline.{name}": value for name, value in statistics.items()}
        | {
            f"sectors.r2_range.{key}.{name}": value
            for (key, name), value in ranges[["r2_low", "r2_high"]].stack().dropna().items()
        },
    }


def bootstrap(found: Importance, draws: int, seed: int) -> np.ndarray:
    """R² with the periods' shocks drawn with replacement, and the model held fixed.

    A resample repeats periods, which spoils the textbook start, so each fit starts at the sample's.
    """
    shocks, start = found.counted.to_numpy(), found.factor.uniquenesses
    samples = (np.random.default_rng([seed, i]).choice(shocks, len(shocks)) for i in range(draws))
    return np.array([found.r2_at(fit_factor(sample, start)) for sample in samples])


def r2_range(confidence: ConfidenceSet, points: pd.DataFrame, span: Grid) -> dict[str, float]:
    """R² over the points that lie in a set. All is NaN but the counts if there are none."""
    traced = confidence.within(span.first, span.last)
    inside = points[[value in traced for value in points["eps_m"]]]
    regular = inside.loc[~inside["near_singular"], "r2"]
    cut, whole = confidence.within(-math.inf, 0).length, confidence.length
    return {
        "share_cut": cut / whole if 0 < whole < math.inf else math.nan,
        "length_cut": cut,
        "eps_m_low": inside["eps_m"].min(),
        "eps_m_high": inside["eps_m"].max(),
        "r2_low": inside["r2"].min(),
        "r2_high": inside["r2"].max(),
        "regular_r2_low": regular.min(),
        "regular_r2_high": regular.max(),
        "points": len(inside),
        "near_singular_points": len(inside) - len(regular),
    }


def _points(sets: ElasticitySets, span: Grid, benchmark: float) -> list[float]:
    """Even in logs, as R² moves fastest near zero, and with the ends of every set."""
    traced = (each.confidence.within(span.first, span.last) for each in sets.sets.values())
    ends = [end for each in traced for interval in each.intervals for end in interval]
    return sorted({*np.geomspace(span.first, span.last, span.points).tolist(), *ends, benchmark})


def _range_table(
    ranges: pd.DataFrame,
    sets: ElasticitySets,
    headline: dict[str, float],
    model: Specification,
    settings: Uncertainty,
    about: str,
) -> Table:
    span, level = settings.eps_m, next(iter(sets.sets.values())).confidence.level
    bounds = headline["r2_bootstrap_low"], headline["r2_bootstrap_high"]
    fixed = ("Fixed benchmark", "", f"{headline['eps_m']:.3g}", "", "")
    shown = [(*fixed, f"{headline['r2']:.2f}; bootstrap {_span(*bounds)}", "")]
    for each, row in zip(sets.sets.values(), ranges.itertuples(), strict=True):
        nothing = "nothing left" if each.confidence.within(0).length == 0 else "none in range"
        shown.append(
            (
                each.label,
                format_cell(each.estimate, 2),
                each.confidence.describe(),
                f"{row.share_cut:.0%}" if np.isfinite(row.share_cut) else _cut(row.length_cut),
                _span(row.eps_m_low, row.eps_m_high) if row.points else nothing,
                _span(row.r2_low, row.r2_high) if row.points else "",
                f"{row.near_singular_points} of {row.points}" if row.points else "",
            )
        )
    columns = ["Case", "Estimate", "ε_M", "Cut as negative", "Traced", "R²", "Nearly singular"]
    benchmark = {"eps_m_low": headline["eps_m"], "eps_m_high": headline["eps_m"]}
    benchmark |= {"r2": headline["r2"], "r2_low": bounds[0], "r2_high": bounds[1]}
    note = (
        f"The sets are {level:.0%} Anderson-Rubin sets. The model needs ε_M > 0, so their negative "
        f"part is cut (as a share of their length), and R² is traced at points from {span.first:g} "
        f"to at most {span.last:g}. The last column counts those at which {notes.singular(model)}; "
        "the CSV file also gives the range without them. The ranges hold the shocks' sample and "
        f"the other elasticities fixed. The {settings.level:.0%} percentile interval holds ε_M "
        f"fixed and resamples the years' shocks {settings.draws} times. {notes.R2} {about}"
    )
    data = pd.concat([pd.DataFrame(benchmark, ["benchmark"]), ranges]).rename_axis("case")
    title = "R² of sectoral shocks over the confidence sets for ε_M"
    return Table(title, data, note, display=pd.DataFrame(shown, columns=columns))


def _span(low: float, high: float) -> str:
    return f"{low:.2f} to {high:.2f}"


def _cut(length: float) -> str:
    return "unbounded" if math.isinf(length) else f"length {length:.2f}"


def _range_figure(
    points: pd.DataFrame,
    sets: ElasticitySets,
    headline: dict[str, float],
    model: Specification,
    settings: Uncertainty,
    about: str,
) -> Figure:
    span = settings.eps_m
    level = next(iter(sets.sets.values())).confidence.level
    note = (
        f"The lower panel shows the part of each {level:.0%} Anderson-Rubin set that lies between "
        f"{span.first:g} and {span.last:g}; a row without a bar has none. {notes.R2} Nearly "
        f"singular: {notes.singular(model)}. {about}"
    )
    title = "R² of sectoral shocks over the confidence sets for the elasticity among inputs"
    with draw(title, note, rows=2, sharex=True, height_ratios=[3, 2]) as figure:
        top, bottom = figure.axes
        top.plot(points["eps_m"], points["r2"], linewidth=0.8)
        mark_filters(top, points["eps_m"], points["r2"], points, COLORS[0])
        interval = headline["r2_bootstrap_low"], headline["r2_bootstrap_high"]
        label = f"Benchmark's {settings.level:.0%} bootstrap interval"
        top.vlines(headline["eps_m"], *interval, COLORS[2], linewidth=3, alpha=0.7, label=label)
        top.set(ylabel="R², share of variance", ylim=(0, 1.03), xscale="log")
        for row, each in enumerate(sets.sets.values()):
            for ends in each.confidence.within(span.first, span.last).intervals:
                bottom.hlines(row, *ends, COLORS[1], linewidth=4)
        bottom.set_yticks(range(len(sets.sets)), [each.label for each in sets.sets.values()])
        bottom.set_ylim(len(sets.sets) - 0.5, -0.5)
        bottom.set_xlabel("$ε_M$, elasticity among intermediate inputs (log scale)")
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
        "The first row is the one reported elsewhere: L-BFGS-B from the squared multiple "
        "correlations. The others start from each industry's shock in turn, and from the first "
        "principal component. Uniqueness is the part of a shock's variance that is its own; "
        f"at its bound of {LEAST_UNIQUENESS:g} the factor is in effect that one industry. {about}"
    )
    digits = {"Log-likelihood": 1, "R²": 2}
    title = "Local maxima of the factor likelihood"
    return Table(title, data, note, digits, data.set_axis(labels, axis=1))

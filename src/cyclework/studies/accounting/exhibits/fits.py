"""The steps that fill one fit's folder, and set the fits side by side."""

import pandas as pd

from cyclework.estimate.monte_carlo import drawn, drawn_band
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import Jobs, Result, judged_episodes, keyed
from cyclework.studies.accounting.estimate.wedges import SHOWN, Decomposition
from cyclework.studies.accounting.exhibits import figures, tables
from cyclework.studies.accounting.settings import PUBLISHED, WEDGES, Case, Episode, Moments


def folder_exhibits(
    name: str,
    sample: pd.DataFrame,
    fit: WedgeFit,
    replications: Jobs,
    coverage: float,
    moments: Moments,
    episodes: dict[str, Episode],
    headline: bool,
) -> dict[str, object]:
    """An episode's products are named `<product>_<episode>`.

    The headline fit's recessions have a step of their own, which gives verdicts too.
    """
    result = Result.of(name, sample, fit, replications, coverage)
    products, statistics = sample_exhibits(result, moments)
    for label, episode in episodes.items():
        products |= {f"{k}_{label}": v for k, v in episode_exhibits(result, episode).items()}
    if not headline:
        found, basis = decomposed(result, result.recessions)
        products["recessions"] = tables.recession_table(found, basis)
    return products | {"statistics": statistics}


def decomposed(
    result: Result, episodes: dict[str, Episode]
) -> tuple[dict[str, Decomposition], str]:
    """Each episode with its bands, and a note on what they all rest on."""
    found = {label: result.decompose(episode) for label, episode in episodes.items()}
    band_notes = dict.fromkeys(parts.bands.note for parts in found.values() if parts.bands)
    return found, " ".join([*band_notes, result.basis])


def joint_exhibits(
    samples: dict[str, pd.DataFrame],
    fits: dict[str, WedgeFit],
    replications: Jobs,
    cases: dict[str, Case],
    episodes: dict[str, Episode],
    coverage: float,
) -> dict[str, object]:
    """Each case's process as `process_<case>`, the comparison, and the checks of all fits."""
    products: dict[str, object] = {}
    statistics: dict[str, float] = {}
    rows, records, misses = {}, {}, {}
    for name, fit in fits.items():
        case = cases[name.removesuffix(PUBLISHED)]
        result = Result.of(name, samples[f"accounting_{case.sample}"], fit, replications, coverage)
        if name in cases:
            authors, file = fits.get(name + PUBLISHED), case.authors_estimate
            table = tables.parameter_table(fit, result.basis, result.bootstrap, authors, file)
            products[f"process_{name}"] = table
            statistics |= keyed(
                result.prefix, _banded(_process_statistics(fit, table.data), result)
            )
        if result.bootstrap:
            records[name] = result.bootstrap.convergence(fit.economy.free_entries)
            statistics |= keyed(f"accounting.{name}.bootstrap", drawn(records[name]))
        for label in case.episodes:
            parts = result.decompose(episodes[label])
            rows[label, name] = tables.output_row(parts, objective=fit.objective)
            every = tables.output_row(parts, parts.paths).iloc[0].dropna()
            statistics |= keyed(f"{result.prefix}.{label}", _banded(every.to_dict(), result))
        periods = result.accounts.data.index
        for each in (*judged_episodes(periods).values(), *(episodes[x] for x in case.episodes)):
            span = periods[periods.slice_indexer(each.first, each.last)]
            misses[name, f"{span[0]}-{span[-1]}"] = result.accounts.linear_miss(span)
    products["linear_check"] = tables.linear_table(misses)
    rough = sum(miss.rough for miss in misses.values())
    statistics |= keyed("accounting.linear_check", {"episodes": len(misses), "rough": rough})
    products["bootstrap"] = tables.convergence_table(records)
    if rows:
        products["comparison"] = tables.comparison_table(rows, coverage)
    return products | {"statistics": statistics}


def sample_exhibits(
    result: Result, settings: Moments
) -> tuple[dict[str, object], dict[str, float]]:
    """Tables II and III and the wedges, over the whole sample; and the tables' statistics."""
    accounts, basis, statistics = result.accounts, result.basis, {}
    output, paths = accounts.data["output"], accounts.paths(settings.base)
    indexes = accounts.wedge_indexes(output.index[0])
    due = pd.DataFrame({wedge: paths[wedge]["output"] for wedge in WEDGES})
    alone = f"Each series is output with that wedge alone, the others as in {settings.base}. "
    products: dict[str, object] = {
        "wedges": accounts.wedges.rename_axis("date").reset_index(),
        "figure": figures.wedge_figure(indexes, output, result.fit.economy, basis),
    }
    for name, title, series, note in (
        ("table2", "Table II. Properties of the wedges", indexes, basis),
        ("table3", "Table III. Properties of the output due to each wedge", due, alone + basis),
    ):
        moments = result.moments(series, settings.smoothing)
        products[name] = tables.moment_table(title, moments, settings.smoothing, note)
        for (x, y, column), value in moments.stack().dropna().items():
            key = f"{x}.sd" if column == "sd" else f"{x}.{y}_{column}"
            statistics[f"{result.prefix}.{name}.{key}"] = value
    return products, statistics


def episode_exhibits(result: Result, episode: Episode) -> dict[str, object]:
    """One episode's wedges, and its paths with each wedge alone and with all but one."""
    parts = result.decompose(episode)
    output, paths = parts.paths["data"]["output"], parts.to_frame()
    shares = result.accounts.shares(episode.first).map("{:.0%}".format).apply(" and ".join)
    caveat = (
        "The model weighs investment and government by their steady-state shares of output, "
        f"{shares['steady']}; in {episode.first} these were {shares['data']}. {result.basis}"
    )
    if bands := parts.bands:
        caveat = f"{bands.note} {caveat}"
        for name, end in (("low", bands.low), ("high", bands.high)):
            paths = paths.join(end.to_frame()[SHOWN].add_suffix(f"_{name}"))
    return {
        "wedges": figures.wedge_figure(parts.wedges, output, result.fit.economy, result.basis),
        "figure": figures.decomposition_figure(parts, caveat),
        "table": tables.trough_table(parts, caveat),
        "paths": paths,
    }


def _banded(values: dict[str, float], result: Result) -> dict[str, float]:
    """The same, with the Monte Carlo error of each `<key>_low` and `<key>_high`."""
    marked, bootstrap = dict(values), result.bootstrap
    for key, value in values.items():
        low, high = f"{key}_low", f"{key}_high"
        if bootstrap and low in values:
            band = value, values[low], values[high], len(bootstrap.draws), bootstrap.coverage
            _, marked[low], marked[high] = drawn_band(*band)
    return marked


def _process_statistics(fit: WedgeFit, entries: pd.DataFrame) -> dict[str, float]:
    """From `parameter_table`'s data: keys such as `process.p.labor.labor` and `..._low`."""
    endings = {"estimate": "", "low": "_low", "high": "_high", "authors": "_at_published"}
    return {f"process.{name}{endings[kind]}": x for (name, kind), x in entries.stack().items()} | {
        "own_objective": fit.objective,
        "starts": len(fit.searches),
        "converged_starts": len(fit.optima),
        "unexplained_investment_shock": fit.process.unexplained,
    }

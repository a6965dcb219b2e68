"""The steps that fill one fit's folder, and set fits and the two papers' methods side by side."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import Jobs, Result, keyed, recession_statistics
from cyclework.studies.accounting.estimate.wedges import SHOWN
from cyclework.studies.accounting.exhibits import figures, tables
from cyclework.studies.accounting.exhibits.tables import METHOD, PHI
from cyclework.studies.accounting.exhibits.terms import case_name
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
    later_sample: pd.DataFrame | None = None,
    later_fit: WedgeFit | None = None,
) -> dict[str, object]:
    """An episode's products are named `<product>_<episode>`. The headline fit draws one more,
    and its causes take from the later fit those recessions that its own sample does not reach."""
    result = Result.of(name, sample, fit, replications, coverage)
    products, statistics = sample_exhibits(result, moments)
    for label, episode in episodes.items():
        products |= {f"{k}_{label}": v for k, v in episode_exhibits(result, episode).items()}
    found = {label: result.decompose(episode) for label, episode in result.recessions.items()}
    band_notes = dict.fromkeys(parts.bands.note for parts in found.values() if parts.bands)
    basis = " ".join([*band_notes, result.basis])
    products["recessions"] = tables.recession_table(found, basis)
    summary = keyed("recessions", recession_statistics(found.values()))
    statistics |= keyed(f"accounting.{name}", summary)
    if headline:
        products["recession_figure"] = figures.recession_figure(found, basis)
        causes, basis = result.causes(), result.basis
        if later_fit and later_sample is not None:
            later = Result.of("later", later_sample, later_fit, [], coverage)
            if len(added := later.causes().loc[lambda rows: rows.index > causes.index[-1]]):
                causes = pd.concat([causes, added])
                basis += f" Another estimate gives {', '.join(added.index)}. {later.basis}"
        products["causes"] = tables.wedge_cause_table(causes, basis)
        statistics |= keyed("accounting", summary)
    return products | {"statistics": statistics}


def joint_exhibits(
    samples: dict[str, pd.DataFrame],
    fits: dict[str, WedgeFit],
    replications: Jobs,
    cases: dict[str, Case],
    episodes: dict[str, Episode],
    coverage: float,
) -> dict[str, object]:
    """Each case's process as `process_<case>`, the bootstrap's record, and the comparison."""
    products: dict[str, object] = {}
    statistics: dict[str, float] = {}
    rows, records = {}, {}
    for name, fit in fits.items():
        case = cases[name.removesuffix(PUBLISHED)]
        result = Result.of(name, samples[f"accounting_{case.sample}"], fit, replications, coverage)
        if name in cases:
            authors, file = fits.get(name + PUBLISHED), case.authors_estimate
            table = tables.parameter_table(fit, result.basis, result.bootstrap, authors, file)
            products[f"process_{name}"] = table
            statistics |= keyed(result.prefix, _process_statistics(fit, table.data))
        if result.bootstrap:
            records[name] = result.bootstrap.convergence(fit.economy.free_entries)
            statistics |= keyed(f"accounting.{name}.bootstrap", records[name])
        for label in case.episodes:
            parts = result.decompose(episodes[label])
            rows[label, name] = tables.output_row(parts, objective=fit.objective)
            every = tables.output_row(parts, parts.paths).iloc[0].dropna()
            statistics |= keyed(f"{result.prefix}.{label}", every.to_dict())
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


def _process_statistics(fit: WedgeFit, entries: pd.DataFrame) -> dict[str, float]:
    """From `parameter_table`'s data: keys such as `process.p.labor.labor` and `..._low`."""
    endings = {"estimate": "", "low": "_low", "high": "_high", "authors": "_at_published"}
    return {f"process.{name}{endings[kind]}": x for (name, kind), x in entries.stack().items()} | {
        "own_objective": fit.objective,
        "starts": len(fit.searches),
        "converged_starts": len(fit.optima),
        "unexplained_investment_shock": fit.process.unexplained,
    }


def method_exhibits(
    samples: dict[str, pd.DataFrame],
    ckm2007: dict[str, WedgeFit],
    bckm2016: dict[str, WedgeFit],
    sample_of: dict[str, str],
) -> dict[str, object]:
    """Workflow step. A recession's statistics are under `methods` for the first case that covers
    it, and under `second_sample` for the other."""
    rows, bases = {}, []
    for case, name in sample_of.items():
        fits = {"ckm2007": ckm2007[case], "bckm2016": bckm2016[case]}
        for method, fit in fits.items():
            result = Result.of(case, samples[name], fit, jobs=[], coverage=0)
            for label, episode in result.recessions.items():
                parts = result.decompose(episode)
                found = tables.output_row(parts, ["data"]).iloc[0]
                rows[label, case, method] = {**found, "verdict": parts.verdict}
        trends = " and ".join(f"{fit.economy.technology_growth:.2%}" for fit in fits.values())
        bases.append(f"{case_name(case)}, with trends of {trends} a year. {result.basis}")
    data = pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows))
    data = data.rename_axis(["recession", "case", "method"])
    data = data.loc[sorted(data.index, key=lambda row: row[0])]

    again = data.index.droplevel("case").duplicated()
    statistics = {
        f"accounting.{kind}.{label.partition('-')[0]}.{method}.{wedge}": row[f"phi_{wedge}"]
        for kind, part in (("methods", data[~again]), ("second_sample", data[again]))
        for (label, _, method), row in part.dropna(subset="verdict").iterrows()
        for wedge in WEDGES
    }
    note = (
        f"Data is detrended output per person at the trough (the peak = 100). {PHI} The method "
        "BCKM 2016 has the calibration, adjustment cost and anchored trend of Brinca, Chari, Kehoe "
        f"and McGrattan (2016). Absurd paths get no verdict. {METHOD} {' '.join(bases)}"
    )
    display = data.rename(index=case_name, level="case").rename(index=case_name, level="method")
    display = display.reset_index().rename(columns=lambda x: x.capitalize().replace("Phi_", "φ "))
    title = "The leading wedge in every NBER recession, under both methods"
    return {"table": Table(title, data, note, 2, display), "statistics": statistics}

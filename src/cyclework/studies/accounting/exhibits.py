"""The steps that turn a sample and a fit into exhibits. `prefix` starts their statistics' keys."""

from itertools import product

import pandas as pd

from cyclework.exhibits.scorecard import merge_statistics
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting import figures, tables
from cyclework.studies.accounting.economy import WEDGES, Fit
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.moments import cycle_moments, moment_statistics
from cyclework.studies.accounting.settings import Episode, Moments
from cyclework.studies.accounting.wedges import Accounting


def sample_exhibits(
    sample: pd.DataFrame, fit: Fit, settings: Moments, prefix: str
) -> dict[str, object]:
    """Tables I to III and the wedges, over the whole sample."""
    accounts, basis = Accounting(sample, fit.economy, fit.process), _basis(sample, fit)
    output, paths = accounts.data["output"], accounts.paths(settings.base)
    indexes = accounts.wedge_indexes(sample.index[0])
    due = pd.DataFrame({wedge: paths[wedge]["output"] for wedge in WEDGES})
    of_wedges = cycle_moments(indexes, output, settings.smoothing)
    of_output = cycle_moments(due, output, settings.smoothing)
    statistics = {
        **_keyed("table2", moment_statistics(of_wedges)),
        **_keyed("table3", moment_statistics(of_output)),
        **(_estimate_statistics(fit) if fit.searches else {}),
    }
    alone = f"Each series is output with that wedge alone, the others as in {settings.base}."
    return {
        "table1": tables.parameter_table(fit, basis),
        "table2": tables.moment_table(
            "Table II. Properties of the wedges", of_wedges, settings.smoothing, basis
        ),
        "table3": tables.moment_table(
            "Table III. Properties of the output due to each wedge",
            of_output,
            settings.smoothing,
            f"{alone} {basis}",
        ),
        "wedges": accounts.wedges.rename_axis("date").reset_index(),
        "figure": figures.wedge_figure(indexes, output, fit.economy, basis),
        "statistics": _keyed(prefix, statistics),
    }


def episode_exhibits(
    sample: pd.DataFrame, fit: Fit, episode: Episode, prefix: str
) -> dict[str, object]:
    """One episode's wedges, and its paths with each wedge alone and with all but one."""
    accounts = Accounting(sample, fit.economy, fit.process)
    parts = Decomposition.of(accounts, episode)
    basis, output = _basis(sample, fit), parts.paths["data"]["output"]
    shares = accounts.shares(episode.first).map("{:.0%}".format).apply(" and ".join)
    caveat = (
        "The model weighs investment and government by their steady-state shares of output, "
        f"{shares['steady']}; in {episode.first} these were {shares['data']}. {basis}"
    )
    return {
        "wedges": figures.wedge_figure(parts.wedges, output, fit.economy, basis),
        "figure": figures.decomposition_figure(parts, caveat),
        "table": tables.trough_table(parts, caveat),
        "paths": parts.to_frame(),
        "statistics": _keyed(prefix, parts.at_trough["output"].to_dict()),
    }


def comparison(
    fits: dict[str, Fit], statistics: list[pd.DataFrame], rows: list[tuple[str, str, str]]
) -> Table:
    """Whether the decomposition changes. Each row names an episode, a fit and their prefix."""
    values, shown = merge_statistics(statistics), ("data", *WEDGES, "no_investment")
    data = {
        (episode, fit): {"objective": fits[fit].objective}
        | {name: values[f"{prefix}.{name}"] for name in shown}
        for episode, fit, prefix in sorted(rows, key=lambda row: row[0])
    }
    index = pd.MultiIndex.from_tuples(list(data), names=["episode", "fit"])
    return tables.comparison_table(pd.DataFrame(data.values(), index, ["objective", *shown]))


def _estimate_statistics(fit: Fit) -> dict[str, float]:
    process = fit.process
    entries = {f"mean.{wedge}": mean for wedge, mean in zip(WEDGES, process.mean, strict=True)}
    for (i, row), (j, column) in product(enumerate(WEDGES), repeat=2):
        entries[f"p.{row}.{column}"] = process.P[i][j]
        if j <= i:
            entries[f"q.{row}.{column}"] = process.Q[i][j]
    return {
        "own_objective": fit.objective,
        "starts": len(fit.searches),
        "converged_starts": sum(search.converged for search in fit.searches),
        **_keyed("table1", entries),
    }


def _basis(sample: pd.DataFrame, fit: Fit) -> str:
    whose = "our maximum likelihood estimate" if fit.searches else "the authors' parameters"
    span = f"{sample.index[0]} to {sample.index[-1]}"
    return f"At {whose}. Sample: {span}, {sample.attrs['description']}."


def _keyed(prefix: str, values: dict[str, float]) -> dict[str, float]:
    return {f"{prefix}.{key}": value for key, value in values.items()}

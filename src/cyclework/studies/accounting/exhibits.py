"""The step that fills one fit's folder of tables and figures."""

import pandas as pd

from cyclework.studies.accounting import figures, recessions, tables
from cyclework.studies.accounting.economy import WEDGES, Fit
from cyclework.studies.accounting.moments import cycle_moments, moment_statistics
from cyclework.studies.accounting.results import Result, keyed
from cyclework.studies.accounting.settings import Episode, Moments


def folder_exhibits(
    name: str,
    sample: pd.DataFrame,
    fit: Fit,
    replications: list[pd.DataFrame],
    coverage: float,
    moments: Moments,
    episodes: dict[str, Episode],
    headline: bool,
) -> dict[str, object]:
    """An episode's products are named `<product>_<episode>`. The headline fit draws one more."""
    result = Result.of(name, sample, fit, replications, coverage)
    products, statistics = sample_exhibits(result, moments)
    for label, episode in episodes.items():
        products |= {f"{k}_{label}": v for k, v in episode_exhibits(result, episode).items()}
    found = recessions.decompose_recessions(result)
    products["recessions"] = recessions.recession_table(found, result.basis)
    summary = keyed("recessions", recessions.recession_statistics(found))
    statistics = keyed(result.prefix, statistics)
    statistics |= keyed(f"accounting.{name}", summary)
    if headline:
        products["recession_figure"] = recessions.recession_figure(found, result.basis)
        products["causes"] = recessions.cause_table(found, result.basis)
        statistics |= keyed("accounting", summary)
    return products | {"statistics": statistics}


def sample_exhibits(
    result: Result, settings: Moments
) -> tuple[dict[str, object], dict[str, float]]:
    """Tables II and III and the wedges, over the whole sample; and the tables' statistics."""
    accounts, basis = result.accounts, result.basis
    output, paths = accounts.data["output"], accounts.paths(settings.base)
    indexes = accounts.wedge_indexes(output.index[0])
    due = pd.DataFrame({wedge: paths[wedge]["output"] for wedge in WEDGES})
    of_wedges = cycle_moments(indexes, output, settings.smoothing, result.fit.left_out)
    of_output = cycle_moments(due, output, settings.smoothing, result.fit.left_out)
    alone = f"Each series is output with that wedge alone, the others as in {settings.base}."
    products = {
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
        "figure": figures.wedge_figure(indexes, output, result.fit.economy, basis),
    }
    statistics = keyed("table2", moment_statistics(of_wedges))
    return products, statistics | keyed("table3", moment_statistics(of_output))


def episode_exhibits(result: Result, episode: Episode) -> dict[str, object]:
    """One episode's wedges, and its paths with each wedge alone and with all but one."""
    parts, bands = result.decompose(episode)
    output, paths = parts.paths["data"]["output"], parts.to_frame()
    shares = result.accounts.shares(episode.first).map("{:.0%}".format).apply(" and ".join)
    caveat = (
        "The model weighs investment and government by their steady-state shares of output, "
        f"{shares['steady']}; in {episode.first} these were {shares['data']}. {result.basis}"
    )
    if bands:
        caveat = f"{bands.note} {caveat}"
        for name, end in (("low", bands.low), ("high", bands.high)):
            paths = paths.merge(
                end.to_frame(), on=["experiment", "date"], suffixes=("", f"_{name}")
            )
    return {
        "wedges": figures.wedge_figure(parts.wedges, output, result.fit.economy, result.basis),
        "figure": figures.decomposition_figure(parts, caveat, bands=bands),
        "table": tables.trough_table(parts, caveat, bands),
        "paths": paths,
    }

"""A model's second moments beside the data's."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.solution import Solution
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.exhibits.posteriors import AS_NAMED, Labels
from cyclework.exhibits.tables import Table, format_band

MOMENTS = ("sd", "correlation", "autocorrelation")
_SHORTEST = 8


def compare_moments(
    sample: pd.DataFrame,
    solved_draws: Sequence[SolvedModel],
    seed: int,
    spans: Sequence[slice] = (slice(None),),
    treated: Callable[[pd.DataFrame], pd.DataFrame] = lambda twin: twin,
) -> pd.DataFrame:
    """Moments of an estimation's sample, and of one simulated twin of it for each draw.

    The series are logs or their changes; correlations are with the first. Each span is a slice of
    dates, both ends included. Columns: sample, moment, variable, data, model (median), low, high.
    `treated` does to each twin what was done to the data, such as taking out a trend.
    """
    rng = np.random.default_rng(seed)
    twins = np.array([treated(draw_sample(solved, sample, rng)) for solved in solved_draws])
    parts = []
    for span in spans:
        rows = sample.index.slice_indexer(span.start, span.stop)
        seen = sample.iloc[rows]
        if seen.count().min() < _SHORTEST:
            raise DataError(
                f"{seen.count().idxmin()} has fewer than {_SHORTEST} values from {span.start} to "
                f"{span.stop}, too few for moments. Lengthen the sample or move the break."
            )
        simulated = [_sample_moments(pd.DataFrame(twin[rows])) for twin in twins]
        bands = band_summary(simulated, pd.RangeIndex(len(simulated[0])), "model")
        columns = {name: column.to_numpy() for name, column in bands.items()}
        part = _labelled({"data": _sample_moments(seen), **columns}, list(sample))
        part.insert(0, "sample", f"{seen.index[0]}-{seen.index[-1]}")
        parts.append(part)
    return pd.concat(parts, ignore_index=True)


def moment_table(
    compared: pd.DataFrame, title: str, labels: Labels = AS_NAMED, note: str = ""
) -> Table:
    """One or more results of `compare_moments`, concatenated, with the samples side by side."""
    display = _row_labels(compared.drop_duplicates(["moment", "variable"]), labels)
    for sample, part in compared.groupby("sample", sort=False):
        display[f"Data, {sample}"] = part["data"].to_numpy()
        display[f"Model, {sample}"] = [
            format_band(model, low, high, 2) + ("" if low <= data <= high else " †")
            for data, model, low, high in part[["data", "model", "low", "high"]].to_numpy()
        ]
    method = (
        "Model: median and 90% interval over simulated samples with the data's dates, one for each "
        "posterior draw, so the interval covers both parameter and sampling uncertainty. "
        "† The data lie outside the interval."
    )
    return Table(title, compared.reset_index(drop=True), f"{note} {method}".strip(), 2, display)


def calibrated_moment_table(
    solution: Solution,
    covariance: np.ndarray,
    names: Sequence[str],
    title: str,
    labels: Labels = AS_NAMED,
    note: str = "",
) -> Table:
    """The same moments in the population, for a model with no data beside it."""
    own, cross = solution.moments(covariance, names, 1), solution.correlations(covariance, names)
    values = np.concatenate([100 * own["sd"], cross.iloc[0], own["autocorrelation_1"]])
    data = _labelled({"model": values}, names)
    display = _row_labels(data, labels).assign(Model=data["model"])
    return Table(title, data, f"{note} Population moments.".strip(), 2, display)


def _sample_moments(series: pd.DataFrame) -> np.ndarray:
    count = series.shape[1]
    values = series.to_numpy()
    beside_lags = np.hstack([values, np.vstack([np.full(count, np.nan), values[:-1]])])
    correlations = pd.DataFrame(beside_lags).corr().to_numpy()
    sd = np.nanstd(values, axis=0, ddof=1)
    return np.concatenate([100 * sd, correlations[0, :count], np.diag(correlations, count)])


def _labelled(columns: Mapping[str, np.ndarray], names: Sequence[str]) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([MOMENTS, names], names=["moment", "variable"])
    return pd.DataFrame(columns, index).drop(("correlation", names[0])).reset_index()


def _row_labels(rows: pd.DataFrame, labels: Labels) -> pd.DataFrame:
    variables = [labels.get(name, name) for name in rows["variable"]]
    moments = {
        "sd": "Standard deviation, %",
        "correlation": f"Correlation with: {variables[0]}",
        "autocorrelation": "Autocorrelation",
    }
    first = rows["moment"].map(moments).mask(rows["moment"].duplicated(), "")
    return pd.DataFrame({"Moment": first.to_numpy(), "Series": variables})

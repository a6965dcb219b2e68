"""Each stage's shock on its way down the pipeline, for estimated and calibrated models alike."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.bands import response_bands
from cyclework.estimate.monte_carlo import Drawn, drawn_centres
from cyclework.exhibits.posteriors import response_figure
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.pipeline.estimate.implications import OUTPUTS
from cyclework.studies.pipeline.exhibits.labels import SERIES, STAGE_OF


def response_exhibits(
    solved_draws: Sequence[SolvedModel], horizon: int, which: str, effective_draws: float = 1
) -> tuple[dict[str, object], dict[str, float]]:
    """The exhibits and their statistics. `which` names the model; one draw gives no bands."""
    paths = response_bands(solved_draws, (*OUTPUTS, "sales", "N"), horizon)
    bands = paths.set_index(["shock", "variable", "horizon"])
    medians = drawn_centres(bands, "response", effective_draws)
    note = (
        "Percent deviations from trend after a rise of one standard deviation in one shock "
        "alone. A stage's end-of-quarter stock is its output in that quarter."
    )
    if len(solved_draws) > 1:
        note += " Posterior median and 90% band, with the shocks' sizes before the break."
    else:
        paths = paths.drop(columns=["low", "high"])
    title, peaks = f"Shocks travelling down the pipeline: {which}", _peaks(paths)
    named = peaks.replace(SERIES).set_axis(
        ["Shock", "Series", "On impact", "After a quarter", "Largest", "In quarter"], axis=1
    )
    exhibits = {
        "response_figure": response_figure({which: paths}, title, SERIES, note),
        "responses": Table(title, paths, note),
        "propagation": Table(
            f"When each shock reaches each stage: {which}",
            peaks,
            f"{note.replace(' and 90% band', '')} The largest is sought up to quarter {horizon}.",
            display=named,
        ),
    }
    statistics: dict[str, float] = {"response.horizon": horizon}
    for shock, variable, peak in peaks[["shock", "variable", "peak_quarter"]].to_numpy():
        key = f"response.{shock}.{variable}"
        for name, quarter in {"impact": 0, "next_quarter": 1, "peak": peak}.items():
            statistics[f"{key}.{name}"] = medians[shock, variable, quarter]
        statistics[f"{key}.peak_quarter"] = Drawn(peak) if len(solved_draws) > 1 else peak
    return exhibits, statistics


def _peaks(paths: pd.DataFrame) -> pd.DataFrame:
    rows = []
    outputs = paths[paths["variable"].isin(OUTPUTS)]
    for names, path in outputs.groupby(["shock", "variable"], sort=False):
        response = path["response"].to_numpy()
        peak = int(np.abs(response).argmax())
        rows.append((*names, response[0], response[1], response[peak], peak))
    columns = ["shock", "variable", "impact", "next_quarter", "peak", "peak_quarter"]
    return pd.DataFrame(rows, columns=columns)


def share_table(shares: pd.DataFrame, which: str) -> Table:
    cells = shares.assign(
        cell=[
            f"{format_cell(100 * first, 0)} [{format_cell(100 * second, 0)}]"
            for first, second in shares[["upstream_first", "downstream_first"]].to_numpy()
        ],
        column=shares["shock"].map(SERIES | STAGE_OF) + ", " + shares["sample"],
        Series=shares["variable"].map(SERIES),
    ).rename(columns={"horizon": "Quarters"})
    wide = cells.pivot(index=["Series", "Quarters"], columns="column", values="cell")
    display = wide.loc[[SERIES[name] for name in OUTPUTS], cells["column"].unique()]
    note = (
        "Percent of the forecast error's variance due to each shock. What the shocks have in "
        "common goes to the one furthest left, or upstream; in brackets, to that furthest right."
    )
    return Table(f"What moves each stage: {which}", shares, note, display=display)

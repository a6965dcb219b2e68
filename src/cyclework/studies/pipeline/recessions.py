"""Each NBER recession, split among the three stages' shocks."""

import pandas as pd

from cyclework.estimate.decompositions import historical_decomposition
from cyclework.estimate.model_likelihood import Economy, ModelLikelihood
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blank_periods, left_out_note, observed_recessions
from cyclework.studies.pipeline.labels import STAGE_OF

CAUSES = {shock: f"{stage}-stage productivity" for shock, stage in STAGE_OF.items()} | {
    "initial": "Conditions at the peak"
}


def recession_table(likelihood: ModelLikelihood, economy: Economy) -> Table:
    falls, sample = {}, likelihood.problem.sample
    for recession in observed_recessions(sample):
        parts = historical_decomposition(likelihood, economy, "Y", since=recession.peak)
        falls[recession.label] = 100 * (parts.loc[recession.trough] - parts.loc[recession.peak])
    wide = pd.DataFrame(falls, list(CAUSES), dtype=float).T.rename(columns=CAUSES)
    wide["Total"] = wide.sum(axis=1)
    data = wide.rename_axis(index="recession", columns="cause").stack().rename("contribution")
    note = (
        "Percent change in final output per person from peak to trough, relative to trend, at the "
        "posterior mode. Each shock counts from the quarter after the peak. Output is the model's: "
        "final sales plus the change in primary and intermediate stocks at constant weights, which "
        "is not quite GDP. The model has productivity shocks only, so they stand for all causes."
        + left_out_note(blank_periods(sample))
    )
    title = "Recessions by stage of the pipeline"
    return Table(title, data.reset_index(), note, 1, wide.rename_axis("Recession"))

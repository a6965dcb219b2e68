"""The forecasts against a rival that needs no trend, and how far the trend went astray."""

import pandas as pd

from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blanked
from cyclework.studies.inventories.data.samples import log_levels
from cyclework.studies.inventories.estimate.problems import sign_of_nu
from cyclework.studies.inventories.estimate.trend_free import growth_rival_scores
from cyclework.studies.inventories.exhibits.labels import SIGNS
from cyclework.studies.inventories.settings import MAIN_CASE, SampleSettings


def trend_free_exhibits(
    holdouts: dict[str, Holdout],
    forecasts: dict[str, pd.DataFrame],
    series: pd.DataFrame,
    sample: SampleSettings,
) -> dict[str, object]:
    """Workflow step."""
    logs = log_levels(blanked(series, sample.left_out))
    rows, statistics = [], dict[str, float]()
    for case, holdout in holdouts.items():
        cycles, main = holdout.problem.sample, case == MAIN_CASE
        rival = growth_rival_scores(
            logs.loc[cycles.index, list(cycles)], pd.Period(holdout.trained_to)
        )
        for later, scores in forecasts[case].groupby("later"):
            gaps = scores["model"] - rival[scores.index]
            found = {
                "gap_growth_ar2": gaps.mean(),
                "se_growth_ar2": gaps.sem(),
                "trend_error": 100 * cycles.loc[scores.index].abs().max(axis=None),
            }
            label = SIGNS[sign_of_nu(holdout.problem)] + " (main)" * main
            rows.append({"case": label, "span": f"{gaps.index[0]}-{gaps.index[-1]}", **found})
            prefix = f"inventories{'' if main else f'.{case}'}.forecast{'.later' if later else ''}"
            statistics |= pd.Series(found).dropna().add_prefix(f"{prefix}.").to_dict()
    data = pd.DataFrame(rows)
    columns = ["Case", "Tested on", "Less an AR(2) in growth", "s.e.", "Farthest from trend, %"]
    note = (
        "The model's one-step log score per quarter, for all its series jointly, less that of an "
        "AR(2) for each series' growth. That rival is fitted to the same training quarters and "
        "needs no trend. The last column is the largest gap between any series and its trend, "
        "carried on from the training quarters."
    )
    title = "Forecasts against a rival with no trend: input and output inventories"
    table = Table(
        title, data, note, {columns[2]: 2, "s.e.": 2, columns[4]: 0}, data.set_axis(columns, axis=1)
    )
    return {"table": table, "statistics": statistics}

"""US output, final sales and stocks, before and after the break: in all, and by model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.bayes.aggregates import SERIES, Aggregates
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_facts import SHORTEST
from cyclework.measure.spans import between, sample_span
from cyclework.studies.comparison.settings import Settings


def us_samples(nipa: Accounts, stocks: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """Logs of real GDP, final sales and all private inventories per person: `pre` and `post`."""
    levels = (nipa.real("1.2.5", "A191RC"), nipa.real("1.2.5", "A190RC"), stocks["total_real"])
    span = sample_span(
        "comparison", settings.first_quarter, settings.last_quarter, *stocks.index[[0, -1]]
    )
    people = between(nipa.series("7.1", "B230RC"), *span)
    logs = pd.DataFrame(
        {name: np.log(between(x, *span) / people) for name, x in zip(SERIES, levels, strict=True)}
    )
    # The facts rest on turning points and filters, which cannot pass over a gap.
    logs = logs[logs.index.astype(str).isin(settings.left_out).cumsum() == 0]
    later = logs.index >= pd.Period(settings.break_period)
    if min(later.sum(), (~later).sum()) < SHORTEST:
        raise DataError(
            f"The comparison needs {SHORTEST} quarters on each side of {settings.break_period}, "
            f"but its sample is {logs.index[0]} to {logs.index[-1]}. Move comparison.break_period "
            "or widen the sample."
        )
    return {"pre": logs[~later], "post": logs[later]}


def own_samples(
    name: str, model: Aggregates, national: Mapping[str, pd.DataFrame]
) -> Mapping[str, pd.DataFrame]:
    """The series that a model describes, on the national samples' quarters up to any gap."""
    if model.described is None:
        return national
    samples, logs = {}, model.described.sample
    for period, whole in national.items():
        part = logs[logs.index.isin(whole.index)]
        complete = part.notna().all(axis=1)
        samples[period] = part[complete & (complete.cummax() & ~complete).cumsum().eq(0)]
        if len(samples[period]) < SHORTEST:
            raise DataError(
                f"The {name} model's data have {len(samples[period])} unbroken quarters in "
                f"{whole.index[0]}-{whole.index[-1]}, and the comparison needs {SHORTEST}. Widen "
                "that study's sample, or move comparison.break_period."
            )
    return samples

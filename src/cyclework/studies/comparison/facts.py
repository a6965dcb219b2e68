"""The facts in US data and in each model's simulated histories, before and after the break."""

from collections.abc import Mapping, Sequence
from itertools import cycle, islice

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.aggregates import SERIES, Aggregates, Dynamics
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_facts import FACTS, SHORTEST, inventory_facts
from cyclework.measure.sample_span import sample_span
from cyclework.measure.spans import between
from cyclework.studies.comparison.settings import Settings

_QUANTILES = {"value": 0.5, "low": 0.05, "high": 0.95}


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
    later = logs.index >= pd.Period(settings.break_quarter)
    if min(later.sum(), (~later).sum()) < SHORTEST:
        raise DataError(
            f"The comparison needs {SHORTEST} quarters on each side of {settings.break_quarter}, "
            f"but its sample is {logs.index[0]} to {logs.index[-1]}. Move comparison.break_quarter "
            "or widen the sample."
        )
    return {"pre": logs[~later], "post": logs[later]}


def compare_facts(
    samples: Mapping[str, pd.DataFrame],
    models: Mapping[str, Aggregates],
    settings: Settings,
    seed: int,
) -> pd.DataFrame:
    """Columns: fact, period, source (`data` or a model), value, low, high, inside.

    A model's value is the median over its histories, with a 90% interval; `inside` says whether
    that holds the data's value.
    """
    parts = {}
    for index, (period, sample) in enumerate(samples.items()):
        logs = sample.to_numpy()
        data = pd.Series(inventory_facts(logs, settings.smoothing))
        parts[period, "data"] = data.to_frame("value")
        for name, model in models.items():
            rng = np.random.default_rng([seed, index])
            facts = _simulated_facts(getattr(model, period), logs, settings, rng)
            part = facts.quantile(list(_QUANTILES.values())).T.set_axis(list(_QUANTILES), axis=1)
            inside = data.between(part["low"], part["high"]).astype("boolean")
            parts[period, name] = part.assign(inside=inside.mask((data + part["value"]).isna()))
    table = pd.concat(parts, names=["period", "source", "fact"]).reset_index()
    table = table.sort_values("fact", key=lambda facts: facts.map(FACTS.index), kind="stable")
    return table[["fact", "period", "source", *_QUANTILES, "inside"]].reset_index(drop=True)


def _simulated_facts(
    draws: Sequence[Dynamics], like: np.ndarray, settings: Settings, rng: np.random.Generator
) -> pd.DataFrame:
    """A row per history. Each grows as US output did, since that decides how often output falls."""
    trend = np.linspace(like[0, 0], like[-1, 0], len(like))[:, None]
    # Evenly spread over the draws if there are more of them than histories.
    chosen = islice(cycle(draws[:: max(1, len(draws) // settings.histories)]), settings.histories)
    return pd.DataFrame(
        inventory_facts(trend + draw.history(len(like), rng), settings.smoothing) for draw in chosen
    )

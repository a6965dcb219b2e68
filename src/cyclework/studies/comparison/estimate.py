"""The facts in US data and in each model's simulated histories, before and after the break."""

from collections.abc import Mapping
from itertools import cycle, islice

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.measure.inventory_facts import FACTS, inventory_facts
from cyclework.studies.comparison.data import own_samples
from cyclework.studies.comparison.settings import Settings

_COLUMNS = ["fact", "period", "source", "value", "low", "high", "inside", "observed"]


def compare_facts(
    samples: Mapping[str, pd.DataFrame],
    models: Mapping[str, Aggregates],
    settings: Settings,
    seed: int,
) -> pd.DataFrame:
    """Columns: fact, period, source (`data` or a model), value, low, high, inside, observed.

    A model's value is the median over its histories, with a 90% interval. `observed` is the fact
    in the series that the model describes, and `inside` says whether the interval holds that.
    """
    parts = {}
    for index, (period, national) in enumerate(samples.items()):
        data = pd.Series(inventory_facts(national.to_numpy(), settings.smoothing))
        parts[period, "data"] = data.to_frame("value")
        for name, model in models.items():
            logs = own_samples(name, model, samples)[period].to_numpy()
            observed = pd.Series(inventory_facts(logs, settings.smoothing))
            rng = np.random.default_rng([seed, index])
            facts = _simulated_facts(model, period, logs, settings, rng)
            part = pd.concat(
                band_summary(x.dropna(), pd.Index([fact]), "value") for fact, x in facts.items()
            )
            inside = observed.between(part["low"], part["high"]).astype("boolean")
            undefined = (observed + part["value"]).isna()
            parts[period, name] = part.assign(inside=inside.mask(undefined), observed=observed)
    table = pd.concat(parts, names=["period", "source", "fact"]).reset_index()
    table = table.sort_values("fact", key=lambda facts: facts.map(FACTS.index), kind="stable")
    return table[_COLUMNS].reset_index(drop=True)


def explained(facts: pd.DataFrame) -> pd.Series:
    """By model and fact: whether the data lie inside the interval in every period.

    A fact that is undefined in any period is left out.
    """
    inside = facts.pivot(index=["source", "fact"], columns="period", values="inside")
    return inside.dropna().all(axis=1)


def _simulated_facts(
    model: Aggregates, period: str, like: np.ndarray, settings: Settings, rng: np.random.Generator
) -> pd.DataFrame:
    """A row per history. Each grows as actual output did, which decides how often output falls."""
    draws, rows = getattr(model, period), []
    trend = np.linspace(like[0, 0], like[-1, 0], len(like))[:, None]
    # Evenly spread over the draws if there are more of them than histories.
    for draw in islice(
        cycle(draws[:: max(1, len(draws) // settings.histories)]), settings.histories
    ):
        logs = trend + draw.history(len(like), rng)
        measured = model.stock_error.added_to(logs, rng) if model.stock_error else logs
        rows.append(inventory_facts(measured, settings.smoothing))
    return pd.DataFrame(rows)

"""The facts in US data and in each model's simulated histories, before and after the break."""

from collections.abc import Mapping, Sequence
from itertools import cycle, islice

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.aggregates import Aggregates, Dynamics
from cyclework.estimate.bayes.bands import band_summary
from cyclework.measure.inventory_facts import FACTS, inventory_facts
from cyclework.studies.comparison.settings import Settings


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
            part = pd.concat(
                band_summary(x.dropna(), pd.Index([fact]), "value") for fact, x in facts.items()
            )
            inside = data.between(part["low"], part["high"]).astype("boolean")
            parts[period, name] = part.assign(inside=inside.mask((data + part["value"]).isna()))
    table = pd.concat(parts, names=["period", "source", "fact"]).reset_index()
    table = table.sort_values("fact", key=lambda facts: facts.map(FACTS.index), kind="stable")
    return table[["fact", "period", "source", "value", "low", "high", "inside"]].reset_index(
        drop=True
    )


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

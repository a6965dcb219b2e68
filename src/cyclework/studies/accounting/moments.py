"""Business cycle moments of the wedges and of the output due to each (Tables II and III)."""

from collections.abc import Collection
from itertools import combinations

import numpy as np
import pandas as pd

from cyclework.measure.left_out import blanked, hp_cycle_around

# Each column holds corr(x_t, y_(t−k)) for its k.
SHIFTS = {"lead2": -2, "lead1": -1, "lag0": 0, "lag1": 1, "lag2": 2}


def cycle_moments(
    series: pd.DataFrame, output: pd.Series, smoothing: float, left_out: Collection[str] = ()
) -> pd.DataFrame:
    """Moments of logged and HP-filtered series: against output first, then against each other.

    Rows are pairs (x, y). `sd` is that of x relative to output's, in the rows where y is output.
    """
    logs = np.log(series.assign(output=output))
    cycles = blanked(logs.apply(hp_cycle_around, args=(smoothing, left_out)), left_out)
    pairs = [*((name, "output") for name in series), *combinations(series, 2)]
    rows = [
        {
            "sd": cycles[x].std() / cycles[y].std() if y == "output" else np.nan,
            **{name: cycles[x].corr(cycles[y].shift(k)) for name, k in SHIFTS.items()},
        }
        for x, y in pairs
    ]
    return pd.DataFrame(rows, pd.MultiIndex.from_tuples(pairs, names=["x", "y"]))


def moment_statistics(moments: pd.DataFrame) -> dict[str, float]:
    """The table's cells under keys such as `labor.sd` and `labor.output_lag1`."""
    return {
        f"{x}.sd" if column == "sd" else f"{x}.{y}_{column}": value
        for (x, y, column), value in moments.stack().dropna().items()
    }

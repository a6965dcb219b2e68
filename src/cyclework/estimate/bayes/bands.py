"""The one summary of a quantity's posterior draws."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


def band_summary(draws: ArrayLike, index: pd.Index, centre: str = "median") -> pd.DataFrame:
    """The median and 90% band over the first axis. The other axes, flattened, follow `index`.

    The columns are `centre`, which names the median's, `low` and `high`.
    """
    values = np.asarray(draws) if np.size(draws) else np.full((1, len(index)), np.nan)
    quantiles = np.quantile(values, [0.5, 0.05, 0.95], axis=0).reshape(3, -1)
    return pd.DataFrame(quantiles.T, index, [centre, "low", "high"])

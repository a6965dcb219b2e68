"""The two wedges that need no expectations, over the whole annual sample (Figures A1 and A2)."""

import numpy as np
import pandas as pd

from cyclework.measure.trends import without_growth
from cyclework.studies.accounting.depression.nonlinear import parameters
from cyclework.studies.accounting.economy import Economy
from cyclework.studies.accounting.model import labor_wedge, production


def century_wedges(sample: pd.DataFrame, economy: Economy) -> pd.DataFrame:
    """Detrended log A, and 1 − τ_l. Capital is the measured stock, not an accumulated one."""
    p, data = parameters(economy), economy.detrended(sample)
    y, l, k = data["output"], data["hours"], without_growth(sample["capital"], p.gz)
    c = y - data["investment"] - data["government"]
    return pd.DataFrame(
        {"log_efficiency": np.log(y / production(k, 1.0, l, p)), "labor": labor_wedge(y, c, l, p)}
    )

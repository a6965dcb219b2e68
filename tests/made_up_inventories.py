"""Series and parameters for the inventories study that come from no data."""

import numpy as np
import pandas as pd

from cyclework.settings import load_section
from cyclework.studies.inventories.settings import Settings

SETTINGS = load_section("inventories", Settings)
QUARTERS = pd.period_range("1959Q1", "2009Q4", freq="Q")
SIZES = {"Yg": 1, "Ys": 0.8, "C": 0.64, "I": 0.36, "Ig": 0.14, "Is": 0.22, "F": 0.3, "M": 1.4}

TRUTH = SETTINGS.calibrated.parameters | {f"sd_{k}": v for k, v in SETTINGS.calibrated.shocks}
TRUTH |= {"rho_target": 0.7, "sd_target": 4, "corr_Ag_As": 0.5}
TRUTH |= {f"{k}_{side}": x for k, x in TRUTH.items() if "sd_" in k for side in ("pre", "post")}
TRUTH |= {f"growth_rho_{shock}": 0.3 for shock in ("Ag", "As", "ebeta", "egamma")}
TRUTH |= {"error_F_growth": 0.005, "error_price_growth": 0.005}


def made_up_series():
    """A balanced growth path."""
    growth = np.exp(0.005 * np.arange(len(QUARTERS)))
    columns = {
        f"{name}_{kind}": size * growth
        for name, size in (SIZES | {"GDP": 1.8}).items()
        for kind in ("nominal", "real")
    }
    return pd.DataFrame(columns | {"price": 1 / growth, "population": growth**0.5}, QUARTERS)

"""How much of each series' cycle each wedge makes: Tables 5A-C of Brinca and others (2016)."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.measure.spans import When
from cyclework.studies.accounting.estimate.wedges import SHOWN, Accounting
from cyclework.studies.accounting.settings import WEDGES


def component_moments(
    accounts: Accounting, base: When, smoothing: float, left_out: Collection[str] = ()
) -> pd.DataFrame:
    """Each wedge's path alone against the data, over the whole sample, logged and HP-filtered.

    Rows are (variable, statistic): the `relative_sd` and the `correlation`. Columns are wedges.
    """
    paths, rows = accounts.paths(base), {}
    for variable in SHOWN:
        logs = np.log(pd.DataFrame({name: paths[name][variable] for name in ("data", *WEDGES)}))
        cycles = blanked(logs.apply(hp_cycle_around, args=(smoothing, left_out)), left_out)
        data = cycles.pop("data")
        rows[variable, "relative_sd"] = cycles.std() / data.std()
        rows[variable, "correlation"] = cycles.corrwith(data)
    return pd.DataFrame(rows).T.rename_axis(["variable", "statistic"])

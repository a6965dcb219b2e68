"""Table 1: the production elasticities, with a second reading of the instrument beside it."""

import pandas as pd

from cyclework.estimate.regression.sandwich import Covariance
from cyclework.studies.sectors.elasticities.layout import (
    Column,
    describe_panel,
    regression_table,
    source_note,
    table_statistics,
)
from cyclework.studies.sectors.elasticities.regressions import Specification

COLUMNS = {
    "ols": Specification(year_effects=False),
    "ols_year": Specification(year_effects=True),
    "iv": Specification(year_effects=False, reading="final_uses"),
    "iv_year": Specification(year_effects=True, reading="final_uses"),
    "iv_gfgd": Specification(year_effects=False, reading="gfgd"),
    "iv_gfgd_year": Specification(year_effects=True, reading="gfgd"),
}

_INSTRUMENTS = (
    "2SLS leaves out government. Its instruments (equations 14-16) are the growth of nominal "
    "defense spending times an industry's direct and indirect exposure to it. The paper's "
    "definition of exposure can be read in many ways, and the estimates depend on the reading. "
    "Columns 3-4 take direct exposure from the final uses F06C, F06S, F06E and F06N. That reading "
    "was chosen from 24 by its first-stage signs, as the only one to give the paper's, and the "
    "standard errors do not allow for the choice. Columns 5-6 take it from the purchases of the "
    "defense industry, GFGD. The paper's F is that of the regression."
)


def table1(panel: pd.DataFrame, covariance: Covariance) -> dict[str, object]:
    """The table, and each of its numbers as a statistic."""
    table = regression_table(
        "Elasticities of substitution among inputs (ε_M) and between inputs and value added (ε_Q)",
        {name: Column(panel, specification) for name, specification in COLUMNS.items()},
        covariance,
        f"After Atalay (2017), Table 1. {describe_panel(panel)} {_INSTRUMENTS}",
        source_note(panel),
    )
    return {"table": table, "statistics": table_statistics("table1", table)}

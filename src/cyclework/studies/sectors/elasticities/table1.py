"""Table 1: the production elasticities, with a second reading of the instrument beside it."""

from dataclasses import replace

import pandas as pd

from cyclework.estimate.iv import Covariance
from cyclework.studies.sectors.elasticities.layout import regression_table
from cyclework.studies.sectors.elasticities.panel import COST_SHARE
from cyclework.studies.sectors.elasticities.regressions import Specification, estimate, summarize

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
    """Workflow step: the table, and each of its numbers as a statistic."""
    columns = {name: summarize(estimate(panel, each, covariance)) for name, each in COLUMNS.items()}
    numbers = pd.DataFrame(columns).loc[list(columns["iv"])]
    title = (
        "Elasticities of substitution among inputs (ε_M) and between inputs and value added (ε_Q)"
    )
    note = f"After Atalay (2017), Table 1. {_describe(panel)} {_INSTRUMENTS}"
    table = regression_table(title, numbers, COLUMNS, covariance, note)
    return {
        "table": replace(table, note=f"{table.note} Source: {'; '.join(panel.attrs['sources'])}."),
        "statistics": {
            f"sectors.table1.{name}.{key}": value
            for name, column in columns.items()
            for key, value in column.items()
        },
    }


def _describe(panel: pd.DataFrame) -> str:
    years, buyers = panel.index.unique("year"), panel.index.unique("buyer")
    suppliers = len(panel) // (len(years) * len(buyers))
    text = (
        f"Equation 13 on annual changes, {years.min()}-{years.max()}, for {len(buyers)} buying "
        f"industries J and the {suppliers} largest suppliers I of each."
    )
    if dropped := panel[COST_SHARE].isna().sum():
        text += f" {dropped:,} changes are left out because nothing was bought in one of the years."
    return text

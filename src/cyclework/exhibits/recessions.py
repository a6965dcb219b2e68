"""The one table of a study's causes of recessions."""

from collections.abc import Mapping

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.measure.attribution import INITIAL, METHOD, TOTAL

LABELS = {INITIAL: "Conditions at the peak", TOTAL: "Total"}


def cause_table(parts: pd.DataFrame, labels: Mapping[str, str], title: str, note: str) -> Table:
    """`parts` has a row for each recession's label, and the columns that `attributed` gives.

    A study writes it as `recession_causes`, where the report finds it.
    """
    wide = parts.rename(columns={**labels, **LABELS}).astype(float)
    data = wide.rename_axis(index="recession", columns="cause").stack().rename("contribution")
    note = f"Change in output from peak to trough, 100 times that of its log. {METHOD} {note}"
    return Table(title, data.reset_index(), note, 1, wide.rename_axis("Recession"))

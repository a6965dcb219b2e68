"""The codebook, as a table and as a page of the manual. Run this module to write that page anew."""

import pandas as pd

from cyclework.datasets.schema import DATA_SETS
from cyclework.files import write_text
from cyclework.project import ROOT

PAGE = ROOT / "docs" / "codebook.md"


def codebook(sets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Workflow step: a row for each column of these sets, with the releases that they rest on."""
    rows = [
        {
            "dataset": name,
            "column": x,
            "label": column.label,
            "unit": table.attrs["units"][x],
            "source": column.source,
            "construction": column.construction,
            "first": table["date"][table[x].notna()].min(),
            "last": table["date"][table[x].notna()].max(),
            "releases": "; ".join(table.attrs["sources"]),
        }
        for name, table in sets.items()
        for x, column in DATA_SETS[name].columns.items()
    ]
    return pd.DataFrame(rows)


def manual_page() -> str:
    lines = [
        "# Codebook",
        "",
        "The columns of each [data set](datasets.md). `codebook.csv`, which is built with them,",
        "adds each column's first and last date, the releases used and the reference year of",
        "chained dollars. This page is written by `python -m cyclework.datasets.codebook`.",
    ]
    for name, each in DATA_SETS.items():
        key = " and ".join(f"`{column}`" for column in each.key)
        lines += ["", f"## {name}", "", f"{each.title}. One row for each {key}.", ""]
        lines += ["| column | label | unit | source | construction |", "|---|---|---|---|---|"]
        for x, column in each.columns.items():
            unit = column.unit.replace("{year} dollars", "dollars").format(year="reference year")
            lines.append(f"| `{x}` | {column.label} | {unit} | {' | '.join(column[2:4])} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    write_text(PAGE, manual_page())

"""What the industry accounts of a build hold."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.exhibits.terms import in_words


def coverage(
    use_tables: dict[str, pd.DataFrame],
    indexes: pd.DataFrame,
    capital_flows: pd.DataFrame,
    defense: pd.DataFrame,
    klems: pd.DataFrame,
    euklems: pd.DataFrame,
) -> Table:
    """Workflow step: the span, detail, units and source of each processed file."""
    rows = [
        _row(name, table, table["year"], table["column"][table["column_kind"] == "industry"])
        for name, table in use_tables.items()
    ]
    rows += [
        _row("industry_indexes", indexes, indexes["year"], indexes["name"]),
        _row("capital_flows", capital_flows, pd.Index([1997]), capital_flows.columns),
        _row("defense", defense, defense.dropna().index, defense.columns),
        _row("klems", klems, klems["year"], klems["account"] + klems["sector"]),
        _row("euklems", euklems, euklems["year"], euklems["code"]),
    ]
    columns = ["file", "first", "last", "industries or series", "units", "source"]
    data = pd.DataFrame(rows, columns=columns)
    files = [in_words(name, {"klems": "KLEMS", "euklems": "EU KLEMS"}) for name in data["file"]]
    return Table(
        "Industry accounts",
        data,
        "The indexes and EU KLEMS include aggregates, and some industries start after the first "
        f"year. The KLEMS file holds {klems['account'].nunique()} accounts.",
        display=data.assign(file=files).rename(columns=str.capitalize),
    )


def _row(name: str, table: pd.DataFrame, dates: pd.Index, series: pd.Index) -> tuple:
    credit = "; ".join(table.attrs["sources"])
    return name, str(dates.min()), str(dates.max()), series.nunique(), table.attrs["units"], credit

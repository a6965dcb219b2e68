"""What vintages that were stored by earlier versions need in order to open as today's do."""

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def without_proxy(record: dict[str, Any]) -> dict[str, Any]:
    """A record once held the address that was asked, which may be a private proxy's."""
    for file in record["source"]["files"] if record["request"] else ():
        address = record["request"].get("address") or file["address"]
        address = re.sub(r".*(?=/graph/fredgraph)", "https://fred.stlouisfed.org", address)
        file["address"] = re.sub(r".*(?=/fred/series/)", "https://api.stlouisfed.org", address)
    return record


def as_one_population(series: "list[pd.Series]") -> "list[pd.Series]":
    """The population of working age was once thousands of adults, and of those over 64."""
    return [1e3 * (series[0] - series[1])] if len(series) == 2 else series


def holds_quarterly_depreciation(series: "list[pd.Series]") -> bool:
    """Durables were once their stock and their depreciation, which then needs no building."""
    return [each.index.freqstr[0] for each in series] == ["Q", "Q"]

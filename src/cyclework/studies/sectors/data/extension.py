"""The years after the sample, and measured GDP to set beside the model's output."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cyclework.measure.accounts import Accounts
from cyclework.sources.concordances import read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.data.output import continued


def extension_data(
    economy: Economy, concordance: Path, indexes: pd.DataFrame | None, nipa: pd.DataFrame
) -> dict[str, object]:
    """Workflow step: the economy with the output of any later `indexes`, and annual real GDP."""
    if indexes is not None:
        output = continued(economy.output, indexes, read_concordance(concordance))
        if len(output) > len(economy.output):
            sources = (*economy.sources, *credits_of(indexes))
            economy = replace(economy, output=output, sources=sources)
    real = Accounts(nipa).series("1.1.3", "A191RA", "A")
    gdp = pd.DataFrame({"gdp": real.to_numpy()}, pd.Index(real.index.year, name="year"))
    gdp.attrs = {"units": real.attrs["unit"], "sources": list(credits_of(nipa))}
    return {"extended": economy, "gdp": gdp}

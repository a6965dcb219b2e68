"""Which of a study's sources are today's and which are pinned, in a vintage that has both."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.sources.receipts import Source


def sources_used(sources: list[Source]) -> Table:
    rows = [
        (source.name, "current" if source.is_live else "pinned", source.credit)
        for source in sorted(sources, key=lambda each: (each.is_live, each.name))
    ]
    table = pd.DataFrame(rows, columns=["source", "release", "credit"]).set_index("source")
    pinned = list(table.index[table["release"] == "pinned"])
    note = (
        f"Not all of these results rest on current data. Pinned, and so the same in every vintage: "
        f"{', '.join(pinned)}."
        if pinned
        else "No pinned file enters these results."
    )
    return Table("The sources behind these results", table, note)

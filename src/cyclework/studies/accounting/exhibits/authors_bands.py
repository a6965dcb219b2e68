"""Why the paper's bands are not ours: its replications beside our searches on the same samples."""

import pandas as pd

from cyclework.estimate.classical.bootstrap import percentile_band
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.parameters import ENTRIES
from cyclework.studies.accounting.exhibits.terms import case_name

_PAPER_COVERAGE = 0.9
_BETTER = 0.01  # in the objective


def band_checks(replications: pd.DataFrame) -> dict[str, object]:
    """Workflow step: the record of `searched_again`, and the scorecard's checks of the bands."""
    records = {}
    statistics: dict[str, float] = {}
    for case, rows in replications.groupby("case", sort=False):
        searched = rows.dropna(subset="gain")
        theirs = rows[list(ENTRIES)]
        ours = searched.filter(like="our_").rename(columns=lambda name: name.removeprefix("our_"))
        draws = {"at_their_ends": theirs}
        if rows["annual"].all():  # the quarterly samples are not all searched again
            limited = ours.mask(searched["at_limit"], theirs, axis=0)
            draws = {"on_their_samples": ours, "with_their_limits": limited}
        for check, values in draws.items():
            band = percentile_band(values[list(ENTRIES)].to_numpy(), _PAPER_COVERAGE)
            for end, entries in band._asdict().items():
                keys = (f"accounting.{case}.process.{name}_{end}_{check}" for name in ENTRIES)
                statistics |= dict(zip(keys, entries.tolist(), strict=True))
        better = searched["gain"] > _BETTER
        records[case] = {
            "searched_again": len(searched),
            "at_a_limit": int(searched["at_limit"].sum()),
            "ours_better": int(better.sum()),
            "ours_better_off_the_limits": int((better & ~searched["at_limit"]).sum()),
            "median_gain": searched["gain"].median(),
        }
    data = pd.DataFrame(records.values(), pd.Index(records, name="case"))
    note = (
        "The authors saved the simulated samples of their bootstrap and the estimate on each. We "
        "searched on the same samples from the same start, with their slip copied where "
        "utilization varies. Their annual programs keep P's entries between −0.999 and 1.1; the "
        "second column counts their searches that ended at such a limit. The gain is the fall in "
        f"the objective from their end to ours, which is better if that exceeds {_BETTER:g}."
    )
    display = data.rename(index=case_name, columns=lambda name: name.replace("_", " ").capitalize())
    table = Table(
        "The authors' bootstrap, searched again", data, note, 2, display.rename_axis("Case")
    )
    return {"table": table, "statistics": statistics}

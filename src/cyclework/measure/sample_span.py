"""A configured sample against the quarters that the data have."""

import pandas as pd

from cyclework.errors import DataError


def sample_span(
    setting: str, first: str, last: str | None, start: pd.Period, end: pd.Period
) -> tuple[pd.Period, pd.Period]:
    """`first` and `last`, which must lie from `start` to `end`. No `last` means `end`."""
    since = pd.Period(first).asfreq(start.freq, "start")
    until = pd.Period(last).asfreq(end.freq, "end") if last else end
    if not start <= since <= until <= end:
        raise DataError(
            f"The data run from {start} to {end}, and the sample from {since} to {until}. "
            f"Set the dates under `{setting}` within the data's span."
        )
    return since, until

"""A configured sample against the quarters that the data have."""

import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.dates import span_in


def sample_span(
    setting: str, first: str, last: str | None, start: pd.Period, end: pd.Period
) -> tuple[pd.Period, pd.Period]:
    """`first` and `last`, which must lie from `start` to `end`. No `last` means `end`."""
    since = span_in(first, start.freq)[0]
    until = span_in(last, end.freq)[1] if last else end
    if not start <= since <= until <= end:
        raise DataError(
            f"The data run from {start} to {end}, and the sample from {since} to {until}. "
            f"Set the dates under `{setting}` within the data's span."
        )
    return since, until

"""What the files say about the chosen series, and what the summary says about reading them."""

import re
from collections.abc import Iterator

from cyclework.own_data.data.files import Selection
from cyclework.own_data.data.frequencies import ADVERBS, frequency
from cyclework.userfiles.options import quoted
from cyclework.userfiles.time_series import Values, title

NOMINAL = re.compile(r"current (prices?|lcu|us\$)|nominal|^CP_M|\bCP N?SA\b", re.IGNORECASE)
REAL = re.compile(r"constant|chain|volume|\breal\b|^CLV|\bCVM\b", re.IGNORECASE)
_MOST_UNUSED = 8


def labelled(chosen: Selection, part: str, pattern: re.Pattern[str]) -> bool:
    """Titles and the names of files may speak of other series, so only labels and units count."""
    series = chosen.terms[part].series
    return any(map(pattern.search, (*series.names, *series.units)))


def on_reading(
    chosen: Selection, values: dict[str, Values], origins: dict[str, str]
) -> Iterator[str]:
    if chosen.country:
        yield f"The country is {chosen.country}."
    if chosen.recipe:
        yield f"The data were recognised as {chosen.recipe.title}. {chosen.remarks}"
    for part, words in origins.items():
        if words != f"'{part}'":
            yield f"{part.capitalize()} = {words}."
    read = ADVERBS[frequency(values["output"].numbers)]
    if aside := {each for series in values.values() for each in series.set_aside}:
        kinds = " and ".join({"Y": "years", "M": "months"}[each] for each in sorted(aside))
        yield f"The {kinds} that stand beside the {read} values were set aside."
    if flags := sorted({flag for series in values.values() for flag in series.flags}):
        yield f"Values with the publisher's flags ({', '.join(flags)}) are used as any others."
    if chosen.unused and not chosen.recipe:
        names = ", ".join(quoted(title(series)) for series in chosen.unused[:_MOST_UNUSED])
        many = len(chosen.unused) > _MOST_UNUSED
        yield f"Series not used: {f'{len(chosen.unused):,} others' if many else names}."

"""Whether a file's words say that amounts are in current prices, or real."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

Prices = Literal["current", "real"]

_WORDS: dict[Prices, re.Pattern[str]] = {
    "current": re.compile(
        r"current[ _](price|lcu|us\$|dollar)|nominal|^CP_M|\bCP ?N?SA\b|jeweiligen preis"
        r"|(prix|euros) courants|precios corrientes|(preços|valores) correntes|prezzi correnti"
        r"|(lopende|werkelijke) prijzen|l[öø][pb][ae]nde pris|käypiin|名目|명목",
        re.IGNORECASE,
    ),
    "real": re.compile(
        r"constant|cha[iî]n|volume|\breal\b|^CLV|\bCVM\b|preisbereinigt|verkettet|encade[an]"
        r"|concatenat|fast[ae] (\d+-)?pris|実質|실질",
        re.IGNORECASE,
    ),
}


@lru_cache(maxsize=65536)
def stated_prices(text: str) -> tuple[Prices, ...]:
    return tuple(kind for kind, words in _WORDS.items() if words.search(text))


def prices_in(labels: Sequence[str], strict: bool = False) -> dict[Prices, str]:
    """The prices, if stated, with the label that does it.

    Labels that speak of both mean current prices; if `strict`, they mean nothing.
    """
    said = {kind: each for each in reversed(labels) for kind in stated_prices(each)}
    if len(said) > 1:
        return {} if strict else {"current": said["current"]}
    return said

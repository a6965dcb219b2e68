"""Quarters and months as statistical offices write them, without a year. Texts are lower case."""

import re
from functools import lru_cache

# What a date states: its "year", "quarter", "month" and so on, each as digits.
Parts = dict[str, str]

GAP = r"[-\s:/._,]*"
QUARTER_WORD = (
    r"qtr|quarte?r?|quartal|vierteljahr|vj|trim|trimestre|kwartaal|kvartal|kwarta[lł]|kw|kv"
    r"|neljännes|vuosineljännes|čtvrtletí|negyedév|çeyrek|квартал|кв|분기|季度?|四半期"
)
# A date may be marked as provisional, revised or estimated, or have a footnote or leading dots.
FOOTNOTE = re.compile(
    r" ?([*†]+|[(\[](\w{1,2}|(pro|prel|rev|est)\w*\.?)[)\]]|( |(?<=\d{4}))\w[)/]"
    r"|(?<=[\d ])[pre]\)?|( ?\.){2,60})$"
)

_NUMERALS = ("i first 一", "ii second 二", "iii third 三", "iv fourth 四")
_NUMBERS = {word: str(n) for n, words in enumerate(_NUMERALS, 1) for word in words.split()}
_NUMBER = rf"[第제]?(?P<number>0?[1-4]|{'|'.join(_NUMBERS)})"
_MARK = rf"([qtk]|{QUARTER_WORD})"
_QUARTERS = [
    re.compile(form)
    for form in (
        rf"{_MARK}{GAP}{_NUMBER}\.?",
        rf"{_NUMBER}\.?(st|nd|rd|th|er|eme|ème|[eo°])?{GAP}{_MARK}\.?",
        r"(?P<number>[1-4])(st|nd|rd|th|\.?[o°])",
        r"(?P<number>[1-4])/4 ?(분기)?",
        r"(?P<number>i{1,3}|iv)\.?",
    )
]
_SPAN = re.compile(r"(\w+?)[.月]? ?(?:[-~〜]|to|bis) ?(\w+?)(?:\.|月期?)?")
_MONTH = re.compile(r"([^\W\d]+)\.?(?: quarter| qtr)?|m(\d\d)")
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)


@lru_cache(maxsize=1024)
def month_named(name: str) -> int | None:
    """From three letters or more, if they begin one month only."""
    months = {
        month
        for language in _MONTH_NAMES
        for month, whole in enumerate(language.split(), 1)
        if whole.startswith(name)
    }
    return months.pop() if len(months) == 1 and len(name) > 2 else None


@lru_cache(maxsize=8192)
def part_of_year(text: str) -> Parts | None:
    """A quarter, a month, or three months that are no quarter, which are "rolling"."""
    text = FOOTNOTE.sub("", text)
    for form in _QUARTERS:
        if found := form.fullmatch(text):
            return {"quarter": _NUMBERS.get(found["number"], found["number"])}
    if found := _MONTH.fullmatch(text):
        month = _month(found[1] or found[2])
        return {"month": str(month)} if month else None
    if found := _SPAN.fullmatch(text):
        first, last = map(_month, found.groups())
        if first and last and (last - first) % 12 == 2:
            if last % 3 == 0:
                return {"quarter": str(last // 3)}
            return None if text[0].isdigit() else {"rolling": str(last)}
    return None


def _month(word: str) -> int | None:
    return int(word) if re.fullmatch(r"0?[1-9]|1[0-2]", word) else month_named(word)

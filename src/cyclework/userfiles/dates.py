"""Cells as quarters or years. A column is read as a whole, since one cell seldom shows its form."""

import calendar
import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import pandas as pd

from cyclework.userfiles.calendar_words import FOOTNOTE, GAP, Parts, month_named, part_of_year
from cyclework.userfiles.numbers import unwrapped
from cyclework.userfiles.options import Unreadable, quoted

_YEAR = r"(?P<year>(1[5-9]|2[0-4])\d\d)"
_NAME = r"(?P<name>[a-zà-ÿ]{3,10})"
_DAY = r"(?P<day>\d\d?)(st|nd|rd|th)?"
_TIME = r"([t ,]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?)?"
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        rf"{_YEAR}([.,](?P<fraction>\d+))?",
        rf"{_YEAR}(jj00| ?[年년]| year| annual)",
        rf"{_YEAR}(?P<quarter>[1-4])",
        rf"{_YEAR}([-\s:/_]+|(?=\d\d))(?P<part>\d\d?)",
        rf"(?P<part>\d\d?)[-/.]{_YEAR}",
        rf"{_YEAR}{GAP}mm?(?P<month>\d\d?)",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_YEAR}[-/.年] ?(?P<month>\d\d?)[-/.月] ?(?P<day>\d\d?)[.日]?{_TIME}",
        rf"(?P<one>\d\d?)[-/.] ?(?P<other>\d\d?)[-/.] ?{_YEAR}{_TIME}",
        rf"({_DAY}{GAP})?{_NAME}{GAP}{_YEAR}{_TIME}",
        rf"{_NAME}{GAP}{_DAY}[-\s,/]+{_YEAR}{_TIME}",
        rf"{_YEAR}{GAP}{_NAME}({GAP}{_DAY})?",
    )
]
_BESIDE_YEAR = [
    re.compile(rf"{_YEAR} ?[年년*]?{GAP}(?P<rest>.+)"),
    re.compile(rf"(?P<rest>.+?)( de| del| of)?{GAP}{_YEAR}"),
]
_ALL_NUMBERS = re.compile(r"\d+([-/.]) ?\d+\1 ?\d+\.?")  # a day, though "1-3" alone is a quarter
_PLAIN = str.maketrans("–—−", "---", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")
_LONGEST = 60  # characters of a date
FORMS_REMEDY = "Write dates as 2008Q1, 2008 or 2008-01-01, with all four digits of the year."


class _Date(NamedTuple):
    kind: Literal["year", "quarter", "day"]
    year: int
    month: int = 1
    day: int = 1


class _Misfit(Exception):
    """The date at `text` rules out one reading of the column."""

    def __init__(self, text: str, cause: str, remedy: str = FORMS_REMEDY) -> None:
        self.text, self.cause, self.remedy = text, cause, remedy


def is_date(cell: Any) -> bool:
    return _parts(date_text(cell)) is not None


def stated_frequency(cell: Any) -> str | None:
    """Y, Q or M, for a date that is written as a year, a quarter or a month and nothing else."""
    parts = (_parts(whole_text(cell)) or {}).keys()
    forms = {"Y": (), "Q": ("quarter",), "M": ("rolling" if "rolling" in parts else "month",)}
    return next((each for each, form in forms.items() if parts == {"year", *form}), None)


def year_and_month(cell: Any) -> tuple[int | None, int | None]:
    """The year of a date that is a year, a quarter or a month; and its first month, if it says."""
    parts = _parts(whole_text(cell)) or {}
    if not parts or parts.keys() & {"day", "one", "fraction"}:
        return None, None
    month = 3 * int(parts["quarter"]) - 2 if "quarter" in parts else int(parts.get("month", 0))
    return int(parts["year"]), month or None


def read_dates(
    cells: Sequence[Any], order: str | None, locate: Callable[[int], str], monthly: bool = False
) -> pd.PeriodIndex:
    """The quarter or year of each cell. Calendar dates are years if all fall in one month.

    With `monthly`, they are months if most quarters have several.
    """
    texts = _without_serials([date_text(cell) for cell in cells])

    def found(text: str) -> str:
        return f"{locate(texts.index(text))} holds {quoted(cells[texts.index(text)])}"

    readings, misfits = [], []
    for each in [order] if order else ["dmy", "mdy"]:
        try:
            readings.append(_periods(_dates(list(dict.fromkeys(texts)), each), monthly))
        except _Misfit as misfit:
            misfits.append(misfit)
    if not readings:
        furthest = max(misfits, key=lambda misfit: texts.index(misfit.text))
        raise Unreadable(f"{found(furthest.text)}, {furthest.cause}", furthest.remedy)
    first, last = readings[0], readings[-1]
    if doubtful := [text for text in first if first[text] != last[text]]:
        text = doubtful[0]
        raise Unreadable(
            f"{found(text)}, which could be in {first[text]} or in {last[text]}",
            "Set the option `date_order` to dmy or mdy.",
        )
    return pd.PeriodIndex([first[text] for text in texts])


def read_period(text: str) -> pd.Period | None:
    """A date that stands alone, as a year or a quarter. None unless it is plainly one."""
    text = date_text(text)
    try:
        dates = {_dates([text], order)[text] for order in ("dmy", "mdy")}
    except _Misfit:
        return None
    if len(dates) > 1 or re.fullmatch(r"\d{4}[-\s/_][2-4]", text):
        return None
    date = dates.pop()
    annual = date.kind == "year" and text.isdigit()
    return pd.Period(year=date.year, month=date.month, day=1, freq="Y" if annual else "Q")


def date_text(cell: Any) -> str:
    if isinstance(cell, pd.Period):
        return str(cell).lower()
    if isinstance(cell, dt.date):
        return cell.isoformat().lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = unicodedata.normalize("NFKC", unwrapped(str(cell)).translate(_PLAIN))
    return " ".join(text.lower().split())


def whole_text(cell: Any) -> str:
    """A whole number that was saved as "2008.0" is "2008"."""
    text = date_text(cell)
    return text[:-2] if text.endswith((".0", ",0")) and text[:-2].isdigit() else text


def _without_serials(texts: list[str]) -> list[str]:
    """Excel's counts of days as dates, if all are the first of a month, as no accident makes them.

    The ends of months would not do: they are the firsts of a workbook that counts from 1904.
    """
    if len(set(texts)) < 3 or not all(re.fullmatch(r"[0-9]{1,5}", text) for text in texts):
        return texts
    days = [dt.date(1899, 12, 30) + dt.timedelta(int(text)) for text in texts]
    return list(map(str, days)) if all(day.day == 1 for day in days) else texts


@lru_cache(maxsize=8192)
def _parts(text: str) -> Parts | None:
    if not re.search(_YEAR, text):
        return None
    for form in _BESIDE_YEAR if not _ALL_NUMBERS.fullmatch(text) else ():
        if (match := form.fullmatch(text)) and (part := part_of_year(match["rest"])):
            return {"year": match["year"], **part}
    for form in _FORMS:
        if match := form.fullmatch(text):
            parts = {key: value for key, value in match.groupdict().items() if value}
            if "name" not in parts:
                return parts
            if month := month_named(parts.pop("name")):
                return parts | {"month": str(month)}
    plain = FOOTNOTE.sub("", text)
    return _parts(plain) if plain != text and len(text) < _LONGEST else None


def _dates(texts: list[str], order: str) -> dict[str, _Date]:
    parsed = {}
    for text in texts:
        if (parts := _parts(text)) is None:
            raise _not_a_date(text)
        if "rolling" in parts:
            raise _Misfit(text, "which is not a quarter of the calendar year")
        parsed[text] = parts
    fractions = {_fraction(parts) for parts in parsed.values()} - {None}
    # In 2008:1 or 2008-01 the second part counts quarters, unless it runs as months do.
    counts = {int(parts["part"]) for parts in parsed.values() if "part" in parts}
    counts_quarters = counts <= {1, 2, 3, 4} and len(counts) > 1 and counts != {1, 4}
    dates = {}
    for text, parts in parsed.items():
        year, fraction = int(parts["year"]), _fraction(parts)
        if fractions == {0} and fraction == 0:
            dates[text] = _Date("year", year)
        elif fraction is not None:
            dates[text] = _quarter(year, _quarter_of_fraction(text, fraction, fractions))
        elif "quarter" in parts:
            dates[text] = _quarter(year, int(parts["quarter"]))
        elif "part" in parts and (counts_quarters or (":" in text and max(counts) <= 4)):
            dates[text] = _quarter(year, int(parts["part"]))
        else:
            dates[text] = _day(text, parts, order)
    return dates


def _not_a_date(text: str) -> _Misfit:
    if not text:
        return _Misfit(text, "an empty cell where a date should be", f"Fill it. {FORMS_REMEDY}")
    if part_of_year(text):
        return _Misfit(
            text,
            "whose year is not plain",
            "Give the calendar year in that cell too, as in 2008Q1.",
        )
    remedy = f"{FORMS_REMEDY} Remove any heading, note or second table from among the dates."
    return _Misfit(text, "which is not a date", remedy)


def _fraction(parts: Parts) -> float | None:
    return (
        float("0." + parts.get("fraction", "0")) if parts.keys() <= {"year", "fraction"} else None
    )


def _quarter(year: int, quarter: int) -> _Date:
    return _Date("quarter", year, 3 * quarter - 2)


def _quarter_of_fraction(text: str, fraction: float, column: set[float | None]) -> int:
    """2008.0, 2008.125 and 2008.1 are each a first quarter, in a column of their like."""
    styles = [(0, 0.25, 0.5, 0.75), (0.125, 0.375, 0.625, 0.875), (0.1, 0.2, 0.3, 0.4)]
    styles.append((0.03, 0.06, 0.09, 0.12))  # each quarter's last month
    style = max(styles, key=lambda each: len(column.intersection(each)))
    if fraction not in style:
        raise _Misfit(text, "which is not a quarter as the other dates write one")
    return style.index(fraction) + 1


def _day(text: str, parts: Parts, order: str) -> _Date:
    year = int(parts["year"])
    month, day = int(parts.get("month", parts.get("part", 0))), int(parts.get("day", 1))
    if "one" in parts:
        day, month = int(parts["one"]), int(parts["other"])
        day, month = (day, month) if order == "dmy" else (month, day)
    if not (1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise _Misfit(text, "which is not a day of the calendar")
    if re.search(r"-3[01][t ](1[2-9]|2[0-3]):[03]0:00(\.0+)?(z|\+00:?00)$", text):
        raise _Misfit(text, "which may be the next month's first midnight in another time zone")
    return _Date("day", year, month, day)


def _periods(dates: dict[str, _Date], monthly: bool) -> dict[str, pd.Period]:
    kinds = {date.kind for date in dates.values()}
    annual = "quarter" not in kinds and len({d.month for d in dates.values()}) == 1
    months = {(date.year, date.month - 1) for date in dates.values()}
    quarters = {(year, month // 3) for year, month in months}
    monthly = monthly and kinds == {"day"} and len(months) > 2 * len(quarters)
    frequency = "Y" if annual else "M" if monthly else "Q"
    periods: dict[str, pd.Period] = {}
    seen: dict[pd.Period, _Date] = {}
    for text, date in dates.items():
        if date.kind == "year" and not annual:
            raise _Misfit(text, "a year among quarters", "Keep rows of one frequency only.")
        period = pd.Period(year=date.year, month=date.month, day=1, freq=frequency)
        if date.kind == "day" and seen.setdefault(period, date) != date:
            raise _Misfit(
                text,
                f"a second date in {period}",
                "The data must be quarterly or annual: sum or average monthly data first.",
            )
        periods[text] = period
    return periods


def first_break(periods: pd.PeriodIndex) -> pd.Period | None:
    """The first period that is missing or repeated, between the earliest and the latest."""
    absent = pd.period_range(periods.min(), periods.max()).difference(periods)
    return min([*absent, *periods[periods.duplicated()]], default=None)

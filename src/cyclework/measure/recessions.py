"""US recessions, as dated by the NBER's Business Cycle Dating Committee."""

from typing import NamedTuple

import pandas as pd


class Recession(NamedTuple):
    peak: pd.Period
    trough: pd.Period

    @property
    def label(self) -> str:
        return f"{self.peak}-{self.trough}"


RECESSIONS = tuple(
    Recession(pd.Period(peak, "Q"), pd.Period(trough, "Q"))
    for peak, trough in (
        ("1929Q3", "1933Q1"),
        ("1937Q2", "1938Q2"),
        ("1945Q1", "1945Q4"),
        ("1948Q4", "1949Q4"),
        ("1953Q2", "1954Q2"),
        ("1957Q3", "1958Q2"),
        ("1960Q2", "1961Q1"),
        ("1969Q4", "1970Q4"),
        ("1973Q4", "1975Q1"),
        ("1980Q1", "1980Q3"),
        ("1981Q3", "1982Q4"),
        ("1990Q3", "1991Q1"),
        ("2001Q1", "2001Q4"),
        ("2007Q4", "2009Q2"),
        ("2019Q4", "2020Q2"),
    )
)


def recessions_within(periods: pd.PeriodIndex) -> list[Recession]:
    """The recessions that a sample covers from peak to trough."""
    first, last = periods.min().start_time, periods.max().end_time
    return [
        each for each in RECESSIONS if first <= each.peak.start_time < each.trough.end_time <= last
    ]

"""The kinds of cause that the studies share. Each has one name and one colour in every exhibit."""

from typing import NamedTuple

from cyclework.style import COLORS


class Kind(NamedTuple):
    name: str  # in a cell
    words: str  # in a sentence or a legend
    color: str


KINDS = {
    "efficiency": Kind("Productivity", "productivity", COLORS[1]),
    "labor": Kind("Labor", "the labor wedge", COLORS[2]),
    "investment": Kind("Investment", "the investment wedge", COLORS[3]),
    "government": Kind("Government", "the government wedge", COLORS[4]),
    "industry": Kind("Single industries", "shocks to single industries", COLORS[5]),
    "common": Kind("Common shock", "a shock common to all industries", COLORS[6]),
    "other": Kind("Other shocks", "other shocks", "#555555"),
    "initial": Kind("Earlier shocks", "shocks before the peak", "#AAAAAA"),
}

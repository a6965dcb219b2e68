"""The parts of the two papers, and the conclusions that their authors draw from the figures."""

import re

from cyclework.exhibits.findings import Statistics, listed
from cyclework.exhibits.papers import Paper, Part
from cyclework.studies.accounting.settings import WEDGES

# For each estimated process, the paths that show its episode, and whose parameters they have.
_EPISODES = {
    "quarterly": ("quarterly.1982", "1982 at our estimate"),
    "quarterly_bgg": ("quarterly_bgg.1982", "1982 at our estimate"),
    "quarterly_4bgg": ("quarterly_4bgg.1982", "1982 at our estimate"),
    "annual": ("depression.own_estimate", "1933 at our estimate"),
    "annual_utilization": ("depression.utilization_own_estimate", "1933 at our estimate"),
    "annual_bgg": ("depression.bgg", "1933 at the authors' estimate"),
    "annual_4bgg": ("depression.4bgg", "1933 at the authors' estimate"),
}
_VARIABLES = ("output", "investment", "hours")


def _episode(key: str, ours: Statistics, _: Statistics) -> dict[str, bool]:
    paths, when = _EPISODES[key.removeprefix("variants.").partition(".")[0]]
    high = low = ""
    if key.endswith(("_low", "_high")) and f"{paths}.labor_low" in ours:
        high, low, when = "_high", "_low", f"{when} and throughout our bands"
    claimed = min(ours[f"{paths}.{wedge}{high}"] for wedge in ("efficiency", "labor"))
    others = min(ours[f"{paths}.{wedge}{low}"] for wedge in ("investment", "government"))
    claim = f"the efficiency or the labor wedge alone gives the largest fall in output, in {when}"
    return {claim: claimed < others}


def _highest_phi(s: Statistics, country: str, variable: str) -> str:
    """Of the three wedges that the paper prints."""
    return max(WEDGES[:3], key=lambda wedge: s[f"countries.{country}.phi.{variable}.{wedge}"])


def _leader(key: str, ours: Statistics, printed: Statistics) -> dict[str, bool]:
    country, _, variable = key.split(".")[1:4]
    theirs = _highest_phi(printed, country, variable)
    claim = f"the {theirs} wedge tracks {variable} best here"
    return {claim: _highest_phi(ours, country, variable) == theirs}


def _leaders(ours: Statistics, printed: Statistics) -> str:
    codes = {match[1] for key in printed if (match := re.match(r"countries\.([A-Z]{3})\.", key))}
    counts = []
    for variable in _VARIABLES:
        same = sum(
            _highest_phi(ours, x, variable) == _highest_phi(printed, x, variable) for x in codes
        )
        counts.append(f"for {variable} in {same}")
    return f"Of {len(codes)} countries, the leading wedge is as printed {listed(counts)}."


_PATHS = "CKM (1982 recession|Great Depression|Table II|Table III|Figure A.)"
_AUTHORS_US, _OECD = r"\.USA_authors\.", r"\.countries\.(?!USA_authors)"
PAPERS = (
    Paper(
        "Chari, Kehoe and McGrattan (2007)",
        main=(
            Part(
                "Decompositions and moments at the authors' parameters",
                _PATHS,
                plain="results at their parameters",
            ),
            Part(
                "Estimates (Table I)",
                r"CKM Table I( \(annual\))?",
                conclusion=_episode,
                plain="estimates",
            ),
        ),
        appendices=(
            Part("Estimates (Tables A1 to A5)", "CKM Table A.", conclusion=_episode),
            Part("The ends of their bands", "CKM Table A., bands", conclusion=_episode),
        ),
    ),
    Paper(
        "Brinca, Chari, Kehoe and McGrattan (2016)",
        topic="other countries' wedges",
        main=(
            Part(
                "The US, on the authors' sample",
                "BCKM .*",
                _AUTHORS_US,
                _leader,
                plain="US figures",
            ),
            Part(
                "Each wedge's φ by country, from OECD files without durables (Table 1)",
                "BCKM Table 1",
                _OECD,
                _leader,
                _leaders,
                "main figures by country",
            ),
            Part(
                "Changes and moments by country (Tables 2 and 5)",
                "BCKM Table [25].",
                _OECD,
                _leader,
            ),
        ),
    ),
)

"""Publishers' files whose series are known by their codes, so that a user need not name them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from cyclework.userfiles.series import RawSeries, matching

NONE = "none"  # in the option `columns`, for a part that is to be left out

CHAINED = "Spending is in chained volumes, which do not quite add up; current prices would."
FIXED_ONLY = "Investment is fixed investment alone, so inventories count with government."

_UNITED_STATES = ("USA", "US", "United States")


@dataclass(frozen=True)
class Recipe:
    """`series` gives a code or label for each part of the accounts, as the option `columns` does.

    `formulas` make parts from codes, and from `output`. A file is known by having all of these
    and the `marks`. `country` is the one that it describes, if it does not say. `extras` are used
    if any file has them, and `where` says which download has a part.
    """

    title: str
    series: Mapping[str, str]
    formulas: Mapping[str, str] = field(default_factory=dict)
    marks: tuple[str, ...] = ()
    country: tuple[str, ...] = ()
    caveats: Mapping[str, str] = field(default_factory=dict)
    has_durables: bool = False  # in its investment
    extras: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, str] = field(default_factory=dict)

    def remarks(self, columns: Mapping[str, str]) -> str:
        """Its caveats, each of which is about a part, and the parts that the user chose instead."""
        kept = [text for part, text in self.caveats.items() if part not in columns]
        own = [
            f"For {part.replace('_', ' ')} we use {'no series' if term == NONE else repr(term)}."
            for part, term in columns.items()
            if part not in ("date", "country")
        ]
        return " ".join([*kept, *own])


ONS_CODES = ("YBHA", "ABMI", "NPQS", "NPQT", "ABJQ", "ABJR", "EBAQ", "YBUS")
ONS_DOWNLOADS = {
    "output": "The ONS's quarterly national accounts (QNA) have it as YBHA and ABMI.",
    "investment": "The ONS's quarterly national accounts (QNA) have it as NPQS, CAEX and NPJQ.",
    "consumption": "The ONS's quarterly national accounts (QNA) have it as ABJQ and HAYE.",
    "population": "The ONS's quarterly national accounts (QNA) have it as EBAQ.",
    "hours": "The ONS's labour market statistics (LMS) have it as YBUS.",
}


def _ons(series: dict[str, str], formulas: dict[str, str], **caveats: str) -> Recipe:
    return Recipe(
        "the ONS's national accounts",
        series,
        formulas,
        country=("GBR", "UK", "United Kingdom"),
        caveats=caveats,
        extras={"hours": "YBUS", "population": "EBAQ"},
        where=ONS_DOWNLOADS,
    )


ACCOUNTS = (
    Recipe(
        "the Penn World Table",
        {"output": "rgdpna", "employment": "emp", "hours_per_worker": "avh"},
        {"investment": "csh_i * output", "consumption": "csh_c * output"},
        caveats={"investment": "The shares of spending are at current purchasing power parities."},
    ),
    Recipe(  # as in Brinca, Chari, Kehoe and McGrattan (2016); not all exports carry the codes
        "the OECD Economic Outlook",
        {
            "output": "Gross domestic product, value, market prices",
            "investment": "Gross capital formation, current prices",
            "government": (
                "Government final consumption expenditure, value, GDP expenditure approach"
            ),
            "exports": "Exports of goods and services, value, National Accounts basis",
            "imports": "Imports of goods and services, value, National Accounts basis",
            "deflator": "Gross domestic product, deflator, market prices",
            "employment": "Total employment",
            "hours_per_worker": "Hours worked per employee, total economy",
        },
    ),
    Recipe(  # Chained dollars do not add up, so spending goes back to current prices first.
        "FRED-QD",
        {"output": "GDPC1", "hours": "HOABS"},
        {
            "investment": "(GPDIC1 * GPDICTPI + PCDGx * DDURRG3Q086SBEA) / GDPCTPI",
            "consumption": "(PCECC96 * PCECTPI - PCDGx * DDURRG3Q086SBEA) / GDPCTPI",
        },
        country=_UNITED_STATES,
        caveats={
            "investment": "Investment is private, and includes consumer durables.",
            "hours": "Hours are the business sector's.",
        },
        has_durables=True,
    ),
    # The whole of the ONS's accounts, and then what a user may have picked from them.
    _ons(
        {"output": "YBHA"},
        {
            "investment": "NPQS + CAEX + NPJQ",
            "consumption": "ABJQ + HAYE",
            "deflator": "YBHA / ABMI",  # the published one, YBGB, has too few digits in early years
        },
    ),
    _ons(
        {"output": "YBHA", "investment": "NPQS", "consumption": "ABJQ"},
        {"deflator": "YBHA / ABMI"},
        investment=FIXED_ONLY,
    ),
    _ons(
        {"output": "ABMI", "investment": "NPQT", "consumption": "ABJR"},
        {},
        output=CHAINED,
        investment=FIXED_ONLY,
    ),
)

# Series that complete the accounts, and may come in a file of their own.
COMPANIONS = (
    Recipe("FRED", {"population": "CNP16OV"}, country=_UNITED_STATES),
    Recipe("the Penn World Table", {"population": "pop"}, marks=("rgdpna",)),
    Recipe("the OECD", {"working_age_share": "WKGPOP@PC_POP"}),
    Recipe("the OECD", {"sales_tax_percent": "TAXGOODSERV@PC_GDP"}),
)


def codes_in(formula: str) -> list[str]:
    """A code that is no plain word stands in backticks."""
    names = (name.strip("`") for name in re.findall(r"`.+?`|[A-Za-z]\w*", formula))
    return [name for name in dict.fromkeys(names) if name != "output"]


def follows(series: list[RawSeries], recipe: Recipe) -> bool:
    codes = [code for formula in recipe.formulas.values() for code in codes_in(formula)]
    return all(matching(series, term) for term in (*recipe.marks, *recipe.series.values(), *codes))

"""What the 2016 paper prints for a country's Great Recession, and how our accounts differ."""

from dataclasses import dataclass
from functools import cache

import pandas as pd

from cyclework.own_data.estimation import Run
from cyclework.own_data.user_data import UserData
from cyclework.project import PACKAGE
from cyclework.studies.accounting.countries.exhibits import printed_phi
from cyclework.studies.accounting.estimate.methods import METHODS
from cyclework.studies.accounting.exhibits.terms import case_name
from cyclework.studies.accounting.verdict import leader, verdict

PAPER = METHODS["bckm2016"].paper
EPISODE = pd.Period("2008Q1"), pd.Period("2011Q3")

_TABLE = PACKAGE / "studies/accounting/countries/published/table1.csv"
_LEEWAY = 2  # years before the paper's episode, and from its start, in which ours may start
_OECD = "the OECD Economic Outlook"
_PRICES_AND_PEOPLE = {"the Penn World Table": ("shares at purchasing power parities", "all ages")}


@dataclass(frozen=True)
class Published:
    """`phi` is output's. `differences` gives ours and then the paper's, for each that differs."""

    phi: pd.Series
    differences: dict[str, tuple[str, str]]

    @property
    def verdict(self) -> str:
        """By the printed φ alone."""
        return verdict(self.phi, {}, {}).label

    def __str__(self) -> str:
        best = leader(self.phi)
        return (
            f"Table 1 of {PAPER} has the {best} wedge first from {EPISODE[0]} to {EPISODE[1]}, "
            f"with φ = {self.phi[best]:.2f}. By its φ alone, the verdict is: {self.verdict}."
        )

    @property
    def in_words(self) -> str:
        return " ".join(
            f"{what}: {ours} (published: {theirs})."
            for what, (ours, theirs) in self.differences.items()
        )


def published(data: UserData, run: Run) -> Published | None:
    """None unless the paper has this country, and the episode is its Great Recession."""
    first, last = run.parts.periods[[0, -1]]
    start = EPISODE[0].year
    if not (data.country and start - _LEEWAY <= first.year < start + _LEEWAY and last.year > start):
        return None
    for code, phi in _printed().iterrows():
        if data.country.is_called(str(code), case_name(str(code))):
            return Published(phi, _differences(data, run))
    return None


@cache
def _printed() -> pd.DataFrame:
    table = printed_phi(pd.read_csv(_TABLE))
    return table[table.index.str.fullmatch("[A-Z]{3}")]


def _differences(data: UserData, run: Run) -> dict[str, tuple[str, str]]:
    periods, source = run.sample.index, data.recipe.title if data.recipe else "your own series"
    quarterly, given = run.fit.economy.periods_a_year == 4, data.parts
    method, as_given = run.choices.method, "not adjusted"
    prices, people = _PRICES_AND_PEOPLE.get(source, ("as given", "as given"))
    has_durables = "durables" in given or bool(data.recipe and data.recipe.has_durables)
    # Each has whether it is as in the paper, then ours, then the paper's.
    aspects: dict[str, tuple[bool, str, str]] = {
        "Source": (source == _OECD, source, _OECD),
        "Frequency": (quarterly, "annual", "quarterly"),
        "Prices": ("deflator" in given, prices, "all spending over the GDP deflator"),
        "Population": ("working_age_share" in given, people, "aged 15-64"),
        "Sales taxes": (bool(given & {"sales_taxes", "sales_tax_percent"}), as_given, "taken out"),
        "Consumer durables": (has_durables, as_given, "counted as capital"),
        "Method": (method == "bckm2016", case_name(method), case_name("bckm2016")),
        "Own settings": (not run.choices.overrides, ", ".join(run.choices.overrides), "none"),
    }
    spans = {
        "Episode": (f"{run.episode.first} to {run.episode.last}", "{} to {}".format(*EPISODE)),
        "Sample": (f"{periods[0]} to {periods[-1]}", "1980Q1 to 2014Q4"),
    }
    differing = {what: (ours, theirs) for what, (same, ours, theirs) in aspects.items() if not same}
    return differing | {what: pair for what, pair in spans.items() if pair[0] != pair[1]}

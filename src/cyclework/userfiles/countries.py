"""The countries that files describe, however each spells them, and the one that a user means."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cyclework.errors import ConfigError
from cyclework.userfiles.series import RawSeries, is_remark, key

SAME = "="  # joins the spellings of one country, as in ES=ESP

_MOST_NAMED = 60  # in a message
_PLACE = re.compile(r"(region|area|state|staat|gebiet|territor[a-z]+)(_code|_name)?")

# Eurostat's countries, which its downloads give by code or by name, and names that have changed.
_SPELLINGS = """
    Albania AL ALB; Austria AT AUT; Belgium BE BEL; Bosnia_and_Herzegovina BA BIH; Bulgaria BG BGR;
    Croatia HR HRV; Cyprus CY CYP; Czechia CZ CZE Czech_Republic; Denmark DK DNK; Estonia EE EST;
    Finland FI FIN; France FR FRA; Greece EL GR GRC; Hungary HU HUN; Iceland IS ISL; Ireland IE IRL;
    Germany DE DEU Germany_(until_1990_former_territory_of_the_FRG); Italy IT ITA; Latvia LV LVA;
    Kosovo XK XKX; Liechtenstein LI LIE; Lithuania LT LTU; Luxembourg LU LUX; Malta MT MLT;
    Montenegro ME MNE; Netherlands NL NLD; North_Macedonia MK MKD; Norway NO NOR; Poland PL POL;
    Portugal PT PRT; Romania RO ROU; Serbia RS SRB; Slovakia SK SVK Slovak_Republic; Spain ES ESP;
    Slovenia SI SVN; Sweden SE SWE; Switzerland CH CHE; Türkiye TR TUR Turkey; Ukraine UA UKR;
    United_Kingdom UK GB GBR Britain; United_States US USA; Russia RUS Russian_Federation;
    South_Korea KOR Korea Republic_of_Korea; Vietnam VNM Viet_Nam
"""
_USUAL = {
    key(spelling): entry.split()[0].replace("_", " ")
    for entry in _SPELLINGS.split(";")
    for spelling in entry.split()
}


def usual_name(spelling: str) -> str:
    return _USUAL.get(key(spelling), spelling)


def are_countries(header: object, labels: Iterable[object]) -> bool:
    """Whether these are several places, by the header or by their names."""
    keys = set(map(key, labels)) - {""}
    known = {_USUAL[each] for each in keys if each in _USUAL and len(each) > 2}
    return len(keys if _PLACE.fullmatch(key(header)) else known) > 1 and not is_remark(header)


def _same(spelling: str) -> str:
    return key(usual_name(spelling))


@dataclass(frozen=True)
class Country:
    """All the ways in which the files spell one country."""

    spellings: tuple[str, ...]

    @property
    def code(self) -> str:
        """The last of the longest: a sheet's name comes first, and may be only its owner's."""
        return max(reversed(self._codes), key=len, default=self.spellings[0])

    @property
    def name(self) -> str:
        return next((each for each in self.spellings if each not in self._codes), self.code)

    def is_called(self, *names: str) -> bool:
        return not set(map(_same, self.spellings)).isdisjoint(map(_same, names))

    def __str__(self) -> str:
        return self.code if self.name == self.code else f"{self.name} ({self.code})"

    @property
    def _codes(self) -> list[str]:
        return [each for each in self.spellings if re.fullmatch(r"[A-Z][A-Z0-9_]{1,9}", each)]


def countries_of(series: Iterable[RawSeries], also: tuple[str, ...] = ()) -> list[Country]:
    """Files mean the same country where they share a code or a name for it.

    `also` spells a country that the data describe without naming it.
    """
    groups: list[list[str]] = []
    homes: dict[str, list[str]] = {}
    for spellings in filter(None, dict.fromkeys([*(each.country for each in series), also])):
        known = [homes[each] for each in map(_same, spellings) if each in homes]
        if not known:
            groups.append([])
        home = known[0] if known else groups[-1]
        for other in known:
            if other is not home:
                home += other
                other.clear()
        home += spellings
        homes.update(dict.fromkeys(map(_same, home), home))
    return [Country(tuple(dict.fromkeys(group))) for group in groups if group]


def named_country(countries: Sequence[Country], name: str) -> Country:
    if not countries:
        raise ConfigError(
            "The data name no countries. Leave out the option `country`, or give the header of "
            "their column in the option `columns`, as in country=REGION."
        )
    spellings: list[str] = []
    for part in name.split(SAME):
        words = f"_{key(part)}_"
        found = (
            [each for each in countries if each.is_called(part)]
            or [each for each in countries if key(each.name.partition(" (")[0]) == key(part)]
            or [each for each in countries if words in re.sub(r"\W", "_", f"_{key(each.name)}_")]
        )
        if len(found) != 1:
            near = [each for each in countries if key(part) in key(str(each))]
            hint = f" Did you mean {' or '.join(map(str, near))}?" if 0 < len(near) < 4 else ""
            raise ConfigError(
                f"The data have no country '{part}'.{hint} Set the option `country` to one of "
                f"{country_list(countries)}."
            )
        spellings += found[0].spellings
    return Country(tuple(dict.fromkeys(spellings)))


def country_list(countries: Sequence[Country]) -> str:
    names = [str(each) if len(countries) <= _MOST_NAMED else each.code for each in countries]
    return ("; " if any("," in name for name in names) else ", ").join(names)

"""Which series of a user's files stands for each part of the accounts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Self, TypeAlias

import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.own_data import eurostat
from cyclework.own_data.recipes import (
    ACCOUNTS,
    COMPANIONS,
    NONE,
    ONS_CODES,
    ONS_DOWNLOADS,
    Recipe,
    codes_in,
    follows,
)
from cyclework.userfiles.countries import SAME, Country, countries_of, country_list, named_country
from cyclework.userfiles.options import FileOptions, quoted
from cyclework.userfiles.series import RawSeries, matching, series_list, telling_term
from cyclework.userfiles.time_series import Source, find_series

Sources: TypeAlias = Source | Sequence[Source]

MAX_MEGABYTES = 50
GOODS = (
    *("output", "investment", "consumption", "government", "exports", "imports"),
    *("sales_taxes", "durables"),
)
LABOR = ("hours", "employment", "hours_per_worker")
PARTS = (*GOODS, "deflator", *LABOR, "population", "working_age_share", "sales_tax_percent")

# What a user's own choice of a part takes the place of, in a recipe.
_REPLACES = {
    "hours": LABOR,
    "government": ("consumption",),
    "consumption": ("government", "exports", "imports"),
}
_USUAL_LABELS = {
    "output": ("gross domestic product", "GDP constant"),
    "investment": ("capital formation",),
}


class Term(NamedTuple):
    """A code or label, and the series that it was found to name."""

    name: str
    series: RawSeries


@dataclass
class Selection:
    """`terms` has a series for each part, and for each code in the `formulas` of other parts."""

    country: Country | None
    terms: dict[str, Term] = field(default_factory=dict)
    formulas: dict[str, str] = field(default_factory=dict)
    recipe: Recipe | None = None
    remarks: str = ""  # on the recipe
    unused: list[RawSeries] = field(default_factory=list)

    def __contains__(self, part: str) -> bool:
        return part in self.terms or part in self.formulas


@dataclass(frozen=True)
class Files:
    """The series of some files or frames, which are read once for all countries."""

    series: list[RawSeries]
    unread: list[str]
    options: FileOptions
    paths: tuple[Path, ...]
    fiscal: pd.offsets.BaseOffset | None  # a frame's fiscal periods, which are read as they print

    @classmethod
    def of(cls, sources: Sources, options: FileOptions) -> Self:
        known = ("date", "country", *PARTS)
        if unknown := [name for name in options.columns if name not in known]:
            raise ConfigError(
                f"The option `columns` names {quoted(unknown[0])}, which is not read. Choose from "
                f"{', '.join(known)}."
            )
        several = isinstance(sources, Sequence) and not isinstance(sources, str)
        listed = list(sources) if several else [sources]  # type: ignore[arg-type]
        if not listed or not all(isinstance(e, str | pd.DataFrame | PathLike) for e in listed):
            raise ConfigError("The data must be a DataFrame or a file's path, or a list of those.")
        contents = find_series(listed, options, MAX_MEGABYTES)
        paths = tuple(Path(each).absolute() for each in listed if isinstance(each, str | PathLike))
        return cls(
            _without_spare_sheets(list(map(eurostat.coded, contents.series)), options),
            contents.unread,
            options,
            paths,
            _fiscal(listed),
        )

    @cached_property
    def countries(self) -> list[Country]:
        """Those that have accounts, or all if no country has."""
        everyone = self._everyone
        if self._recipe_country:
            return [each for each in everyone if each.is_called(*self._recipe_country)]
        held = {series.country for series in matching(self.series, *self._term("output"))}
        spellings = {spelling for country in held for spelling in country}
        return [each for each in everyone if spellings.intersection(each.spellings)] or everyone

    def select(self, country: Country | str | None, shared: bool = True) -> Selection:
        """With `shared`, series that name no country are taken to be this one's."""
        if isinstance(country, str):
            country = named_country(
                self.countries if self._recipe_country else self._everyone, country
            )
        elif country is None and len(self.countries) > 1:
            choice = f"the option `country` to all, or to one of {country_list(self.countries)}."
            if sheets := _sheets_as_countries(self.series):
                raise ConfigError(
                    f"The sheets {sheets} hold the same series. Set the option `sheet` to the one "
                    f"to read. If they are countries, set {choice}"
                )
            raise ConfigError(f"The data hold {len(self.countries)} countries. Set {choice}")
        elif country is None and self.countries:
            country = self.countries[0]
        spellings = set(country.spellings if country else ())
        shared = shared or bool(self._recipe_country)
        own = [
            series
            for series in self.series
            if spellings.intersection(series.country) or (shared and not series.country)
        ]
        by_country = self._accounts is eurostat.EUROSTAT
        chosen = Selection(country, recipe=eurostat.fitted(own) if by_country else self._accounts)
        chosen.remarks = chosen.recipe.remarks(self.options.columns) if chosen.recipe else ""
        for part in PARTS:
            self._choose(part, chosen, own)
        self._require_accounts(chosen, own)
        used = {id(term.series) for term in chosen.terms.values()}
        chosen.unused = [series for series in own if id(series) not in used]
        return chosen

    @cached_property
    def _everyone(self) -> list[Country]:
        return countries_of(self.series, self._recipe_country)

    @property
    def _recipe_country(self) -> tuple[str, ...]:
        return self._accounts.country if self._accounts else ()

    @cached_property
    def _accounts(self) -> Recipe | None:
        """The recipe of the first file that has one, or of all the files together.

        There is none if the user names all that it would.
        """
        columns = self.options.columns
        if {"output", "investment"} <= columns.keys() or matching(self.series, "output", True):
            return None
        files = dict.fromkeys(series.file for series in self.series)
        each_file = ([series for series in self.series if series.file == file] for file in files)
        for held in (*each_file, self.series):
            if eurostat.among(held, "B1GQ"):
                return eurostat.EUROSTAT
            if recipe := next((each for each in ACCOUNTS if follows(held, each)), None):
                return recipe
        return None

    @cached_property
    def _companions(self) -> list[Recipe]:
        """A lone table of the user's own is taken at its word: it may be per person already."""
        lone = len({series.file for series in self.series}) == 1 and not self._accounts
        named = [each for each in COMPANIONS if not lone or each.marks]
        return [each for each in named if follows(self.series, each)]

    def _term(self, part: str) -> tuple[str, bool]:
        """What names a part, and whether only a series' own names count."""
        given = self._accounts.series if self._accounts else {}
        term = self.options.columns.get(part) or given.get(part)
        return (term, False) if term else (part, True)

    def _choose(self, part: str, chosen: Selection, own: list[RawSeries]) -> None:
        columns, recipe = self.options.columns, chosen.recipe
        if part in columns:
            if columns[part].casefold() != NONE:
                chosen.terms[part] = self._one(part, columns[part], chosen, own)
            return
        if named := matching(self.series, part, names_only=True):
            taken = [each for term in columns.values() for each in matching(named, term)]
            if not taken:
                chosen.terms[part] = self._one(part, part, chosen, own, names_only=True)
            return
        replaced = {each for name in columns for each in _REPLACES.get(name, ())}
        if recipe and part in recipe.formulas and part not in replaced:
            chosen.formulas[part] = recipe.formulas[part]
            for code in codes_in(recipe.formulas[part]):
                chosen.terms[code] = self._one(part, code, chosen, own)
            return
        if recipe and part not in replaced and matching(own, term := recipe.extras.get(part, "?")):
            chosen.terms[part] = self._one(part, term, chosen, own)
            return
        for each in (*([recipe] if recipe and part not in replaced else []), *self._companions):
            fits = not (each.country and chosen.country) or chosen.country.is_called(*each.country)
            if part in each.series and fits:
                chosen.terms[part] = self._one(part, each.series[part], chosen, own)
                return

    def _one(
        self,
        part: str,
        term: str,
        chosen: Selection,
        own: list[RawSeries],
        names_only: bool = False,
    ) -> Term:
        found = matching(own, term, names_only)
        if len(found) == 1:
            return Term(term, found[0])
        if found:
            raise DataError(
                f"{len(found)} series are called {quoted(term)}. "
                f"{_how_to_choose(part, term, found, part in chosen.formulas)} "
                f"They are:{series_list(found)}"
            )
        if elsewhere := matching(self.series, term, names_only):
            if sheets := _sheets_as_countries(elsewhere):
                raise DataError(
                    f"The data have {quoted(term)} only in the sheets {sheets}, which were taken "
                    f"for countries other than {chosen.country}. If they are not, set the option "
                    "`sheet` to the one to read."
                )
            others = countries_of(elsewhere)
            holder = f"{len(others)} others" if len(others) != 1 else str(others[0])
            raise DataError(
                f"The data have {quoted(term)} for {holder if others else 'no named country'}, "
                f"but not for {chosen.country}. Add it, or name another `{part}` in the option "
                f"`columns`. If the files spell the country in two ways, give both in the option "
                f"`country`, as in ES{SAME}ESP."
            )
        raise DataError(
            f"No series has the code or label {quoted(term)}. In the option `columns`, set "
            f"`{part}` to one of these:{series_list(own, term)}"
        )

    def _require_accounts(self, chosen: Selection, own: list[RawSeries]) -> None:
        missing = [part for part in ("output", "investment") if part not in chosen]
        if "hours" not in chosen and not all(part in chosen for part in LABOR[1:]):
            missing.append("hours")
        needed = [f"`{part}`" for part in missing]
        if "government" not in chosen and "consumption" not in chosen:
            missing.append("consumption")
            needed.append("`government` (its spending plus net exports) or `consumption`")
        where = chosen.recipe.where if chosen.recipe else {}
        if "deflator" in where and "deflator" not in (*self.options.columns, *chosen.terms):
            missing += ["deflator"] * ("output" in chosen)
        if chosen.recipe and missing and set(missing) <= where.keys():
            missing += ["population"] * ("population" not in chosen)
            raise DataError(
                f"The data are {chosen.recipe.title}, but lack some series for {chosen.country}. "
                "Give their downloads as further files, or name others in the option `columns`."
                + _downloads(missing, where)
            )
        if missing:
            like = _USUAL_LABELS.get(missing[0], missing[:1])
            raise DataError(
                f"The data need a series for {', '.join(needed)}. "
                f"{''.join(each + ' ' for each in self.unread)}Add a file, or name "
                f"one of these by its code or label in the option `columns`, as in "
                f"{missing[0]}=CODE:{series_list(own, *like)}"
                + _downloads(missing, _publishers_downloads(own))
            )


def _publishers_downloads(series: list[RawSeries]) -> Mapping[str, str]:
    """Where each part is to be had, if these are too few of a known publisher's series."""
    if eurostat.among(series):
        return eurostat.fitted(series).where
    return ONS_DOWNLOADS if any(matching(series, code) for code in ONS_CODES) else {}


def _downloads(parts: list[str], where: Mapping[str, str]) -> str:
    return "".join(f"\n  `{part}`: {where[part]}" for part in parts if part in where)


def _how_to_choose(part: str, term: str, found: list[RawSeries], in_formula: bool) -> str:
    """Only the ways that would work for these series."""
    sheets = [each.grid.sheet for each in found]
    ways = ["Keep only one"]
    if len({each.file for each in found}) == 1 and len(set(sheets)) == len(sheets):
        ways.append(f"set the option `sheet` to one such as {quoted(sheets[0])}")
    if not in_formula and (longer := telling_term(found, term)):
        ways.append(f"add what tells it apart in the option `columns`, as in '{part}={longer}'")
    if len(found) == 4:
        ways.append("write Q1 to Q4 if they are its quarters")
    return ", or ".join(ways) + "."


def _sheets_as_countries(series: list[RawSeries]) -> str:
    sheets = (each.grid.sheet for each in series if each.country == (each.grid.sheet,))
    return ", ".join(map(quoted, dict.fromkeys(sheets)))


def _fiscal(sources: Sequence[Source]) -> pd.offsets.BaseOffset | None:
    for frame in (each for each in sources if isinstance(each, pd.DataFrame)):
        for kind in (*frame.index.to_frame().dtypes, *frame.dtypes):
            if isinstance(kind, pd.PeriodDtype) and re.search(r"[QY]-(?!DEC)", kind.name):
                return kind.freq
    return None


def _without_spare_sheets(series: list[RawSeries], options: FileOptions) -> list[RawSeries]:
    """Where one sheet alone holds the accounts, a workbook's other sheets are its workings.

    They are looked at only for what the option `columns` names and that sheet lacks.
    """
    sheets: dict[tuple[str, str | None], list[RawSeries]] = {}
    for each in series:
        sheets.setdefault((each.file, each.grid.sheet), []).append(each)
    terms = [options.columns.get(part, part) for part in ("output", "investment", "hours")]
    whole = [at for at, held in sheets.items() if all(matching(held, term) for term in terms)]
    if len(whole) != 1:
        return series
    (file, _), main = whole[0], sheets[whole[0]]
    lacking = [term for term in options.columns.values() if not matching(main, term)]
    kept = {*main, *(each for term in lacking for each in matching(series, term))}
    return [each for each in series if each.file != file or each in kept]

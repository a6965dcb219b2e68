"""The accounts of one economy, built from the series that were chosen, and how that was done."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.spans import require_positive
from cyclework.measure.trends import spline_at
from cyclework.own_data.adjustments import ADJUSTMENTS, adjusted
from cyclework.own_data.recipes import Recipe
from cyclework.own_data.selection import GOODS, PARTS, Files, Selection
from cyclework.userfiles.countries import Country
from cyclework.userfiles.options import quoted
from cyclework.userfiles.prices import Prices, prices_in
from cyclework.userfiles.time_series import Values, read_values

ADVERBS = {"Y": "annual", "Q": "quarterly", "M": "monthly"}

_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_SMOOTH = ("population", "working_age_share", "sales_tax_percent")
# These have no unit in common with another part, so a mean serves as well as a sum.
_UNITLESS = (*_SMOOTH, "deflator", "hours", "employment", "hours_per_worker")

_MOST_UNUSED = 8

_BUILT = ("output", "investment", "hours", "government", "consumption", "population")
_LEAST_TRADE = 0.002  # of output; less is a slip of units


def frequency(series: pd.Series) -> str:
    return series.index.freqstr[0]


def at_frequency(part: str, series: pd.Series, wanted: str) -> tuple[pd.Series, str]:
    """The series, and in words what was done to it."""
    given = frequency(series)
    if given == wanted != "M":
        return series, ""
    if _A_YEAR[given] > _A_YEAR[wanted] and part in _UNITLESS:
        return _averaged(series, wanted, bridge=given == "M")
    if given == "Y" and part in _SMOOTH:
        return _interpolated(series), "annual, interpolated by a cubic spline through mid-years"
    if given == "M":
        raise DataError(
            f"The series `{part}` is monthly. The accounts must be quarterly or annual: sum or "
            "average monthly data first."
        )
    raise DataError(
        f"The series `{part}` is {ADVERBS[given]} and output is {ADVERBS[wanted]}. Give both at "
        "one frequency: only population is smooth enough to be interpolated."
    )


def _averaged(series: pd.Series, wanted: str, bridge: bool) -> tuple[pd.Series, str]:
    """Means over whole periods. With `bridge`, a lone missing value is its neighbours' mean."""
    given, done = frequency(series), f"{ADVERBS[frequency(series)]}, averaged"
    series = series.reindex(pd.period_range(series.index[0], series.index[-1]))
    between = (series.shift(1) + series.shift(-1)) / 2
    if bridge and len(lone := series.index[series.isna() & between.notna()]):
        series = series.fillna(between)
        more = f" and {len(lone) - 1} more" if len(lone) > 1 else ""
        done += f", with {lone[0]}{more} interpolated"
    periods = series.groupby(series.index.asfreq(wanted))
    return periods.mean().where(periods.count() == _A_YEAR[given] // _A_YEAR[wanted]), done


def _interpolated(annual: pd.Series) -> pd.Series:
    """Only the quarters of years that have a value get one."""
    known = annual.dropna()
    first, last = annual.index[0].asfreq("Q", "start"), annual.index[-1].asfreq("Q", "end")
    quarters = pd.period_range(first, last)
    if len(known) < 2:
        return pd.Series(np.nan, quarters)
    values = spline_at(known.set_axis(known.index.year), quarters)
    return values.where(quarters.year.isin(known.index.year))


def _prices(chosen: Selection, part: str) -> dict[Prices, str]:
    """By its own labels, or else by the headings over it, or else by its table's titles.

    Titles may speak of other series, so they do not count where a table has its own deflator.
    """
    series = chosen.terms[part].series
    deflator = chosen.terms.get("deflator")
    alone = not (deflator and deflator.series.grid is series.grid)
    said = (*series.titles, series.grid.sheet or "") if alone else ()
    return prices_in(series.names) or prices_in(series.units) or prices_in(said, strict=True)


def on_reading(
    chosen: Selection, values: dict[str, Values], origins: dict[str, str]
) -> Iterator[str]:
    if chosen.country:
        yield f"The country is {chosen.country}."
    if chosen.recipe:
        yield f"The data were recognised as {chosen.recipe.title}. {chosen.remarks}"
    for part, words in origins.items():
        if words != f"'{part}'":
            yield f"{part.capitalize()} = {words}."
    read = ADVERBS[frequency(values["output"].numbers)]
    if aside := {each for series in values.values() for each in series.set_aside}:
        kinds = " and ".join({"Y": "years", "M": "months"}[each] for each in sorted(aside))
        yield f"The {kinds} that stand beside the {read} values were set aside."
    if flags := sorted({flag for series in values.values() for flag in series.flags}):
        yield f"Values with the publisher's flags ({', '.join(flags)}) are used as any others."
    if chosen.unused and not chosen.recipe:
        names = ", ".join(quoted(series.tags[0]) for series in chosen.unused[:_MOST_UNUSED])
        many = len(chosen.unused) > _MOST_UNUSED
        yield f"Series not used: {f'{len(chosen.unused):,} others' if many else names}."


@dataclass(frozen=True)
class UserData:
    """`table` is in the user's units, and `origins` says what each of its columns is made of.

    `parts` are those that the files gave, and `flags` the publisher's, by series. `real` is true
    if prices are known to be constant. `nominal` has the parts that the files say are in current
    prices, if no deflator came with them.
    """

    table: pd.DataFrame
    country: Country | None
    files: tuple[str, ...]  # the names of those that were used
    inputs: tuple[Path, ...]  # all that were given
    fiscal: pd.offsets.BaseOffset | None
    origins: dict[str, str]
    real: bool
    nominal: tuple[str, ...]
    recipe: Recipe | None
    goods_from_recipe: bool  # the user chose none of them
    remarks: str
    parts: frozenset[str]
    from_employment: bool
    flags: dict[str, pd.Series]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    mismatch: str = ""  # a sign that the series do not belong together, once that is tested


@dataclass
class _Work:
    """The parts so far, and in words where each is from."""

    table: pd.DataFrame
    words: dict[str, str]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def take(self, part: str) -> tuple[pd.Series, str]:
        return self.table.pop(part), self.words.pop(part)

    def leave(self, part: str, reason: str) -> None:
        self.notes.append(f"{self.take(part)[1]} is not used, since {reason}.")


def build(
    files: Files,
    country: Country | str | None = None,
    hours_per_person: bool = False,
    shared: bool = True,
) -> UserData:
    chosen = files.select(country, shared)
    values = read_values({name: term.series for name, term in chosen.terms.items()}, files.options)
    used = tuple(dict.fromkeys(term.series.file for term in chosen.terms.values()))
    work = _aligned(chosen, values, name_files=len(used) > 1)
    from_employment = _total_hours(work, hours_per_person)
    _add_trade(work)
    nominal = _deflate(work, chosen)
    _working_age(work)
    adjustments = _adjust(work, chosen, files)
    origins = {part: work.words[part] for part in _BUILT if part in work.table}
    if "population" not in origins and (chosen.recipe or from_employment):
        where = chosen.recipe.where.get("population", "") if chosen.recipe else ""
        work.warnings.append(
            "The series are totals, but no file gives a population, so its growth is taken for "
            "technology's and for a trend in the labor wedge. "
            + f"Add a file with `population`. {where}".strip()
        )
    for file in dict.fromkeys(series.file for series in files.series if series.file not in used):
        work.warnings.append(f"Nothing was taken from {file}. Name its series in `columns`.")
    for file, series in {term.series.file: term.series for term in chosen.terms.values()}.items():
        if caution := series.grid.about_encoding([*series.country, *series.names]):
            work.warnings.append(f"The file {file} {caution}")
        elif series.grid.code_page:
            work.notes.append(f"The file {file} was read in the encoding {series.grid.code_page}.")
    notes = (*on_reading(chosen, values, origins), *work.notes, *files.unread)
    return UserData(
        table=work.table[list(origins)].rename_axis("date"),
        country=chosen.country,
        files=used,
        inputs=files.paths,
        fiscal=files.fiscal,
        origins=origins,
        real="deflator" in chosen or bool(chosen.recipe) or "real" in _prices(chosen, "output"),
        nominal=nominal,
        recipe=chosen.recipe,
        goods_from_recipe=bool(chosen.recipe)
        and not {*GOODS, "deflator"} & {*files.options.columns},
        remarks=" ".join(filter(None, [chosen.remarks, *adjustments])),
        parts=frozenset(part for part in PARTS if part in chosen),
        from_employment=from_employment,
        flags={name: each.flags for name, each in values.items() if len(each.flags)},
        notes=notes,
        warnings=tuple(work.warnings),
    )


def _aligned(chosen: Selection, values: dict[str, Values], name_files: bool) -> _Work:
    output, columns, words = values["output"].numbers, {}, {}
    for name, term in chosen.terms.items():
        series, done = at_frequency(name, values[name].numbers, frequency(output))
        columns[name] = series.reindex(output.index)
        elsewhere = name_files and term.series.file != chosen.terms["output"].series.file
        remarks = [each for each in (elsewhere and term.series.file, done) if each]
        words[name] = f"'{term.name}'" + (f" ({'; '.join(remarks)})" if remarks else "")
        if name in PARTS and series.isna().all():
            place = f" for {chosen.country}" if chosen.country else ""
            raise DataError(
                f"The series {quoted(term.name)} has no values{place}. Fill it, remove it, or name "
                f"another `{name}` in the option `columns`."
            )
    table = pd.DataFrame(columns)
    for part, formula in chosen.formulas.items():
        table[part] = table.eval(formula)
        words[part] = formula.translate(str.maketrans("*-`", "×−'"))
    return _Work(table, words)


def _total_hours(work: _Work, per_person: bool) -> bool:
    """Whether hours were made from employment. Beside it, `hours` may be a total or per worker."""
    table = work.table
    if "employment" in table and "hours" in table and "hours_per_worker" not in table:
        if per_person:
            work.leave("employment", "hours are per person")
        elif _move_with_employment(work):
            work.leave("employment", "hours move with it, and so are a total already")
        else:
            table["hours_per_worker"], work.words["hours_per_worker"] = work.take("hours")
    if "hours" in table:
        for part in table.columns.intersection(["employment", "hours_per_worker"]):
            work.leave(part, "there is a series `hours`")
        return False
    if per_person:
        raise DataError(
            "Employment times hours per worker is a total. Leave out the option `hours_per_person`."
        )
    (workers, one), (each, other) = work.take("employment"), work.take("hours_per_worker")
    table["hours"], work.words["hours"] = workers * each, f"{one} × {other} (hours per worker)"
    return True


def _move_with_employment(work: _Work) -> bool:
    """Dividing a total by employment calms it; dividing hours per worker does the opposite."""
    pair = work.table[["hours", "employment"]]
    logs = np.log(pair.where(pair > 0)).dropna()
    in_levels, in_changes = (
        bool((each["hours"] - each["employment"]).var() < each["hours"].var())
        for each in (logs, logs.diff())
    )
    if in_levels != in_changes:
        work.warnings.append(
            f"It is not plain whether `hours` is a total or per worker; it was taken to be "
            f"{'a total' if in_changes else 'per worker'}. Say which in the option `columns`: "
            "employment=none for a total, or name it as hours_per_worker."
        )
    return in_changes


def _add_trade(work: _Work) -> None:
    trade = [part for part in ("exports", "imports") if part in work.table]
    if len(trade) == 2 and "government" in work.table:
        (exports, sold), (imports, bought) = map(work.take, trade)
        for part, flow in zip(trade, (exports, imports), strict=True):
            if (share := (flow / work.table["output"]).max()) < _LEAST_TRADE:
                raise DataError(
                    f"The series `{part}` is at most {100 * share:.2g}% of output. Give it in the "
                    "unit of output, and with a positive sign."
                )
        work.table["government"] += exports - imports
        work.words["government"] += f" + {sold} − {bought}"
    elif "consumption" in work.table:
        for part in trade:
            work.leave(part, "net exports are part of what consumption and investment leave")
    elif trade:
        work.warnings.append(
            f"There is a series `{trade[0]}` but not its counterpart, so nothing was added to "
            "`government`, which must hold net exports already."
        )


def _deflate(work: _Work, chosen: Selection) -> tuple[str, ...]:
    """Gives the parts that are left in current prices, by their labels."""
    goods = [part for part in GOODS if part in chosen.terms]
    nominal = [part for part in goods if "current" in _prices(chosen, part)]
    real = [part for part in goods if "real" in _prices(chosen, part)]
    if "deflator" not in work.table:
        return tuple(nominal)
    if real:
        raise DataError(
            f"By the words {quoted(_prices(chosen, real[0])['real'])}, `{real[0]}` is real "
            "already, but all goods are divided by the deflator. Choose nominal series, or give "
            "deflator=none in the option `columns`."
        )
    prices, source = work.take("deflator")
    source = f"({source})" if "deflator" in chosen.formulas else source
    require_positive(prices, "Give a price level, not a rate of inflation.")
    output = work.table["output"] / work.table.get("population", 1)
    if (
        np.log(output.where(output > 0) / prices).diff().mean() < 0
        and not nominal
        and not chosen.recipe
    ):
        work.warnings.append(
            "Once divided by the deflator, output falls over the sample. If the series were real "
            "already, give deflator=none in the option `columns`."
        )
    for part in (each for each in GOODS if each in work.table):
        words = work.words[part]
        work.table[part] /= prices
        work.words[part] = f"({words}) / {source}" if " + " in words else f"{words} / {source}"
    return ()


def _adjust(work: _Work, chosen: Selection, files: Files) -> list[str]:
    recipe = None if "investment" in files.options.columns else chosen.recipe
    if "durables" in chosen and recipe and recipe.has_durables:
        work.leave("durables", f"investment from {recipe.title} holds them already")
    work.table, done = adjusted(work.table)
    for part in work.table.columns.intersection(ADJUSTMENTS).intersection(list(work.words)):
        work.notes.append(f"{part.replace('_', ' ').capitalize()} = {work.words[part]}.")
    work.notes += done
    return done


def _working_age(work: _Work) -> None:
    if "working_age_share" not in work.table:
        return
    if "population" not in work.table:
        raise DataError(
            "A share of working age needs the population that it is a share of. Add a file with "
            "it, such as the Penn World Table."
        )
    share, words = work.take("working_age_share")
    work.table["population"] *= share
    work.words["population"] += f" × {words}"

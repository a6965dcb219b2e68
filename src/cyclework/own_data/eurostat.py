"""Eurostat's national accounts: its codes, and the series of a download that belong together.

A download may hold one item in many units and adjustments, so the recipe is made for each country.
"""

import itertools
import re
from dataclasses import replace

from cyclework.own_data.recipes import CHAINED, FIXED_ONLY, Recipe
from cyclework.userfiles.countries import usual_name
from cyclework.userfiles.dates import stated_frequency
from cyclework.userfiles.series import AND, RawSeries, key

_BASES = range(2030, 2000, -5)
# A chained volume in euro is at one year's exchange rate, so it moves as that in national currency.
_CURRENCIES = {
    "NAC": ("million units of national currency", "national currency"),
    "EUR": ("million euro", "euro"),
}
_CURRENT = {f"CP_M{code}": f"Current prices, {words[0]}" for code, words in _CURRENCIES.items()}
_VOLUMES = {
    f"CLV{year % 100:02}_M{code}": f"Chain linked volumes ({year}), {words[0]}"
    for year in _BASES
    for code, words in _CURRENCIES.items()
}
_INDEXES = {f"CLV_I{y % 100:02}": f"Chain linked volumes, index {y}=100" for y in _BASES}
_DEFLATORS = {
    f"PD{year % 100:02}_{code}": f"Price index (implicit deflator), {year}=100, {words[1]}"
    for year in _BASES
    for code, words in _CURRENCIES.items()
}
_UNITS = {
    **_CURRENT,
    **_VOLUMES,
    **_INDEXES,
    **_DEFLATORS,
    "THS_HW": "Thousand hours worked",
    "THS_PER": "Thousand persons",
}
_ADJUSTMENTS = {
    "SCA": "Seasonally and calendar adjusted data",
    "SA": "Seasonally adjusted data, not calendar adjusted data",
    "CA": "Calendar adjusted data, not seasonally adjusted data",
    "NSA": "Unadjusted data (i.e. neither seasonally adjusted nor calendar adjusted data)",
}
_ITEMS = {
    "B1GQ": "Gross domestic product at market prices",
    "P5G": "Gross capital formation",
    "P51G": "Gross fixed capital formation",
    "P52_P53": "Changes in inventories and acquisitions less disposals of valuables",
    "P31_S14_S15": "Household and NPISH final consumption expenditure",
    "P31_S14": "Final consumption expenditure of households",
    "P3_S13": "Final consumption expenditure of general government",
    "P6": "Exports of goods and services",
    "P7": "Imports of goods and services",
    "EMP_DC": "Total employment domestic concept",
    "POP_NC": "Total population national concept",
}
_CODES = {
    key(spelling): code
    for code, words in (_UNITS | _ADJUSTMENTS | _ITEMS).items()
    for spelling in (code, words)
} | {key("Total - all NACE activities"): "TOTAL"}
_ANNUAL = "annual"  # in the place of an adjustment, which annual series lack
_SPENDING = (
    {"consumption": "P31_S14_S15"},
    {"government": "P3_S13", "exports": "P6", "imports": "P7"},
    {"consumption": "P31_S14"},
)

EUROSTAT = Recipe("Eurostat's national accounts", {"output": "B1GQ"})


def coded(series: RawSeries) -> RawSeries:
    """One of Eurostat's, with the codes for its labels and the name for its country's code."""
    units = [_CODES.get(key(each)) for each in (*series.units, *series.names)]
    if _UNITS.keys().isdisjoint(units):
        return series
    codes = [_CODES[each] for each in sorted(series.all_keys & _CODES.keys())]
    if _ADJUSTMENTS.keys().isdisjoint(codes) and stated_frequency(series.dates[-1]) != "Q":
        codes.append(_ANNUAL)
    new = [code for code in codes if key(code) not in series.all_keys]
    names = [usual_name(each) for each in series.country if re.fullmatch("[A-Z]{2}", each)]
    country = tuple(dict.fromkeys((*series.country, *names)))
    return replace(series, context=(*series.context, *new), country=country)


def among(series: list[RawSeries], item: str = "") -> bool:
    """Whether any of these is in a unit of Eurostat's, and is this `item` if one is named."""
    units = set(map(key, _UNITS))
    return any(
        units & each.all_keys and (not item or key(item) in each.all_keys) for each in series
    )


def fitted(series: list[RawSeries]) -> Recipe:
    """The first of the most complete recipes that one country's series allow.

    Quarters go before years, and current prices before chained volumes, which do not add up.
    """

    def completeness(recipe: Recipe) -> tuple[bool, ...]:
        parts = {*recipe.series, *recipe.formulas}
        goods = {"output", "investment"} <= parts and bool({"consumption", "government"} & parts)
        return "output" in parts, goods, "deflator" not in recipe.where, "hours" in parts

    items = set(map(key, _ITEMS))
    held = [each.all_keys for each in series if items & each.all_keys and each.has_values]
    forms = itertools.product(("SCA", "SA", _ANNUAL), (*_CURRENT, *_VOLUMES))
    return max((_recipe(held, unit, adjustment) for adjustment, unit in forms), key=completeness)


def _recipe(held: list[frozenset[str]], unit: str, adjustment: str) -> Recipe:
    def first(*choices: tuple[str, ...]) -> str:
        found = (codes for codes in choices if any(set(map(key, codes)) <= each for each in held))
        return AND.join(next(found, ()))

    def good(item: str) -> str:
        return first((item, unit, adjustment))

    order = [adjustment] * (adjustment == _ANNUAL) + ["SCA", "SA"]
    series = {
        "output": good("B1GQ"),
        "investment": good("P5G") or good("P51G"),
        "hours": first(*(("EMP_DC", "THS_HW", "TOTAL", each) for each in order)),
        "population": first(*(("POP_NC", "THS_PER", each) for each in (*order, "NSA", _ANNUAL))),
    }
    spending = next((each for each in _SPENDING if all(map(good, each.values()))), {})
    series |= {part: good(item) for part, item in spending.items()}
    formulas, caveats = {}, {}
    where = _where(adjustment == _ANNUAL if series["output"] else None)
    if unit in _CURRENT:
        volume = first(*(("B1GQ", each, adjustment) for each in (*_VOLUMES, *_INDEXES)))
        prices = first(*(("B1GQ", each, adjustment) for each in _DEFLATORS if unit[-3:] in each))
        if volume and series["output"]:
            formulas["deflator"] = f"`{series['output']}` / `{volume}`"
        else:
            series["deflator"] = prices
    else:
        caveats["output"] = CHAINED
    if unit not in _CURRENT or formulas or series["deflator"]:
        del where["deflator"]
    if good("P51G") and not good("P5G"):
        if stocks := good("P52_P53"):
            formulas["investment"] = f"`{series.pop('investment')}` + `{stocks}`"
        else:
            caveats["investment"] = FIXED_ONLY
    found = {part: term for part, term in series.items() if term}
    return Recipe(EUROSTAT.title, found, formulas, caveats=caveats, where=where)


def _where(annual: bool | None) -> dict[str, str]:
    """The download that has each part, for annual or quarterly accounts, or for either."""

    def download(name: str, codes: str) -> str:
        adjusted = f"namq_10_{name} (s_adj SCA or SA)"
        tables = {True: f"nama_10_{name}", False: adjusted, None: f"nama_10_{name} or {adjusted}"}
        return f"Eurostat's {tables[annual]} has it as {codes}."

    return {
        "output": download("gdp", "B1GQ, in the units CP_MNAC and CLV20_MNAC"),
        "investment": download("gdp", "P5G, in the unit of GDP"),
        "consumption": download("gdp", "P31_S14_S15, in the unit of GDP"),
        "deflator": download("gdp", "B1GQ in chain linked volumes, such as CLV20_MNAC"),
        "hours": download("a10_e", "EMP_DC, in the unit THS_HW, for the activity TOTAL"),
        "population": download("pe", "POP_NC, in the unit THS_PER"),
    }

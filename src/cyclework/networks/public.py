"""`industry_shock`: the user's arguments, checked once and handed on."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_count, as_number
from cyclework.networks.answer import IndustryShock
from cyclework.networks.calibration import FlowTable, bea_table, calibrate
from cyclework.networks.cases import CASES, ELASTICITIES, LABOR, Case
from cyclework.networks.model import Elasticities
from cyclework.networks.user_table import read_flows
from cyclework.settings import checked
from cyclework.sources import useeior
from cyclework.sources.concordances import read_concordance
from cyclework.sources.fetch import pinned_source
from cyclework.sources.tidy import credited
from cyclework.sources.use_tables import read_use_tables
from cyclework.userfiles.options import FileOptions
from cyclework.userfiles.tables import label

_FIRST, _LAST = 1963, 2024  # years of BEA's pinned Use tables
_USUAL_SHOCK = -30
_EXCEPT = re.compile(r"\b(except|excluding|excl|other than)\b.*")


def industry_shock(
    table: pd.DataFrame | str | Path | None = None,
    shocks: Mapping[Any, float] | pd.Series | None = None,
    *,
    labor: str | None = None,
    elasticities: str | Mapping[str, float] | None = None,
    rank: float | None = None,
    year: int | None = None,
    concordance: str | Path | Mapping[Any, str] | pd.Series | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> IndustryShock:
    """What shocks to industries' productivity do to real GDP, by Baqaee and Farhi (2019).

    Args:
        table: An input-output table whose rows sell to its columns: a DataFrame, a plain file, or
            a file of the OECD, the ONS or WIOD. By default, BEA's pinned US table.
        shocks: Percent changes in productivity, by an industry's code or a part of its name.
        labor: `fixed` or `mobile`. By default both are solved, and fixed is the main case.
        elasticities: `baqaee_farhi`, `atalay`, or values for `consumption`, `value_added` and
            `intermediates`, with Baqaee and Farhi's for any left out. By default both named sets
            are solved, and the first is the main case.
        rank: The shock, in percent, by which all industries are ranked. By default, the largest
            of `shocks`.
        year: Of the table. By default, the newest.
        concordance: Your own industry for each of the table's codes: a mapping, or a file with
            the columns `code` and `industry`.
        sheet, decimal, encoding: Of a file, where it leaves them ambiguous.

    Returns:
        A result with `log_gdp`, `first_order`, `industries`, `cases`, `ranking` and `notes`.
        `save(folder)` writes its page.

    Raises:
        CycleworkError: The table cannot be read or does not balance, a name is unknown or
            ambiguous, or the main case has no equilibrium.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> table = pd.DataFrame(
        ...     [[5, 15, 5], [5, 20, 75], [15, 65, 0]],
        ...     ["energy", "goods", "value_added"],
        ...     ["energy", "goods", "final_demand"],
        ... )
        >>> found = cw.industry_shock(table, {"energy": -30}, labor="fixed")
        >>> round(found.log_gdp, 3), round(found.first_order, 3)
        (-0.152, -0.111)
    """
    if not isinstance(shocks, Mapping | pd.Series | None):
        raise ConfigError('Give `shocks` as a mapping, such as {"oil and gas": -30}.')
    given = () if shocks is None else shocks.items()
    sizes = [(label(name), _size(size, f"the shock to {name}")) for name, size in given]
    if not sizes and rank is None:
        raise ConfigError('Give `shocks`, such as {"oil and gas": -30}, or a `rank`, such as -30.')
    if rank is None:
        rank = max((size for _, size in sizes), key=abs) or _USUAL_SHOCK
    if not (rank := _size(rank, "`rank`")):
        raise ConfigError("A shock of zero ranks nothing. Give a `rank` such as -30.")
    cases = _cases(elasticities, labor)
    options = checked(FileOptions, {"sheet": sheet, "decimal": decimal, "encoding": encoding})
    table, concordance = (
        Path(each).expanduser() if isinstance(each, str | Path) else each
        for each in (table, concordance)
    )
    flows = _flows(table, None if year is None else as_count(year, "`year`", 1), options)
    if concordance is not None:
        flows = flows.regrouped(_concordance(concordance))
    calibration = calibrate(flows)
    percent = pd.Series(np.nan, calibration.names.index)
    for words, size in sizes:
        if (code := _industry(words, flows.names)) not in percent:
            raise DataError(f"{flows.names[code]} has no output in this table. Choose another.")
        if not np.isnan(percent[code]):
            raise ConfigError(f"{flows.names[code]} is given two shocks. Keep one.")
        percent[code] = size
    files = [each for each in (table, concordance) if isinstance(each, Path)]
    found = IndustryShock(calibration, cases, percent.fillna(0).to_numpy(), rank, not sizes, files)
    found.require_equilibrium()
    return found


def _size(value: Any, what: str) -> float:
    if (size := as_number(value, what)) <= -100:
        raise ConfigError(f"Productivity must stay positive, so {what} must be above -100.")
    return size


def _cases(elasticities: Any, labor: str | None) -> list[Case]:
    if labor not in (None, *LABOR):
        raise ConfigError(f"`labor` is fixed or mobile, not {labor!r}.")
    if isinstance(elasticities, Mapping) and set(elasticities) <= set(Elasticities._fields):
        own = {name: as_number(x, f"the elasticity {name}") for name, x in elasticities.items()}
        sets = {"own": CASES[0].elasticities._replace(**own)}
        sigma, theta, _ = sets["own"]
        if min(sets["own"]) < 0 or (0 in (sigma, theta) and labor != "mobile"):
            raise ConfigError(
                "No elasticity may be negative, and with fixed labor only that of intermediates "
                "may be zero. Give a small one instead, such as 0.01."
            )
    elif elasticities is None:
        sets = ELASTICITIES
    elif isinstance(elasticities, str) and elasticities in ELASTICITIES:
        sets = {elasticities: ELASTICITIES[elasticities]}
    else:
        raise ConfigError(
            f"`elasticities` is {' or '.join(ELASTICITIES)}, or gives values for "
            f"{listed(Elasticities._fields)}. It cannot be {elasticities!r}."
        )
    return [Case(*each, kind) for each in sets.items() for kind in LABOR if labor in (None, kind)]


def _flows(table: Any, year: int | None, options: FileOptions) -> FlowTable:
    if isinstance(table, Path | pd.DataFrame):
        return read_flows(table, year, options)
    if table is not None:
        raise DataError(
            f"Give the table as a DataFrame or a file's path, not as {type(table).__name__}. For "
            "the US table, give None, or `shocks` by keyword."
        )
    if not _FIRST <= (year := year or _LAST) <= _LAST:
        raise DataError(f"BEA has no pinned table for {year}. Choose from {_FIRST} to {_LAST}.")
    if year < 2012:  # the newest release begins then
        source = pinned_source("use_tables" if year >= 1997 else "use_tables_early")
        use = read_use_tables(source.path(), [year])
    else:
        source = pinned_source("industry_accounts_2025")
        file = source.path(f"Summary_Use_{year}_PRO_BeforeRedef_17sch.rda")
        use = useeior.read_use_table(file, year, useeior.read_names(source.path(useeior.NAMES)))
    return bea_table(credited(use, source.credit))


def _concordance(given: Any) -> pd.Series:
    if not isinstance(given, Path | Mapping | pd.Series):
        raise DataError("Give the concordance as a file, or as a mapping from codes to industries.")
    groups = read_concordance(given) if isinstance(given, Path) else pd.Series(given).dropna()
    return groups.map(label).rename(label)


def _industry(words: str, names: pd.Series) -> str:
    """A code or a whole name counts first, and what a name only excepts counts last."""
    wanted, whole = words.casefold(), names.str.casefold()
    own = whole.map(lambda name: _EXCEPT.sub("", name))
    for found in (
        names[names.index == words],
        names[names.index.str.casefold().isin([wanted, f"cpa_{wanted}"])],
        names[whole == wanted],
        names[own.str.contains(rf"\b{re.escape(wanted)}")],
        names[whole.str.contains(wanted, regex=False)],
    ):
        if len(found) == 1:
            return str(found.index[0])
        if len(found):
            raise ConfigError(f"'{words}' fits {len(found)} industries. Choose one:{_list(found)}")
    stems = {word for name in whole for word in re.findall(r"\w{3,}", name)}
    alike = {x for word in wanted.split() for x in get_close_matches(word, stems - {"and"}, 3, 0.8)}
    near = names[[any(word in name for word in alike) for name in whole]]
    hint = f"Did you mean:{_list(near)}" if len(near) else f"The table has:{_list(names)}"
    raise ConfigError(f"No industry has the code '{words}', or that in its name. {hint}")


def _list(names: pd.Series) -> str:
    return "".join(f"\n  {code}" + f"  {name}" * (name != code) for code, name in names.items())

"""The step that writes the opening figure, its table, and the summary that ends a build."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.exhibits.recessions import KINDS
from cyclework.exhibits.scorecard import merge_statistics
from cyclework.exhibits.tables import Table, format_cell
from cyclework.measure.accounts import Accounts
from cyclework.measure.recessions import METHOD, TOTAL
from cyclework.own_models.settings import ModelSettings
from cyclework.own_models.study import with_own_models
from cyclework.report.overview.accounts import (
    FIRST_YEAR,
    GDP,
    SHOWN,
    TIE,
    Account,
    demonstration,
    headlines,
    measured_falls,
    years,
)
from cyclework.report.overview.figure import overview_figure
from cyclework.report.trust import WITHHELD, failed_checks, limits, trust_by_study

TITLE = f"What each study blames for the US recessions since {FIRST_YEAR}"
_READING = (
    "Change from peak to trough in log points (about percent), relative to trend. A cell gives the "
    "study's own verdict. For a study that reaches none, it names the largest part of the fall, "
    f"and after ≈ any within {TIE:.0%} of that. Each study explains "
    "its own measure of output, and can blame only the shocks that it has. Productivity is the "
    "efficiency wedge, or technology. The split is cyclework's, not the papers'; it has no error "
    "band, and can change with the data and the method."
)
_RANGES = (
    "Where a study gives ranges, its split is one reading of several, and a range holds a cause's "
    "part in all of them."
)
_COLUMNS = ["recession", "study", "part", "change", "blamed", "verdict", "low", "high"]


def overview(
    causes: list[Path],
    statistics: list[pd.DataFrame],
    scorecard: Path,
    nipa: pd.DataFrame | None,
    vintage: str,
    quick: bool,
    models: dict[str, ModelSettings] | None = None,
) -> dict[str, object]:
    """`causes` are the studies' `recession_causes.csv`. With no `nipa`, GDP is the bundled one."""
    card = pd.read_csv(scorecard, dtype=str, keep_default_na=False)
    studies = with_own_models(models or {})
    trusts = trust_by_study(studies, merge_statistics(statistics), card, vintage, quick)
    files = {file.parent.name: file for file in causes}
    accounts = {
        name: account
        for name, study in studies.items()
        if name in files
        and len((account := Account.of(study, trusts[name], pd.read_csv(files[name]))).parts)
    }
    for name in (name for name in accounts if trusts[name].score == WITHHELD):
        accounts[name] = accounts[name].unjudged("Withheld")
    if bundled := vintage == "bundled":
        accounts = {name: account.unjudged() for name, account in accounts.items()}
    level, credit = _real_gdp(nipa)
    gdp, shown = measured_falls(level), list(accounts.values())
    source = f"GDP's trend is its mean growth since {FIRST_YEAR}. GDP: {credit}."
    for account in shown:
        for recession, case in account.other_cases.items():
            source += f" In “{account.study.title}”, {years(SHOWN[recession])} is from {case}."
    if bundled:
        source += " This is a demonstration: the bundled data infer hours from unemployment."
    shaded = any(account.trust.grade == "poor" for account in shown)
    if any(len(account.ranges) for account in shown):
        source = f"{_RANGES} {source}"
    note = f"{_READING} {'The chains of shaded columns fail a gate. ' * shaded}{source}"
    return {
        "figure": overview_figure(TITLE, note, list(SHOWN), shown, gdp),
        "table": _table(accounts, gdp, source),
        "summary": {
            "headlines": demonstration(gdp) if bundled else headlines(shown, gdp),
            "replication": [str(paper) for found in trusts.values() for paper in found.papers],
            "failed_checks": [line for x in trusts for line in failed_checks(x, trusts[x])],
            "limits": [line for x in trusts for line in limits(x, trusts[x])],
        },
    }


def _real_gdp(nipa: pd.DataFrame | None) -> tuple[pd.Series, str]:
    if nipa is None:
        from cyclework.sources.macrodata import CREDIT, read_macrodata  # statsmodels is slow

        return read_macrodata()["gdp"], CREDIT
    index = Accounts(nipa[nipa["table"] == "1.1.3"]).series("1.1.3", "A191RA")
    return index, "; ".join(nipa.attrs["sources"])


def _table(accounts: Mapping[str, Account], gdp: pd.DataFrame, source: str) -> Table:
    rows = [
        (recession, GDP, part, x, False, "", np.nan, np.nan)
        for (recession, part), x in gdp.stack().items()
    ]
    display = gdp.set_axis(["Measured GDP", "Less its trend"], axis=1).reindex(list(SHOWN))
    for name, account in accounts.items():
        for recession, parts in account.parts.iterrows():
            blamed, words = account.blamed(recession), account.in_words(recession)
            for kind, x in (*parts.items(), (TOTAL, account.total[recession])):
                low, high = account.range_of(recession).reindex([kind]).iloc[0]
                rows.append((recession, name, kind, x, kind in blamed, words, low, high))
        display[account.study.title] = [_cell(account, recession) for recession in SHOWN]
    data = pd.DataFrame(rows, columns=_COLUMNS)
    data = data.sort_values("recession", kind="stable", ignore_index=True)
    note = " ".join([_READING, METHOD, *_outputs(list(accounts.values())), source])
    return Table(TITLE, data, note, 1, display.rename_axis("Recession"))


def _cell(account: Account, recession: str) -> str:
    if recession not in account.parts.index:
        return "not covered"
    blamed, total = account.blamed(recession), format_cell(account.total[recession], 1)
    parts = ", ".join(format_cell(account.parts.loc[recession, kind], 1) for kind in blamed)
    ranges = [
        f"; {KINDS[kind].name.lower()} {format_cell(low, 1)} to {format_cell(high, 1)}"
        for kind, (low, high) in account.range_of(recession).iterrows()
    ]
    share = f"{parts} of {total}" if blamed else f"total {total}"
    return f"{account.in_words(recession)}: {share}{''.join(ranges)}"


def _outputs(accounts: Sequence[Account]) -> list[str]:
    return [f"{x.study.title} ({x.trust.label.lower()}). {x.study.output}" for x in accounts]

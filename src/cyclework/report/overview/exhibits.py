"""The step that writes the opening figures, their table, and the sentences of the summary."""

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
    measured_falls,
    years,
)
from cyclework.report.overview.answer import DEMONSTRATION, headlines, main_point
from cyclework.report.overview.figures import study_figure, wedge_figure
from cyclework.report.summary import Summary
from cyclework.report.trust import WITHHELD, trust_by_study

TITLE = f"What each study blames for the US recessions since {FIRST_YEAR}"
_LEAD = "accounting"  # the study that splits a recession by wedge
_READING = (
    "A cell gives the study's verdict. For a study that reaches none, it names the largest part of "
    f"the fall, and after ≈ any within {TIE:.0%} of that. Each study explains its own measure of "
    "output, and can blame only the shocks that it has. Productivity is the efficiency wedge, or "
    "technology. The splits are cyclework's, not the papers', and have no error bands."
)
_UNITS = "Change from peak to trough in log points (about percent), relative to trend."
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
    studies, values = with_own_models(models or {}), merge_statistics(statistics)
    trusts = trust_by_study(studies, values, card, vintage, quick)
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
    remark = " ".join(
        f"In “{account.study.title}”, {years(SHOWN[recession])} is from {case}."
        for account in accounts.values()
        for recession, case in account.other_cases.items()
    )
    bundled_data = "This is a demonstration: the bundled data infer hours from unemployment."
    caution = bundled_data * bundled
    lead, others = accounts.get(_LEAD), [x for name, x in accounts.items() if name != _LEAD]
    answer = [DEMONSTRATION] if bundled else headlines(lead, others)
    remark = " ".join(filter(None, [remark, caution]))
    return {
        "figure": wedge_figure(main_point(lead), lead, caution),
        "comparison": study_figure(TITLE, f"{_READING} {remark}", list(accounts.values())),
        "table": _table(accounts, *_real_gdp(nipa), remark),
        "summary": Summary.of(answer, studies, trusts, values),
    }


def _real_gdp(nipa: pd.DataFrame | None) -> tuple[pd.Series, str]:
    if nipa is None:
        from cyclework.sources.macrodata import CREDIT, read_macrodata  # statsmodels is slow

        return read_macrodata()["gdp"], CREDIT
    index = Accounts(nipa[nipa["table"] == "1.1.3"]).series("1.1.3", "A191RA")
    return index, "; ".join(nipa.attrs["sources"])


def _table(accounts: Mapping[str, Account], level: pd.Series, credit: str, remark: str) -> Table:
    gdp = measured_falls(level)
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
    ranges = [_RANGES] * any(len(account.ranges) for account in accounts.values())
    source = f"GDP's trend is its mean growth since {FIRST_YEAR}. GDP: {credit}. {remark}".strip()
    note = " ".join([_UNITS, _READING, METHOD, *_outputs(list(accounts.values())), *ranges, source])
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

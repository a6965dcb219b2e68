"""One page with all that a reader needs to judge a run. It loads nothing from elsewhere."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from cyclework.exhibits.pages import Picture, render
from cyclework.exhibits.tables import format_cell, with_bands
from cyclework.own_data.data.building import UserData
from cyclework.own_data.estimate.doubts import Doubts
from cyclework.own_data.estimate.run import Run
from cyclework.own_data.exhibits.paragraph import (
    REFERENCES,
    methods_paragraph,
    other_verdicts,
)
from cyclework.studies.accounting.exhibits.terms import METHOD_NAMES
from cyclework.studies.accounting.settings import WEDGES

if TYPE_CHECKING:
    from cyclework.own_data.exhibits.result import Account

_TEMPLATE = Path(__file__).with_name("report.html")


def report_page(
    account: "Account", data: UserData, run: Run, doubts: Doubts | None, figures: Path, command: str
) -> str:
    """`figures` is the folder in which the account's figures have been saved."""
    others = other_verdicts(doubts.robustness) if doubts else None
    return render(
        _TEMPLATE,
        account=account,
        command=command,
        country=data.country,
        files=[Path(file).name for file in data.files],
        wedges=WEDGES,
        plain=_plain,
        trust=trust_label(account.verdict, others, len(account.warnings)),
        shares=_shares(account),
        coverage=doubts and doubts.bands and f"{100 * doubts.coverage:g}%",
        cases=doubts and doubts.robustness.fillna({"verdict": ""}).to_dict("index"),
        pictures={x: Picture.of(figures / f"{x}.png") for x in ("decomposition", "wedges")},
        paragraph=methods_paragraph(data, run, doubts),
        references=REFERENCES,
    )


def _shares(account: "Account") -> dict[str, list[str]]:
    bands = account.phi_bands
    return {
        str(variable): [
            format_cell(row[wedge], 2) if bands is None else with_bands(bands, 2)[variable, wedge]
            for wedge in WEDGES
        ]
        for variable, row in account.phi.iterrows()
    }


def trust_label(verdict: str | None, others: pd.Series | None, warnings: int) -> tuple[str, str]:
    """A grade, and its words. `others` are the other cases' verdicts; None is no support."""
    if not verdict:
        return "poor", "Your own estimate: no verdict"
    if others is None or others.empty:
        return "unchecked", "Your own estimate: not checked against other methods and samples"
    agree, cases = (others == verdict).sum(), len(others)
    grade = "good" if agree == cases and not warnings else "mixed" if 2 * agree > cases else "poor"
    some = "most cases" if grade == "mixed" else "half or fewer of the cases"
    where = "every case" if agree == cases else some
    count = f"{warnings or 'no'} warning{'s' * (warnings != 1)}"
    return grade, f"Your own estimate: the same wedge leads in {where} tried, with {count}"


def _plain(text: str) -> str:
    """With words for the methods' names, except where they are quoted as options."""
    for name, words in METHOD_NAMES.items():
        text = re.sub(rf"{name}(?=[^`]*(`[^`]*`[^`]*)*$)", words, text)
    return text.replace("phi =", "φ =")

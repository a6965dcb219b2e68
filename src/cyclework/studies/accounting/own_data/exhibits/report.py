"""One page with all that a reader needs to judge a run. It loads nothing from elsewhere."""

import base64
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2
import pandas as pd
from markupsafe import Markup

from cyclework.exhibits.tables import format_cell, with_bands
from cyclework.studies.accounting.own_data.data.building import UserData
from cyclework.studies.accounting.own_data.estimate.doubts import Doubts
from cyclework.studies.accounting.own_data.estimate.run import Run
from cyclework.studies.accounting.own_data.exhibits.paragraph import REFERENCES, methods_paragraph
from cyclework.studies.accounting.settings import WEDGES

if TYPE_CHECKING:
    from cyclework.studies.accounting.own_data.exhibits.result import Account

_TEMPLATE = Path(__file__).with_name("report.html")


def report_page(
    account: "Account", data: UserData, run: Run, doubts: Doubts | None, figures: Path
) -> str:
    """`figures` is the folder in which the account's figures have been saved."""
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"cell": format_cell, "options": _with_options}
    verdicts = doubts.robustness["verdict"] if doubts else pd.Series()
    return environment.from_string(_TEMPLATE.read_text(encoding="utf-8")).render(
        account=account,
        country=data.country,
        files=[Path(file).name for file in data.files],
        wedges=WEDGES,
        firm=account.verdict and (verdicts == account.verdict).all(),
        shares=_shares(account),
        coverage=doubts and doubts.bands and f"{100 * doubts.coverage:g}%",
        cases=doubts and doubts.robustness.fillna({"verdict": ""}).to_dict("index"),
        pictures={
            name: base64.b64encode((figures / f"{name}.png").read_bytes()).decode()
            for name in ("decomposition", "wedges")
        },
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


def _with_options(text: str) -> Markup:
    """Names between backticks, as code."""
    parts = enumerate(text.split("`"))
    return Markup().join(Markup("<code>%s</code>") % p if at % 2 else p for at, p in parts)

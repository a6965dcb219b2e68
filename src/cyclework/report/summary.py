"""The answer in two pages, for an economist who has read none of the papers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import pydantic

from cyclework.estimate.bayes.verdicts import faults
from cyclework.exhibits.findings import Statistics, listed, sentences
from cyclework.exhibits.pages import Picture, render
from cyclework.report.overview.answer import DEMONSTRATION
from cyclework.report.trust import WITHHELD, Trust, failed_checks
from cyclework.study import Study

TITLE = "What drives US recessions?"
_TEMPLATE = Path(__file__).with_name("templates") / "summary.html"
_METHOD = (
    "Business cycle accounting, after Chari, Kehoe and McGrattan, measures four gaps between the "
    "data and a textbook growth model, called **wedges**. The efficiency wedge is "
    "**productivity**. The **labor wedge** acts like a tax on work, and the **investment wedge** "
    "like a tax on investment. The **government wedge** is government spending plus net exports. "
    "A wedge shows where a **shock**, or unexpected disturbance, struck, not what it was. Output "
    "is measured against its **trend**, the path of steady growth."
)
_MATCH = "A match is within a stated tolerance of the printed figure."
_NO_PRINT = "No printed figure can be checked, since this build does not use the papers' data."
_OUR_CHOICES = (
    "These verdicts and estimates are ours, not the papers'. We chose the rule for verdicts, and "
    "how to estimate the inventory models, after seeing results."
)
_DEMONSTRATED = "Do not cite any of this: it only shows how the methods work."
_MISUSES = {"forecasts": "to forecast", "innovations": "to identify shocks"}


class Block(NamedTuple):
    """A part of the page. Its text may have `**bold**` words and names in backticks."""

    kind: Literal["warning", "heading", "paragraph", "list", "figure"]
    lines: Sequence[str] = ()


class Summary(pydantic.BaseModel):
    """The computed sentences, as `summary.json` holds them."""

    headlines: list[str]
    studies: dict[str, str]  # what each adds, by its name in words
    replication: list[str]
    limits: list[str]
    failed_checks: list[str]

    @classmethod
    def of(
        cls,
        headlines: list[str],
        studies: Mapping[str, Study],
        trusts: Mapping[str, Trust],
        values: Mapping[str, float],
    ) -> "Summary":
        adds, limits = {}, []
        for name, study in studies.items():
            s = Statistics.of(name, values)
            gist = sentences(study.gist or study.answer[:1], s)
            if trusts[name].score == WITHHELD:
                gist = ["Its findings are withheld."]
            if study.output and gist:
                adds[study.title + f" ({study.authors})" * bool(study.authors)] = " ".join(gist)
            limits += [x for x in sentences(study.cautions, s) if x not in sentences((), s)]
            limits += filter(None, [_limits(study, trusts[name], s)])
        matched = [x.brief for found in trusts.values() for x in found.papers if x.brief]
        unchecked = [studies[x].authors for x in studies if not trusts[x].papers and matched]
        return cls(
            headlines=headlines,
            studies=adds,
            replication=[*matched, *(f"{x}: we have no figure to check." for x in unchecked if x)],
            limits=limits,
            failed_checks=[line for x in trusts for line in failed_checks(x, trusts[x])],
        )

    def blocks(self) -> list[Block]:
        answer, *doubts = self.headlines
        adds = [f"**{name}.** {words}" for name, words in self.studies.items()]
        blocks = [
            Block("paragraph", [_METHOD, f"**{answer}**"]),
            Block("figure"),
            Block("paragraph", [" ".join(doubts)] if doubts else []),
            *([Block("heading", ["What each study adds"]), Block("list", adds)] if adds else []),
            Block("heading", ["What replicates"]),
            Block("paragraph", [_MATCH if self.replication else _NO_PRINT]),
            Block("list", self.replication),
            Block("heading", ["What not to use"]),
            Block(
                "list", [*self.limits, _DEMONSTRATED if answer == DEMONSTRATION else _OUR_CHOICES]
            ),
        ]
        return [block for block in blocks if block.lines or block.kind == "figure"]


def _limits(study: Study, trust: Trust, s: Statistics) -> str:
    """What the checks of the main estimate speak against, and why."""
    if trust.score == WITHHELD:
        return f"Do not use “{study.title}”: its estimation did not settle."
    against = [check for check, verdict in trust.checks.items() if verdict.adverse]
    uses = listed([words for check, words in _MISUSES.items() if check in against], "or")
    advice = f"Do not use “{study.title}” {uses}" if uses else f"Use “{study.title}” with care"
    return f"{advice}: it {listed(faults(s))}." if against else ""


@dataclass(frozen=True)
class SummaryPages:
    blocks: list[Block]
    figure: Path

    def stamped(self, stamp: str) -> "SummaryPages":
        return replace(self, blocks=[Block("warning", [stamp]), *self.blocks])

    def save(self, path: Path) -> None:
        if path.suffix == ".pdf":
            from cyclework.report.summary_pdf import write_pdf  # only this needs reportlab

            return write_pdf(path, TITLE, self.blocks, self.figure)
        page = render(_TEMPLATE, title=TITLE, blocks=self.blocks, picture=Picture.of(self.figure))
        path.write_text(page, encoding="utf-8", newline="\n")


def summary_pages(summary: Summary, figure: Path) -> SummaryPages:
    """Workflow step."""
    return SummaryPages(summary.blocks(), figure)

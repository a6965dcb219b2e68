"""How far each study can be trusted, by the fixed rule of docs/report.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from cyclework.estimate.bayes.verdicts import USES, Verdict, chains_by_case, gates, verdicts
from cyclework.exhibits.findings import Statistics, listed
from cyclework.report.replication import Statement, statements
from cyclework.study import Study

Grade = Literal["good", "mixed", "poor", "unchecked"]
WITHHELD = "findings withheld"


@dataclass(frozen=True)
class Trust:
    """The label is of the study's own results. What it replicates is said in `papers` alone."""

    grade: Grade
    kind: str  # what the results are
    score: str  # how they fare
    advice: str  # on citing them
    papers: list[Statement]
    checks: Mapping[str, Verdict]  # of the main estimate
    failed: Mapping[str, list[str]]  # the gates that estimates fail, by their names in words

    @property
    def label(self) -> str:
        return f"{self.kind}: {self.score}"


def trust(study: Study, s: Statistics, card: pd.DataFrame, vintage: str, quick: bool) -> Trust:
    """`card` holds the study's rows of the scorecard, as text."""
    papers = statements(study, s, card) if vintage == "pinned" else []
    checks, chains = verdicts(s) if "prior.count" in s else {}, chains_by_case(s)
    failed = {
        _name(study, case): names
        for case, health in chains.items()
        if (names := [name for name, gate in gates(*health).items() if gate.adverse])
    }
    if study.model:
        grade, kind, score, advice = _of_estimate(study, checks, bool(chains))
    elif papers:
        grade, kind, score = "unchecked", "Our own result", "it goes beyond the paper"
        advice = "Cite as replicated only the figures that match, and all else as cyclework's."
    else:
        elsewhere = (card["published"] != "").any()
        score = "not on the paper's data" if elsewhere else "nothing published to compare"
        grade, kind, advice = "unchecked", "Our own result", "Cite it as cyclework's, unchecked."
    if _name(study, "") in failed:
        grade, score, advice = "poor", WITHHELD, "Do not cite it: its chains fail a gate."
    elif failed:
        grade = "mixed" if grade == "good" else grade
        advice += f" Do not cite what rests on chains that fail a gate: {listed(list(failed))}."
    if quick:
        grade = "mixed" if grade == "good" else grade
        advice = "Do not cite it: this is a quick build."
    return Trust(grade, kind, score, advice, papers, checks, failed)


def trust_by_study(
    studies: Mapping[str, Study],
    values: Mapping[str, float],
    card: pd.DataFrame,
    vintage: str,
    quick: bool,
) -> dict[str, Trust]:
    owner = card["key"].str.split(".").str[0]
    return {
        name: trust(study, Statistics.of(name, values), card[owner == name], vintage, quick)
        for name, study in studies.items()
    }


def failed_checks(name: str, found: Trust) -> list[str]:
    """A short line for each estimate that fails a gate."""
    return [f"{name}, {case}: fails {listed(names)}" for case, names in found.failed.items()]


def _name(study: Study, case: str) -> str:
    return study.terms.get(case, case.replace("_", " ")) if case else "main case"


def _of_estimate(
    study: Study, checks: Mapping[str, Verdict], estimated: bool
) -> tuple[Grade, str, str, str]:
    kind, cite = "Our own estimate", "Cite it as cyclework's estimate, not the paper's"
    if not study.paper:
        kind, cite = "Your estimate", "Cite it as your own"
    if not estimated:
        return "unchecked", "Not estimated", "no estimate in this build", "Do not cite it."
    if not checks:
        return "unchecked", kind, "not checked", f"{cite}, and as unchecked."
    if any(each.adverse for each in checks.values()):
        return "mixed", kind, "for some uses only", f"{cite}, and only for what its checks allow."
    if USES.keys() - checks.keys():
        return "mixed", kind, "checked in part", f"{cite}."
    return "good", kind, "no clear miss", f"{cite}."

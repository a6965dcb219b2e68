"""How far each study can be trusted, by the fixed rule of docs/report.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from cyclework.estimate.bayes.verdicts import CHECKS, converged, verdicts
from cyclework.exhibits.findings import Statistics, listed
from cyclework.report.replication import Statement, statements
from cyclework.study import Study

Grade = Literal["good", "mixed", "poor", "unchecked"]
Verdicts = Mapping[str, tuple[bool, str]]


@dataclass(frozen=True)
class Trust:
    """The label is of the study's own results. What it replicates is said in `papers` alone."""

    grade: Grade
    kind: str  # what the results are
    score: str  # how they fare
    advice: str  # on citing them
    papers: list[Statement]
    cases: Mapping[str, Verdicts]  # by the case's name in words, the main one first
    unconverged: int  # estimates, whether or not they get the other checks

    @property
    def label(self) -> str:
        return f"{self.kind}: {self.score}"


def trust(study: Study, s: Statistics, card: pd.DataFrame, vintage: str, quick: bool) -> Trust:
    """`card` holds the study's rows of the scorecard, as text."""
    papers, cases = statements(study, s, card) if vintage == "pinned" else [], _cases(study, s)
    chains = [key.removesuffix("max_rhat") for key in s if key.endswith(".max_rhat")]
    unconverged = sum(not converged(s[f"{x}max_rhat"], s[f"{x}min_ess"]) for x in chains)
    if study.model:
        grade, kind, score, advice = _of_estimate(cases.get(_name(study, "")), bool(chains))
    elif papers:
        grade, kind, score = "unchecked", "Our own result", "no paper prints it"
        advice = "Cite as replicated only the figures that match, and all else as cyclework's."
    else:
        elsewhere = (card["published"] != "").any()
        score = "not on the paper's data" if elsewhere else "nothing published to compare"
        grade, kind, advice = "unchecked", "Our own result", "Cite it as cyclework's, unchecked."
    if unconverged:
        grade, advice = "poor", "Do not cite it: some of its chains have not converged."
    if quick:
        grade = "mixed" if grade == "good" else grade
        advice = "Do not cite it: this is a quick build."
    return Trust(grade, kind, score, advice, papers, cases, unconverged)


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
    """A short line for each case that fails a check."""
    lines = [
        f"{name}, {case}: fails {listed(failed)}"
        for case, results in found.cases.items()
        if (failed := [check for check, (passes, _) in results.items() if not passes])
    ]
    named = sum(not results["convergence"][0] for results in found.cases.values())
    if found.unconverged > named:
        lines.append(f"{name}: {found.unconverged} of its estimates did not converge")
    return lines


def _cases(study: Study, s: Statistics) -> dict[str, Verdicts]:
    prefixes = [key.removesuffix("prior.count") for key in s if f".{key}".endswith(".prior.count")]
    return {_name(study, prefix): verdicts(s, prefix) for prefix in sorted(prefixes)}


def _name(study: Study, prefix: str) -> str:
    case = prefix.removesuffix(".")
    return study.terms.get(case, case.replace("_", " ")) if case else "main case"


def _of_estimate(main: Verdicts | None, estimated: bool) -> tuple[Grade, str, str, str]:
    if main is None and estimated:
        return "unchecked", "Our own estimate", "not checked", "Cite it as cyclework's, unchecked."
    if main is None:
        return "unchecked", "Not estimated", "no estimate in this build", "Do not cite it."
    passed = sum(passes for passes, _ in main.values())
    kind, score = "Our own estimate", f"passes {passed} of {len(CHECKS)} checks"
    if passed == len(CHECKS):
        return "good", kind, score, "Cite it as cyclework's estimate, not the paper's."
    return "poor", kind, score, "Cite it only as cyclework's, with the checks it does not pass."

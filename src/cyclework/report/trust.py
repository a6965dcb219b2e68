"""How far each study can be trusted, by the fixed rule of docs/report.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from cyclework.estimate.bayes.verdicts import CHECKS, converged, verdicts
from cyclework.exhibits.findings import Statistics, listed
from cyclework.study import Study

MATCHES = ("exact", "close")
REPLICATED, PARTLY = 90, 50  # percent of the printed figures

Grade = Literal["good", "mixed", "poor", "unchecked"]
Verdicts = Mapping[str, tuple[bool, str]]


@dataclass(frozen=True)
class Trust:
    grade: Grade
    kind: str  # what the results are
    score: str  # how they fare
    advice: str  # on citing them
    printed: pd.DataFrame  # by the paper's exhibit: `figures`, how many `match`, and `exact`
    cases: Mapping[str, Verdicts]  # by the case's name in words, the main one first
    unconverged: int  # estimates, whether or not they get the other checks

    @property
    def label(self) -> str:
        return f"{self.kind}: {self.score}"

    def exhibits(self, at_least: int, below: int = 101) -> list[str]:
        """The paper's exhibits in which that percentage of the printed figures match."""
        percent = 100 * self.printed["match"] // self.printed["figures"]
        return list(percent.index[(percent >= at_least) & (percent < below)])


def trust(study: Study, s: Statistics, card: pd.DataFrame, vintage: str, quick: bool) -> Trust:
    """`card` holds the study's rows of the scorecard, as text."""
    printed, cases = _printed(card if vintage == "pinned" else card[:0]), _cases(study, s)
    chains = [key.removesuffix("max_rhat") for key in s if key.endswith(".max_rhat")]
    unconverged = sum(not converged(s[f"{x}max_rhat"], s[f"{x}min_ess"]) for x in chains)
    if study.model:
        grade, kind, score, advice = _of_estimate(cases.get(_name(study, "")), bool(chains))
    elif len(printed):
        grade, kind, score, advice = _of_replication(printed)
    else:
        elsewhere = (card["published"] != "").any()
        score = "not on the paper's data" if elsewhere else "nothing published to compare"
        grade, kind, advice = "unchecked", "Our own result", "Cite it as cyclework's, unchecked."
    if unconverged:
        grade, advice = "poor", "Do not cite it: some of its chains have not converged."
    if quick:
        grade = "mixed" if grade == "good" else grade
        advice = "Do not cite it: this is a quick build."
    return Trust(grade, kind, score, advice, printed, cases, unconverged)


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
    """A short line for each case that fails a check, and for printed figures that are missed."""
    lines = [
        f"{name}, {case}: fails {listed(failed)}"
        for case, results in found.cases.items()
        if (failed := [check for check, (passes, _) in results.items() if not passes])
    ]
    named = sum(not results["convergence"][0] for results in found.cases.values())
    if found.unconverged > named:
        lines.append(f"{name}: {found.unconverged} of its estimates did not converge")
    figures, match = found.printed[["figures", "match"]].sum()
    if match < figures:
        lines.append(f"{name}: {figures - match:,} of {figures:,} printed figures are not matched")
    return lines


def _printed(card: pd.DataFrame) -> pd.DataFrame:
    """A figure that we cannot compute counts against us; one that nobody printed does not count."""
    rows = card[card["published"] != ""]
    exhibits = rows["exhibit"].str.replace(r" column \d+$", "", regex=True)
    verdict = rows["verdict"]
    counted = rows.assign(figures=1, match=verdict.isin(MATCHES), exact=verdict == "exact")
    return counted[["figures", "match", "exact"]].groupby(exhibits).sum()


def _cases(study: Study, s: Statistics) -> dict[str, Verdicts]:
    prefixes = [key.removesuffix("prior.count") for key in s if f".{key}".endswith(".prior.count")]
    return {_name(study, prefix): verdicts(s, prefix) for prefix in sorted(prefixes)}


def _name(study: Study, prefix: str) -> str:
    case = prefix.removesuffix(".")
    return study.terms.get(case, case.replace("_", " ")) if case else "main case"


def _of_replication(printed: pd.DataFrame) -> tuple[Grade, str, str, str]:
    figures, match = printed[["figures", "match"]].sum()
    percent = 100 * match // figures  # down, so that no miss is rounded away
    score = f"{percent}% of {figures:,} figure{'s' * int(figures > 1)} match"
    advice = "Cite as replicated the exhibits that match, and the rest as cyclework's own."
    if percent >= REPLICATED:
        return "good", "Replicated", score, advice
    if percent >= PARTLY:
        return "mixed", "Partly replicated", score, advice
    return "poor", "Not replicated", score, "Do not cite it as the paper's result."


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

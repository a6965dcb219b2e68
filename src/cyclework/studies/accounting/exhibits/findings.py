"""The study in a few plain sentences, for the report."""

from typing import get_args

from cyclework.exhibits.findings import Statistics, listed
from cyclework.studies.accounting.settings import WEDGES, MethodName

_METHODS = get_args(MethodName)


def _recessions(s: Statistics) -> str:
    wins = {wedge: s[f"recessions.best_fit.{wedge}"] for wedge in WEDGES}
    text = (
        "A wedge is a gap between the data and a frictionless economy. The one that best tracks "
        f"output is {_counts(wins)} of {sum(wins.values()):.0f} US recessions."
    )
    return text if any(wins.values()) else ""


def _both_methods(s: Statistics) -> str:
    same, other = [], []
    for peak in _peaks(s, "methods"):
        early, late = (_leaders(s, f"methods.{peak}.{name}") for name in _METHODS)
        if early == late:
            same.append(f"{peak} ({early})")
        else:
            other.append(f"{peak} ({early} under the 2007 method, {late} under that of 2016)")
    holds = (
        "The leading wedge is the same under the authors' methods of 2007 and 2016 in the US "
        f"recession{'s' * (len(same) > 1)} that began in {listed(same)}."
    )
    fails = (
        f"It depends on the method in the recession{'s' * (len(other) > 1)} that began in "
        f"{listed(other)}."
    )
    if not same:
        return fails.replace("It depends", "The leading wedge depends") if other else ""
    return f"{holds} {fails}" if other else holds


def _second_sample(s: Statistics) -> str:
    if not (peaks := _peaks(s, "second_sample")):
        return ""
    changed = [
        peak
        for peak in peaks
        if any(
            _leaders(s, f"methods.{peak}.{name}") != _leaders(s, f"second_sample.{peak}.{name}")
            for name in _METHODS
        )
    ]
    outcome = f"a leader changes for {listed(changed)}" if changed else "no leader changes"
    return f"On a second US sample, with other measures of hours, prices and population, {outcome}."


def _countries(s: Statistics) -> str:
    wins = {wedge: s[f"countries.best_fit.{wedge}"] for wedge in WEDGES}
    if not any(wins.values()):
        return ""
    text = (
        f"In the Great Recession, under the 2016 method, output is best tracked by {_counts(wins)} "
        f"of {s['countries.count']:.0f} countries."
    )
    if "countries.as_printed" in s:
        text += (
            f" The leader is the paper's in {s['countries.as_printed']:.0f} of "
            f"{s['countries.count_printed']:.0f}."
        )
    if "countries.as_main_ckm2007" in s:
        same = s["countries.as_main_ckm2007"]
        text += f" The 2007 method gives the same leader as that of 2016 in {same:.0f}."
    return text


def _paper(s: Statistics) -> str:
    change = round(s["1982.data"] - 100, 1)
    moved = f"{'fell' if change < 0 else 'rose'} {abs(change):.1f}%" if change else "did not move"
    return (
        f"In the 1982 recession output {moved} relative to trend. At the authors' parameters "
        f"{_largest_fall(s, '1982')}."
        + _also(s, "quarterly.1982", "At our own estimate")
        + _also(s, "corrected.1982", "With an error in their data corrected")
    )


def _later_data(s: Statistics) -> str:
    one_price = _also(s, "nipa_one_price.2008", "With all spending deflated by one price")
    return f"In the 2008 recession {_largest_fall(s, 'nipa.2008')}.{one_price}"


def _failures(s: Statistics) -> str:
    run, converged = (
        sum(value for key, value in s.items() if key.endswith(f".bootstrap.{name}"))
        for name in ("replications", "converged")
    )
    text = (
        f"The bands leave out {run - converged:.0f} of {run:.0f} searches, which did not converge."
    )
    return text if converged < run else ""


def _peaks(s: Statistics, kind: str) -> list[str]:
    return sorted({key.split(".")[1] for key in s if key.startswith(f"{kind}.")})


def _counts(wins: dict[str, float]) -> str:
    ranked = sorted(wins, key=lambda wedge: -wins[wedge])
    return listed([f"the {wedge} wedge in {wins[wedge]:.0f}" for wedge in ranked if wins[wedge]])


def _leaders(s: Statistics, prefix: str) -> str:
    """In output's φ. Wedges tie if their shares print alike."""
    if f"{prefix}.{WEDGES[0]}" not in s:
        return "no verdict"
    shares = {wedge: round(s[f"{prefix}.{wedge}"], 2) for wedge in WEDGES}
    leaders = [wedge for wedge in WEDGES if shares[wedge] == max(shares.values())]
    return leaders[0] if len(leaders) == 1 else f"a tie of {listed(leaders)}"


def _also(s: Statistics, episode: str, condition: str) -> str:
    return f" {condition}, {_largest_fall(s, episode)}." if f"{episode}.data" in s else ""


def _largest_fall(s: Statistics, episode: str) -> str:
    """In output at the trough. Wedges tie if their falls print alike."""
    falls = {wedge: round(100 - s[f"{episode}.{wedge}"], 1) for wedge in WEDGES}
    if (most := max(falls.values())) <= 0:
        return "no wedge alone lowers output"
    leaders = [wedge for wedge in WEDGES if falls[wedge] == most]
    give = "wedge alone gives" if len(leaders) == 1 else "wedges tie for"
    return f"the {listed(leaders)} {give} the largest fall, {most:.1f}%"


FINDINGS = (_recessions, _both_methods, _second_sample, _paper, _later_data, _countries, _failures)
ANSWER = (_recessions, _second_sample)

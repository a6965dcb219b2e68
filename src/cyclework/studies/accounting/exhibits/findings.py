"""The study in a few plain sentences, for the report."""

from cyclework.exhibits.findings import Statistics, listed
from cyclework.studies.accounting.settings import WEDGES
from cyclework.studies.accounting.verdict import NO_LEADER, Verdict

DEMONSTRATION = (
    "This is a demonstration of the method, and names no cause of any recession: in the bundled "
    "data the employment rate stands in for hours, which distorts the wedges."
)


def _demonstration(s: Statistics) -> str:
    return DEMONSTRATION if s.get("recessions.demonstration") else ""


def _recessions(s: Statistics) -> str:
    if not (counts := _counts(s, "recessions.verdict")):
        return ""
    return (
        "A wedge is a gap between the data and a frictionless economy. Of "
        f"{s['recessions.count']:.0f} US recessions, the verdict is {counts}. A wedge is named "
        f"only if it also leads under each of the {s['recessions.changes']:.0f} changes of data "
        "and method that covers its recession."
    )


def _great_recession(s: Statistics) -> str:
    text = f"For the fall of 2007Q4-2009Q2, {_judged(s, 'recessions.fall_of_2008')}."
    if "recessions.recovery.change" in s:
        text += (
            " For the 2016 paper's window of 2008Q1-2011Q3, which takes in the slow recovery, "
            f"{_judged(s, 'recessions.recovery')}."
        )
    return text


def _countries(s: Statistics) -> str:
    if not (counts := _counts(s, "countries.verdict")):
        return ""
    text = (
        f"In the Great Recession in {s['countries.count']:.0f} countries, the verdict is {counts}."
    )
    if "countries.as_printed" in s:
        text += (
            " Under the 2016 method, the wedge with the highest φ for output is the paper's in "
            f"{s['countries.as_printed']:.0f} of {s['countries.count_printed']:.0f}."
        )
    if "countries.as_main_ckm2007" in s:
        text += f" The 2007 method gives the same one in {s['countries.as_main_ckm2007']:.0f}."
    if rough := s.get("countries.rough"):
        text += f" In {rough:.0f} countries the log-linear model is only a rough guide."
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


def _one_price(s: Statistics) -> str:
    own, one = (s[f"{case}.1982.labor"] for case in ("quarterly", "one_price"))
    return (
        "The 2007 paper deflates each kind of spending by its own price. With one price for all, "
        f"the labor wedge alone takes output in 1982 to {one:z.1f}% of its starting level, against "
        f"{own:z.1f}% with theirs, and {_largest_fall(s, 'one_price.1982')}."
    )


def _linear_check(s: Statistics) -> str:
    rough, checked = s["linear_check.rough"], s["linear_check.episodes"]
    text = (
        f"The log-linear model is only a rough guide to {rough:.0f} of the {checked:.0f} US "
        "episodes checked, counting each fit."
    )
    return text if rough else ""


def _failures(s: Statistics) -> str:
    run, converged = (
        sum(value for key, value in s.items() if key.endswith(f".bootstrap.{name}"))
        for name in ("replications", "converged")
    )
    text = (
        f"The bands leave out {run - converged:.0f} of {run:.0f} searches, which did not converge."
    )
    return text if converged < run else ""


def _counts(s: Statistics, prefix: str) -> str:
    """Of the counts that `tally` gives."""
    words = {wedge: f"the {wedge} wedge" for wedge in WEDGES}
    ranked = dict(sorted(words.items(), key=lambda each: -s[f"{prefix}.{each[0]}"]))
    ranked |= {"shared": "shared by two wedges", "none": NO_LEADER}
    return listed([f"{ranked[x]} in {n:.0f}" for x in ranked if (n := s[f"{prefix}.{x}"])])


def _judged(s: Statistics, episode: str) -> str:
    phi = {wedge: s[f"{episode}.phi.{wedge}"] for wedge in WEDGES}
    named = [wedge for wedge in WEDGES if s[f"{episode}.named.{wedge}"]]
    if not named:
        return f"there is {NO_LEADER}"
    named.sort(key=lambda wedge: -phi[wedge])
    shares = listed([f"{phi[wedge]:z.2f}" for wedge in named])
    return f"the verdict is {Verdict(tuple(named), '').label} (φ = {shares})"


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


ANSWER = (_demonstration, _recessions, _great_recession)
FINDINGS = (*ANSWER, _paper, _one_price, _countries, _linear_check, _failures)

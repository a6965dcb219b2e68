"""The study in a few plain sentences, for the report."""

from cyclework.exhibits.findings import Statistics, listed
from cyclework.studies.accounting.settings import WEDGES


def _recessions(s: Statistics) -> str:
    wins = {wedge: s[f"recessions.best_fit.{wedge}"] for wedge in WEDGES}
    ranked = sorted(wins, key=lambda wedge: -wins[wedge])
    counts = [f"the {wedge} wedge in {wins[wedge]:.0f}" for wedge in ranked if wins[wedge]]
    text = (
        "A wedge is a gap between the data and a frictionless economy. The one that best tracks "
        f"output is {listed(counts)} of {sum(wins.values()):.0f} US recessions."
    )
    return text if counts else ""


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


FINDINGS = (_recessions, _paper, _later_data, _failures)

"""The study in a few plain sentences, for the report."""

from cyclework.exhibits.findings import Statistics, how_many, listed, moved
from cyclework.studies.accounting.settings import WEDGES

DEMONSTRATION = (
    "This is a demonstration of the method, and names no cause of any recession: in the bundled "
    "data the employment rate stands in for hours, which distorts the wedges."
)
_NO_LEADER = "no wedge leads firmly"
_PRODUCTIVITY_DEFINED = "productivity (the efficiency wedge)"


def _recessions(s: Statistics) -> str:
    if s.get("recessions.demonstration"):
        return DEMONSTRATION
    wins = {wedge: s[f"recessions.verdict.{wedge}"] for wedge in WEDGES}
    ranked = sorted((wedge for wedge in WEDGES if wins[wedge]), key=lambda wedge: -wins[wedge])
    names = {x: _wedges([x]) for x in ranked} | {"efficiency": _PRODUCTIVITY_DEFINED}
    alone = [f"{names[x]} {'leads ' * (x == ranked[0])}in {wins[x]:.0f}" for x in ranked]
    kinds = {"shared": "two wedges share the lead", "none": _NO_LEADER}
    rest = [
        f"{words} in {n:.0f}" for x, words in kinds.items() if (n := s[f"recessions.verdict.{x}"])
    ]
    said = "; ".join(listed(each) for each in (alone, rest) if each)
    return f"Of {s['recessions.count']:.0f} US recessions, {said}." * bool(said)


def _great_recession(s: Statistics) -> str:
    text = f"In 2008–09 {_lead(_named(s, 'fall_of_2008'))}"
    if "recessions.recovery.change" in s:
        later = _lead(_named(s, "recovery"))
        text += f"; over 2008–11, which takes in the slow recovery, {later}"
    return f"{text}."


def _countries(s: Statistics) -> str:
    wins = {wedge: s[f"countries.verdict.{wedge}"] for wedge in WEDGES}
    leaders = [wedge for wedge in WEDGES if wins[wedge] == max(wins.values()) > 0]
    found = "no single wedge leads firmly in any"
    if leaders:
        found = (
            f"{_lead(leaders)} most often, in {wins[leaders[0]]:.0f}{' each' * (len(leaders) > 1)}"
        )
    if rough := s.get("countries.rough"):
        found += f", but in {rough:.0f} the model approximates the labor wedge only roughly"
    return f"Across {s['countries.count']:.0f} countries in the Great Recession, {found}."


def _one_cause(s: Statistics) -> str:
    count = s["recessions.verdict.shared"] + s["recessions.verdict.none"]
    in_2008 = "recessions.fall_of_2008.change" in s and len(_named(s, "fall_of_2008")) != 1
    return (
        f"Do not name a single cause for {how_many(count, s['recessions.count'])} US recessions"
        f"{', including 2008–09' * in_2008}: no one wedge leads firmly there."
    ) * (count > 0)


def _firmness(s: Statistics) -> str:
    return (
        "A wedge is said to lead a US recession only if it stays ahead under each of the "
        f"{s['recessions.changes']:.0f} changes of data and method that covers those years."
    )


def _countries_in_print(s: Statistics) -> str:
    if "countries.as_printed" not in s:
        return ""
    agree = how_many(s["countries.as_printed"], s["countries.count_printed"])
    text = f"We agree with the 2016 paper on which wedge best tracks output in {agree} countries."
    if "countries.as_main_ckm2007" in s:
        text += f" The 2007 paper's method picks our wedge in {s['countries.as_main_ckm2007']:.0f}."
    return text


def _paper(s: Statistics) -> str:
    others = {"quarterly": "at our own estimate", "corrected": "with an error in their data mended"}
    found = {
        x: _largest(s, f"{case}.1982") for case, x in others.items() if f"{case}.1982.data" in s
    }
    said = [
        f"{'the same' if x == _largest(s, '1982') else _wedges(x)} {how}"
        for how, x in found.items()
    ]
    return (
        f"In the 1982 recession output {moved(s['1982.data'] - 100)} relative to trend. At the "
        f"authors' parameters {_largest_fall(s, '1982')}."
    ) + f" The leader is {listed(said)}." * bool(said)


def _one_price(s: Statistics) -> str:
    own, one = (moved(s[f"{case}.1982.labor"] - 100) for case in ("quarterly", "one_price"))
    return (
        f"Under the labor wedge alone, output in 1982 {own} if each kind of spending is deflated "
        f"by its own price, as in the 2007 paper, and {one} with one price for all. With one "
        f"price, {_largest_fall(s, 'one_price.1982')}."
    )


def _linear_check(s: Statistics) -> str:
    rough, checked = s["linear_check.rough"], s["linear_check.episodes"]
    return (
        f"The model approximates the labor wedge only roughly in {how_many(rough, checked)} US "
        "episodes checked, counting an episode once for each estimate."
    ) * (rough > 0)


def _failures(s: Statistics) -> str:
    run, converged = (
        sum(value for key, value in s.items() if key.endswith(f".bootstrap.{name}"))
        for name in ("replications", "converged")
    )
    return (
        f"The bands of uncertainty leave out {run - converged:.0f} of {run:.0f} estimates on "
        "resampled data, which did not converge."
    ) * (converged < run)


def _named(s: Statistics, episode: str) -> list[str]:
    return [wedge for wedge in WEDGES if s[f"recessions.{episode}.named.{wedge}"]]


def _wedges(names: list[str]) -> str:
    return (
        listed(["productivity" if x == "efficiency" else f"the {x} wedge" for x in names])
        or "no wedge"
    )


def _lead(names: list[str]) -> str:
    return f"{_wedges(names)} lead{'s' * (len(names) == 1)}" if names else _NO_LEADER


def _largest(s: Statistics, episode: str) -> list[str]:
    """The wedges that alone lower output most. They tie if their falls print alike."""
    falls = {wedge: round(100 - s[f"{episode}.{wedge}"], 1) for wedge in WEDGES}
    return [wedge for wedge in WEDGES if falls[wedge] == max(falls.values()) > 0]


def _largest_fall(s: Statistics, episode: str) -> str:
    if not (leaders := _largest(s, episode)):
        return "no wedge alone lowers output"
    give, fall = "tie for" if leaders[1:] else "alone gives", 100 - s[f"{episode}.{leaders[0]}"]
    return f"{_wedges(leaders)} {give} the largest fall, {fall:.1f}%"


ANSWER, CAUTIONS = (_recessions, _great_recession, _countries), (_one_cause,)
FINDINGS = (*ANSWER, _firmness, _paper, _one_price, _countries_in_print, _linear_check, _failures)

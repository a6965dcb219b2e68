"""The comparison in plain words: the names of its facts, and its findings."""

from cyclework.exhibits.findings import NotComputed, Statistics, listed
from cyclework.study import studies

TITLE = "Inventory facts in US data and in the models"
FACT_LABELS = {
    "output_sd": "S.d. of output, %",
    "relative_sd": "S.d. of output over s.d. of sales",
    "investment_output_correlation": "Inventory investment: correlation with output",
    "investment_sales_correlation": "Inventory investment: correlation with sales",
    "ratio_output_correlation": "Inventory/sales ratio: correlation with output",
    "ratio_autocorrelation": "Inventory/sales ratio: autocorrelation",
    "recession_share": "Inventories' share of the fall in recessions",
}
# The facts about inventories, as a sentence names them.
IN_WORDS = {
    "relative_sd": "how much more output swings than sales",
    "investment_output_correlation": "how inventory investment moves with output",
    "investment_sales_correlation": "how inventory investment moves with sales",
    "ratio_output_correlation": "how the ratio of inventories to sales moves with output",
    "ratio_autocorrelation": "how long swings in the ratio of inventories to sales last",
    "recession_share": "inventories' share in recessions",
}


def _models() -> dict[str, str]:
    compared = (each for study in studies().values() for each in study.compared.items())
    return {name: f"“{label.lower()}”" for name, label in compared}


def _explained(s: Statistics) -> tuple[list[str], dict[str, list[str]]]:
    """The facts that were judged, and those that each model explains, from most to fewest."""
    verdicts = {
        label: {x: s[key] for x in IN_WORDS if (key := f"{name}.explains.{x}") in s}
        for name, label in _models().items()
    }
    if not (judged := [x for x in IN_WORDS if any(x in each for each in verdicts.values())]):
        raise NotComputed("explains")
    explained = {label: [x for x in each if each[x]] for label, each in verdicts.items() if each}
    return judged, dict(sorted(explained.items(), key=lambda each: -len(each[1])))


def _most(s: Statistics) -> str:
    judged, explained = _explained(s)
    if not (most := max(map(len, explained.values()))):
        return f"No model explains any of the {len(judged)} facts about inventories."
    best = [label for label, facts in explained.items() if len(facts) == most]
    who = f"{listed(best)} {'models explain' if best[1:] else 'model explains'}"
    if most == len(judged):
        return f"The {who} all {most} facts about inventories."
    return (
        f"No model explains all {len(judged)} facts about inventories: the {who} the most, {most}."
    )


def _rest(s: Statistics) -> str:
    judged, explained = _explained(s)
    first, *others = explained
    alike: dict[str, list[str]] = {}
    for fact in (x for x in judged if x not in explained[first]):
        who = next((f"the {x} model" for x in others if fact in explained[x]), "no model")
        alike.setdefault(who, []).append(IN_WORDS[fact])
    said = "; ".join(f"{who} explains {listed(facts)}" for who, facts in alike.items())
    return f"Of the rest, {said}." if said and explained[first] else ""


def _no_ranking(s: Statistics) -> str:
    _explained(s)  # so that it is said only beside what it qualifies
    return (
        "This is no ranking: a model explains a fact if its 90% range holds the data in both the "
        "earlier and the later years, so a vague model passes more easily."
    )


def _volatility(s: Statistics) -> str:
    return (
        f"US output was {s['data.relative_sd.pre']:.2f} times as volatile as final sales in the "
        f"earlier years, and {s['data.relative_sd.post']:.2f} times in the later."
    )


def _recessions(s: Statistics) -> str:
    pre, post = (
        f"made up {share:.0%}" if share >= 0 else f"rose, offsetting the equivalent of {-share:.0%}"
        for share in (s["data.recession_share.pre"], s["data.recession_share.post"])
    )
    return (
        f"In the earlier recessions inventory investment {pre} of the fall in output; in the later "
        f"it {post}."
    )


def _scores(s: Statistics) -> str:
    scores = sorted(
        (s[f"{name}.inside"] / count, f"{s[f'{name}.inside']:.0f} of {count:.0f} for {label}")
        for name, label in _models().items()
        if (count := s.get(f"{name}.facts"))
    )
    said = "Counting each period apart, and output's own volatility too, the facts matched run from"
    return f"{said} {scores[0][1]} to {scores[-1][1]}." if scores[1:] else ""


ANSWER = (_most, _rest, _no_ranking)
FINDINGS = (*ANSWER, _volatility, _recessions, _scores)

"""The comparison in plain words: the names of its facts, and its findings."""

from cyclework.exhibits.findings import Statistics, listed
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
    "relative_sd": "output's volatility relative to sales",
    "investment_output_correlation": "inventory investment's comovement with output",
    "investment_sales_correlation": "inventory investment's comovement with sales",
    "ratio_output_correlation": "the inventory/sales ratio's cyclicality",
    "ratio_autocorrelation": "the inventory/sales ratio's persistence",
    "recession_share": "inventories' share in recessions",
}


def _models() -> dict[str, str]:
    compared = (each for study in studies().values() for each in study.compared.items())
    return {name: f"“{label.lower()}”" for name, label in compared}


def _answer(s: Statistics) -> str:
    """Which model explains which inventory facts?"""
    verdicts = {
        label: {
            words: s[key] for x, words in IN_WORDS.items() if (key := f"{name}.explains.{x}") in s
        }
        for name, label in _models().items()
    }
    judged = [x for x in IN_WORDS.values() if any(x in each for each in verdicts.values())]
    explained = {label: [x for x in each if each[x]] for label, each in verdicts.items() if each}
    alike: dict[tuple[str, ...], list[str]] = {}
    for label, facts in sorted(explained.items(), key=lambda each: -len(each[1])):
        alike.setdefault(tuple(facts), []).append(label)
    clauses = [
        f"{listed(labels)} explain{'s' * (len(labels) == 1)} {_some_of([*facts], judged)}"
        for facts, labels in alike.items()
    ]
    if left := [x for x in judged if not any(x in facts for facts in explained.values())]:
        clauses.append(f"no model explains {listed(left)}")
    test = "a model explains one if its 90% range holds the data in both samples"
    return f"Of {len(judged)} inventory facts ({test}), {'; '.join(clauses)}." if judged else ""


def _some_of(facts: list[str], judged: list[str]) -> str:
    return "all" if facts == judged else listed(facts) or "none"


def _volatility(s: Statistics) -> str:
    return (
        f"US output was {s['data.relative_sd.pre']:.2f} times as volatile as final sales in the "
        f"earlier sample, and {s['data.relative_sd.post']:.2f} times in the later."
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
    scores = [
        f"{s[f'{name}.inside']:.0f} of {s[f'{name}.facts']:.0f} for the {label} model"
        for name, label in _models().items()
        if f"{name}.facts" in s
    ]
    caveat = "A wide range passes more easily, so this is no ranking."
    sentence = f"The facts that lie within a model's 90% range number {listed(scores)}. {caveat}"
    return sentence if scores else ""


FINDINGS = (_answer, _volatility, _recessions, _scores)
ANSWER = (_scores,)

"""The comparison in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, listed
from cyclework.studies.comparison.exhibits.labels import IN_WORDS
from cyclework.study import studies


def _models() -> dict[str, str]:
    compared = (each for study in studies().values() for each in study.compared.items())
    return {name: f"“{label.lower()}”" for name, label in compared}


def _answer(s: Statistics) -> str:
    """Which model explains which inventory facts?"""
    models, by_models = _models(), dict[tuple[str, ...], list[str]]()
    for fact, words in IN_WORDS.items():
        judged = {
            x: s[key] for name, x in models.items() if (key := f"{name}.explains.{fact}") in s
        }
        if judged:
            by_models.setdefault(tuple(x for x in judged if judged[x]), []).append(words)
    clauses = [
        f"{listed(labels) or 'no model'} explain{'s' * (len(labels) < 2)} {listed(facts)}"
        for labels, facts in sorted(by_models.items(), key=lambda each: -len(each[0]))
    ]
    test = "Where to explain a fact is to hold it within a 90% range in both samples"
    return f"{test}, {'; '.join(clauses)}." if clauses else ""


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

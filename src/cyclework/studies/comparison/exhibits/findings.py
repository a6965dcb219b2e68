"""The comparison in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, listed
from cyclework.study import studies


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
        f"{s[f'{name}.inside']:.0f} of {s[f'{name}.facts']:.0f} for the “{label.lower()}” model"
        for study in studies().values()
        for name, label in study.compared.items()
        if f"{name}.facts" in s
    ]
    caveat = "A wide range passes more easily, so this is no ranking."
    sentence = f"The facts that lie within a model's 90% range number {listed(scores)}. {caveat}"
    return sentence if scores else ""


FINDINGS = (_volatility, _recessions, _scores)

"""The pipeline study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics


def _peaks(s: Statistics) -> str:
    calibrated = "calibrated.response.aP.Y.peak" in s
    primary, intermediate, final = (
        abs(s[f"{'calibrated.' * calibrated}response.{shock}.Y.peak"])
        for shock in ("aP", "aM", "aF")
    )
    model = "model as calibrated in the config" if calibrated else "estimated model"
    return (
        f"In the {model}, a typical productivity shock moves final output by at most "
        f"{primary:.2f}% if it strikes primary industries, {intermediate:.2f}% if intermediate "
        f"ones and {final:.2f}% if final ones."
    )


def _substitution(s: Statistics) -> str:
    pair = s["elasticity.intermediate"], s["elasticity.final"]
    ease = ("hard", "easy at one stage only", "easy")[sum(each > 1 for each in pair)]
    return (
        f"Replacing goods from upstream with capital and labor is {ease}: the elasticities of "
        f"substitution are {pair[0]:.1f} at the intermediate stage and {pair[1]:.1f} at the final "
        "one. They rest on the model's equating each stage's output with its stocks."
    )


def _fit(s: Statistics) -> str:
    return (
        f"{s['moments.inside']:.0f} of {s['moments.count']:.0f} moments of the data that it was "
        "fitted to lie within the model's 90% range."
    )


FINDINGS = (_peaks, _substitution, _fit)

"""The pipeline study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, checks_finding


def _peaks(s: Statistics) -> str:
    calibrated = "calibrated.response.aP.Y.peak" in s
    primary, intermediate, final = (
        abs(s[f"{'calibrated.' * calibrated}response.{shock}.Y.peak"])
        for shock in ("aP", "aM", "aF")
    )
    model = "model as calibrated in the config" if calibrated else "estimated model"
    return (
        f"In the {model}, and over the horizon of its responses, a typical productivity shock "
        "moves final output by at most "
        f"{primary:.2f}% if it strikes primary industries, {intermediate:.2f}% if intermediate "
        f"ones and {final:.2f}% if final ones."
    )


def _substitution(s: Statistics) -> str:
    def at(stage: str) -> str:
        median, low, high = (s[f"elasticity.{stage}{part}"] for part in ("", ".low", ".high"))
        ease = "easy" if low > 1 else "hard" if high < 1 else "not clearly easy or hard"
        return f"{ease} at the {stage} stage (elasticity {median:.1f}, {low:.1f} to {high:.1f})"

    return (
        f"Replacing goods from upstream with capital and labor is {at('intermediate')}, and "
        f"{at('final')}. These rest on the model's equating each stage's output with its stocks."
    )


def _fit(s: Statistics) -> str:
    return (
        f"{s['moments.inside']:.0f} of {s['moments.count']:.0f} moments of the data that it was "
        "fitted to lie within the model's 90% range."
    )


def _hours(s: Statistics) -> str:
    model, data = s["hours.model"], s["hours.data"]
    sizes = f"Their quarterly growth has an s.d. of {model:.2f}%, against {data:.2f}% in the data."
    if not s["hours.rejected"] and s["hours.observed"]:
        return f"The model fits hours, through a labor wedge that it does not explain. {sizes}"
    if not s["hours.rejected"]:
        return f"The model accounts for hours, which it was not fitted to. {sizes}"
    fault = (
        f"{data / model:.0f} times too smooth" if data > 2 * model > 0 else "far from the data's"
    )
    return f"Do not use this model for the labor market: its hours are {fault}. {sizes}"


FINDINGS = (
    _hours,
    checks_finding("The main estimate"),
    _peaks,
    _substitution,
    _fit,
)
ANSWER = (_peaks, _hours)

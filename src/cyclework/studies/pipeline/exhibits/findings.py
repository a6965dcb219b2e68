"""The pipeline study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, checks_finding, how_many, how_much, listed

_STAGES = {"aP": "raw materials", "aM": "intermediate goods", "aF": "final goods"}


def _peaks(s: Statistics) -> str:
    calibrated = "calibrated.response.aP.Y.peak" in s
    prefix = "calibrated." * calibrated
    primary, middle, final = (round(abs(s[f"{prefix}response.{x}.Y.peak"]), 2) for x in _STAGES)
    where = "more the later in production it strikes"
    if not primary < middle < final:
        where = "differently at each stage of production"
    if primary == middle == final:
        where = "alike at every stage of production"
    return (
        f"In the {'calibrated' if calibrated else 'estimated'} model, a typical productivity shock "
        f"moves final output {where}: {_span(s, prefix)}, by up to {primary:.2f}% from raw "
        f"materials, {middle:.2f}% from intermediate goods and {final:.2f}% from final goods."
    )


def _span(s: Statistics, prefix: str = "") -> str:
    """A lasting shock's effect may still be growing when the responses end."""
    quarters = round(s[f"{prefix}response.horizon"])
    return (
        f"within {quarters} quarters"
        if quarters % 4 or quarters < 8
        else f"within {quarters // 4} years"
    )


def _timing(s: Statistics) -> str:
    said = [
        f"{how_much(s[f'response.{shock}.Y.impact'] / peak)} for {stage}"
        for shock, stage in _STAGES.items()
        if (peak := s[f"response.{shock}.Y.peak"])
    ]
    return (
        f"Of a shock's largest effect on final output {_span(s)}, the part that arrives at once is "
        f"{listed(said)}."
    ) * bool(said)


def _substitution(s: Statistics) -> str:
    def at(stage: str) -> str:
        median, low, high = (s[f"elasticity.{stage}{part}"] for part in ("", ".low", ".high"))
        ease = "easy" if low > 1 else "hard" if high < 1 else "not clearly easy or hard"
        return f"{ease} at the {stage} stage (an elasticity of {median:.1f})"

    return (
        f"Replacing goods from earlier stages with capital and labor is {at('intermediate')}, and "
        f"{at('final')}. Both rest on equating each stage's output with its inventories."
    )


def _fit(s: Statistics) -> str:
    inside = how_many(s["moments.inside"], s["moments.count"])
    return f"The model's 90% range holds {inside} summary statistics of the data it was fitted to."


def _hours(s: Statistics) -> str:
    model, data = s["hours.model"], s["hours.data"]
    if s["hours.rejected"]:
        fault = (
            f"{data / model:.0f} times too smooth"
            if data > 2 * model > 0
            else "far from the data's"
        )
        said = f"Do not use this model for the labor market: its hours worked are {fault}."
    elif s["hours.observed"]:
        said = "The model fits hours worked, but through a labor wedge that it does not explain."
    else:
        said = "The model accounts for hours worked, which it was not fitted to."
    return (
        f"{said} Their quarterly growth has a standard deviation of {model:.2f}%, against "
        f"{data:.2f}% in the data."
    )


ANSWER = (_peaks, _timing, checks_finding("the estimate"))
FINDINGS = (*ANSWER, _hours, _substitution, _fit)

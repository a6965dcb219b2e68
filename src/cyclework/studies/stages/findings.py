"""The study's results in plain words, for the report."""

from collections.abc import Mapping

_GROWTH = "stages.moderation.joint.gdp_growth."


def findings(statistics: Mapping[str, float]) -> list[str]:
    sentences = (_moderation, _stages, _observables, _convergence)
    return [text for sentence in sentences if (text := sentence(statistics))]


def _moderation(statistics: Mapping[str, float]) -> str | None:
    if f"{_GROWTH}pre" not in statistics:
        return None
    pre, post, shocks, stages = (
        statistics[_GROWTH + part] for part in ("pre", "post", "shocks", "technology")
    )
    cause, other = "the shocks that hit the economy", "the way firms hold inventories"
    if abs(stages) > abs(shocks):
        cause, other = other, cause
    share = max(abs(shocks), abs(stages)) / (abs(shocks) + abs(stages))
    return (
        f"In the model, the usual swing in quarterly GDP growth {'fell' if post < pre else 'rose'} "
        f"from {pre:.2f} to {post:.2f} percentage points at the break. A change in {cause} "
        f"accounts for {share:.0%} of the movement, and one in {other} for the rest."
    )


def _stages(statistics: Mapping[str, float]) -> str | None:
    varrho = statistics.get("stages.calibration.varrho")
    if varrho is None:
        return None
    ease = "easy" if varrho > 5 else "hard"
    return (
        f"Firms find it {ease} to replace goods made earlier by goods made now: the elasticity of "
        f"substitution between stages of production is {varrho:.1f}."
    )


def _observables(statistics: Mapping[str, float]) -> str | None:
    values = [
        value
        for key, value in statistics.items()
        if key.startswith("stages.variant.") and key.endswith(".post_investment")
    ]
    if len(values) < 2:
        return None
    verdict = "depends on" if max(values) - min(values) > 1 else "varies little with"
    return (
        f"The part of financial frictions (the investment wedge) {verdict} the series that the "
        f"model is fitted to: in the average recession after the break it moves GDP by between "
        f"{min(values):+.1f} and {max(values):+.1f} percent."
    )


def _convergence(statistics: Mapping[str, float]) -> str | None:
    for prefix in ("stages.posterior", "stages.one_sector.posterior"):
        rhat, ess = (statistics.get(f"{prefix}.{name}") for name in ("max_rhat", "min_ess"))
        if rhat is not None and ess is not None and (rhat > 1.01 or ess < 400):
            return "The simulations behind these estimates have not converged: do not cite them."
    return None

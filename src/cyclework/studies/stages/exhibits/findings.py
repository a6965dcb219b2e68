"""The stages study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics

_HARD, _EASY = 1, 5  # elasticities of substitution
_WIDE = 1  # a range of contributions to GDP, in percentage points


def _moderation(s: Statistics) -> str:
    """Words go by the figures as they are printed."""
    pre, post = (round(s[f"moderation.joint.gdp_growth.{x}"], 2) for x in ("pre", "post"))
    shocks, stages = (
        round(s[f"moderation.joint.gdp_growth.{x}"], 1) for x in ("shocks", "technology")
    )
    moved = f"{'fell' if post < pre else 'rose'} from {pre:.2f} to" if pre != post else "stayed at"
    return (
        f"In the model, the standard deviation of quarterly GDP growth {moved} {post:.2f} "
        "percentage points at the break. In hundredths of its log, the shocks that hit the economy "
        f"changed it by {shocks:+z.1f} and the way firms hold inventories by {stages:+z.1f}"
        f"{', so the two worked against each other' if shocks * stages < 0 else ''}."
    )


def _substitution(s: Statistics) -> str:
    varrho = round(s["calibration.varrho"], 1)
    ease = "easy" if varrho > _EASY else "hard" if varrho < _HARD else "neither easy nor hard"
    return (
        f"Firms find it {ease} to replace goods made earlier by goods made now: the elasticity of "
        f"substitution between stages of production is {varrho:.1f}, where below {_HARD} counts "
        f"as hard and above {_EASY} as easy."
    )


def _observables(s: Statistics) -> str:
    parts = [s[key] for key in s if key.startswith("variant.") and key.endswith(".post_investment")]
    if len(parts) < 2:
        return ""
    low, high = round(min(parts), 1), round(max(parts), 1)
    wide = round(high - low, 1) > _WIDE
    verdict, size = ("depends on", "more than") if wide else ("varies little with", "at most")
    return (
        f"The part of financial frictions (the investment wedge) {verdict} the series that the "
        f"model is fitted to: in the average recession after the break it moves GDP by between "
        f"{low:+z.1f} and {high:+z.1f} percent, a range of {size} {_WIDE} point."
    )


FINDINGS = (_moderation, _substitution, _observables)

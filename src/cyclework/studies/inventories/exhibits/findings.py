"""The inventories study in plain words, for the report."""

import math

from cyclework.exhibits.findings import (
    Statistics,
    after_break,
    checks_finding,
    how_many,
    how_much,
    signed,
)
from cyclework.studies.inventories.exhibits.labels import CLAIMED_FACTS

_STRONG = 3  # a log Bayes factor, by Kass and Raftery (1995)


def _calibrated(s: Statistics) -> str:
    said = "This build has no inventory data, so the model is calibrated, not estimated."
    return said if "calibrated.alpha" in s else ""


def _variance(s: Statistics) -> str:
    pairs = ("target", "eM"), ("Ag", "As"), ("ebeta", "egamma")
    stocks, technology, tastes = (sum(s[f"variance.GDP.{x}"] for x in pair) for pair in pairs)
    return (
        f"Shocks to technology explain {how_much(technology / 100)} ({technology:z.0f}%) of the "
        f"variance of private output a year ahead, {after_break(s)}. Shocks to patience and tastes "
        f"explain {tastes:z.0f}%, and shocks to inventories {stocks:z.0f}%."
    )


def _substitution(s: Statistics) -> str:
    if "posterior.mean.nu" not in s:  # a calibrated nu is no result
        return ""
    sign = s.get("posterior.sign_of_nu", 0)
    if sign > 0:
        return (
            "The model assumes that producers' inventories and fixed capital are complements, and "
            f"puts their elasticity of substitution at {s['elasticity_M']:z.2f}."
        )
    if sign < 0:
        return "This build assumes that producers' inventories are a substitute for fixed capital."
    percent = round(100 * s["posterior.complements"])
    return (
        "The probability that producers' inventories complement fixed capital, rather than replace "
        f"it, is {percent}%{', so the question stays open' if 10 < percent < 90 else ''}."
    )


def _sign(s: Statistics) -> str:
    gains = [s[key] for key in s if key.endswith(".substitutes.evidence")]
    if len(gains) < 2:
        return ""
    against, pro = (sum(side * gain > _STRONG for gain in gains) for side in (-1, 1))
    verdict = "do not settle whether producers' inventories and fixed capital are complements"
    if len(gains) in (against, pro):
        kind = "substitutes" if pro else "complements"
        verdict = f"favor producers' inventories and fixed capital being {kind}"
    return (
        f"The data {verdict}. The evidence is strong for complements in "
        f"{how_many(against, len(gains))} versions tried, and for substitutes in {pro or 'none'}."
    )


def _usage(s: Statistics) -> str:
    s.get("full.posterior.max_rhat")  # read, so that it is withheld if the rival's chains fail too
    factor, noise = s["usage.log_bayes_factor"], 2 * abs(s["usage.log_bayes_factor_se"])
    fits = "better" if factor > noise else "worse" if factor < -noise else "no better or worse"
    margin = abs(factor) - _STRONG
    strength = "is" if margin > noise else "is not" if margin < -noise else "may or may not be"
    return (
        f"Fitted to levels, a model in which materials count only when used up does {fits} "
        f"than one in which holding them is productive. The evidence {strength} strong, which "
        f"means odds of more than {math.exp(_STRONG):.0f} to 1."
    )


def _output(s: Statistics) -> str:
    side = s["facts.gdp_sd.overstated"]
    verb = "overstates" if side > 0 else "understates" if side < 0 else "matches"
    return (
        f"The model {verb} the swings in private GDP: their standard deviation is "
        f"{s['facts.gdp_sd.model']:z.2f}% in the model and {s['facts.gdp_sd.data']:z.2f}% in the "
        "data."
    )


def _facts_claim(s: Statistics) -> str:
    matched = sum(not s[f"facts.{fact}.overstated"] for fact in CLAIMED_FACTS)
    verdict = "holds" if matched == len(CLAIMED_FACTS) else "holds in part" if matched else "fails"
    return (
        "The paper's claim to match how much inventories swing, and how they move with GDP, "
        f"{verdict} here: the data lie within the model's 90% range for "
        f"{how_many(matched, len(CLAIMED_FACTS))} such facts."
    )


def _shocks_claim(s: Statistics) -> str:
    verdict, share = _smallness(s, "claims.variance")
    return (
        f"Shocks to inventories themselves cause {share} of the variance of private-sector GDP "
        f"over the business cycle, and the paper's claim that they matter little {verdict}."
    )


def _calm_claim(s: Statistics) -> str:
    for case in ("pre", "post"):
        s.get(f"claims.calm.{case}")  # read, so that it is withheld if that case's chains fail
    version = "In a version fitted to levels rather than growth rates,"
    if s["claims.calm.fall_low"] <= 0:
        return f"{version} there is no clear fall in volatility {after_break(s)} to explain."
    verdict, share = _smallness(s, "claims.calm")
    return (
        f"{version} inventories explain {share} of the fall in volatility {after_break(s)}, and "
        f"the paper's claim that they did little to calm output {verdict}."
    )


def _little(s: Statistics) -> str:
    return (
        "We accept that inventories matter little if the whole 90% interval of their share is "
        f"under {s['claims.variance.small']:z.0f}% of the variance, or under "
        f"{s['claims.calm.small']:z.0f}% of the fall in volatility. Fitted to levels, the model "
        f"gives their shocks {s['full.claims.variance.share']:z.1f}% of the variance."
    )


def _smallness(s: Statistics, group: str) -> tuple[str, str]:
    """A claim that a share is small is judged by its whole 90% interval."""
    share, low, high, small = (s[f"{group}.{x}"] for x in ("share", "low", "high", "small"))
    verdict = "holds" if high < small else "fails" if low > small else "stays open"
    return verdict, f"{how_much(share / 100)} ({signed(share, 1)}%)"


ANSWER = (_shocks_claim, _calm_claim, checks_finding("the version fitted to levels", "full."))
FINDINGS = (
    *(_calibrated, *ANSWER, checks_finding("the version fitted to growth rates"), _little),
    *(_output, _substitution, _sign, _facts_claim, _variance, _usage),
)

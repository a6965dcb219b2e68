"""The inventories study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, checks_finding, listed
from cyclework.studies.inventories.exhibits.labels import CLAIMED_FACTS

_STRONG = 3  # a log Bayes factor, by Kass and Raftery (1995)


def _calibrated(s: Statistics) -> str:
    said = "This build has no inventory data, so the model is calibrated."
    return said if "calibrated.alpha" in s else ""


def _variance(s: Statistics) -> str:
    pairs = ("target", "eM"), ("Ag", "As"), ("ebeta", "egamma")
    stocks, technology, tastes = (sum(s[f"variance.GDP.{x}"] for x in pair) for pair in pairs)
    return (
        "Since the break, of the variance of the error in forecasting private output a year ahead, "
        f"shocks to inventories account for {stocks:z.0f}%, those to technology for "
        f"{technology:z.0f}% and those to patience and tastes for {tastes:z.0f}%."
    )


def _substitution(s: Statistics) -> str:
    if "posterior.mean.nu" not in s:  # a calibrated nu is no result
        return ""
    sign = s.get("posterior.sign_of_nu", 0)
    if sign > 0:
        return (
            "The main case takes producers' stocks and fixed capital for complements, and puts "
            f"their elasticity of substitution at {s['elasticity_M']:z.2f}."
        )
    if sign < 0:
        return "This build's prior makes producers' stocks a substitute for fixed capital."
    percent = round(100 * s["posterior.complements"])
    return (
        f"Producers' stocks complement fixed capital in {percent}% of the posterior's draws and "
        f"substitute for it in {100 - percent}%"
        f"{'. As neither reaches 90%, the question stays open' if 10 < percent < 90 else ''}."
    )


def _sign(s: Statistics) -> str:
    gains = [s[key] for key in s if key.endswith(".substitutes.evidence")]
    if len(gains) < 2:
        return ""
    low, high = min(gains), max(gains)
    verdict = "do not settle whether producers' stocks and fixed capital are complements"
    if high < -_STRONG or low > _STRONG:
        kind = "substitutes" if low > 0 else "complements"
        verdict = f"favor producers' stocks and fixed capital being {kind}"
    return (
        f"The data {verdict}: over {len(gains)} specifications, the log evidence for substitutes "
        f"runs from {low:+z.1f} to {high:+z.1f} (above {_STRONG} in size is strong)."
    )


def _usage(s: Statistics) -> str:
    s.get("full.posterior.max_rhat")  # read, so that it is withheld if the rival's chains fail too
    factor, noise = s["usage.log_bayes_factor"], 2 * abs(s["usage.log_bayes_factor_se"])
    fits = "better" if factor > noise else "worse" if factor < -noise else "no better or worse"
    margin = abs(factor) - _STRONG
    strength = "is" if margin > noise else "is not" if margin < -noise else "may or may not be"
    return (
        f"In levels, a model in which materials count only when they are used up fits {fits} than "
        f"one in which holding them is productive. Its log Bayes factor is {factor:z.2f} ± "
        f"{noise:.2f} (two standard errors), which {strength} strong evidence (above {_STRONG} in "
        "size)."
    )


def _output(s: Statistics) -> str:
    side = s["facts.gdp_sd.overstated"]
    verb = "overstates" if side > 0 else "understates" if side < 0 else "matches"
    return (
        f"The main case {verb} the cycle in the GDP that it describes, which has no government: "
        f"its s.d. is {s['facts.gdp_sd.model']:z.2f}% in the model and "
        f"{s['facts.gdp_sd.data']:z.2f}% in the data."
    )


def _facts_claim(s: Statistics) -> str:
    sides = {words: s[f"facts.{fact}.overstated"] for fact, words in CLAIMED_FACTS.items()}
    over, under = ([x for x, side in sides.items() if sign * side > 0] for sign in (1, -1))
    matched = len(sides) - len(over) - len(under)
    verdict = "holds" if matched == len(sides) else "holds in part" if matched else "fails"
    misses = [
        f" The band lies {side} the data for {listed([f'the {x}' for x in facts])}."
        for side, facts in (("above", over), ("below", under))
        if facts
    ]
    return (
        "The paper's claim to match the volatility and cyclicality of inventory investment and of "
        f"the stocks' ratios to their targets {verdict} here: the data lie within the model's 90% "
        f"band for {matched} of {len(sides)} such facts.{''.join(misses)}"
    )


def _shocks_claim(s: Statistics) -> str:
    verdict, share = _smallness(s, "claims.variance")
    rival = s["full.claims.variance.share"]
    return (
        f"The paper's claim that inventory shocks matter little {verdict}: they cause {share} of "
        f"the variance of private GDP's cycle. In the case in levels they cause {rival:z.1f}%."
    )


def _calm_claim(s: Statistics) -> str:
    pre, post = s["claims.calm.pre"], s["claims.calm.post"]
    change = f"the s.d. of private GDP's cycle goes from {pre:z.2f}% to {post:z.2f}%"
    if s["claims.calm.fall_low"] <= 0:
        return f"The model finds no clear calm after the break to explain: {change}."
    verdict, share = _smallness(s, "claims.calm")
    return (
        f"The paper's claim that inventories did little to calm output {verdict}: in levels, "
        f"{change} at the break, and their shocks and parameters together account for "
        f"{share} of the fall."
    )


def _smallness(s: Statistics, group: str) -> tuple[str, str]:
    """A claim that a share is small is judged by its whole 90% interval."""
    share, low, high, small = (s[f"{group}.{x}"] for x in ("share", "low", "high", "small"))
    verdict = "holds" if high < small else "fails" if low > small else "stays open"
    return (
        f"(under {small:z.0f}%) {verdict}",
        f"{share:z.1f}% (90% interval {low:z.1f} to {high:z.1f})",
    )


FINDINGS = (
    _calibrated,
    checks_finding("The main case"),
    _output,
    _substitution,
    _sign,
    checks_finding("The case in levels", "full."),
    _facts_claim,
    _shocks_claim,
    _calm_claim,
    _variance,
    _usage,
)
ANSWER = (_shocks_claim, _calm_claim)

"""The parts of the study's papers, and the conclusions that they draw from their figures."""

import re

from cyclework.exhibits.findings import Statistics
from cyclework.exhibits.papers import Paper, Part

_CRITICAL = 1.96  # of a two-sided test at 5%
_SIDES = {
    -1: "significantly below",
    0: "not significantly different from",
    1: "significantly above",
}
_ELASTICITY, _OTHER = r"\.eps_[mq]$", r"(?<!\.eps_[mq])$"
_INFERRED = "by the recipe inferred from the print"


def _share(key: str, ours: Statistics, printed: Statistics) -> dict[str, bool]:
    if not re.search(r"(^|\.)r2(\.|$)", key):
        return {}
    most = printed[key] >= 0.5
    claim = f"single industries explain {'at least' if most else 'under'} half in this case"
    return {claim: (ours[key] >= 0.5) == most}


def _regression(key: str, ours: Statistics, printed: Statistics) -> dict[str, bool]:
    """The tests that the printed estimates pass, made on ours with the same kind of errors."""
    regression = re.sub(r"\.first_[mq]$", "", key.rpartition(".")[0])
    tests = {f"{regression}.eps_m": ("ε_M in this regression", 1)}
    if key.endswith(".eps_q"):
        tests[key] = "ε_Q", 1
    elif key.endswith("_shock"):
        tests[key] = "this coefficient", 0

    def side(s: Statistics, name: str, null: float) -> int:
        t = (s[name] - null) / s[f"{name}_se"]
        return (t > _CRITICAL) - (t < -_CRITICAL)

    claims = {}
    for name, (words, null) in tests.items():
        theirs = side(printed, name, null)
        claims[f"{words} is {_SIDES[theirs]} {null}"] = side(ours, name, null) == theirs
    return claims


def _slope(key: str, ours: Statistics, _: Statistics) -> dict[str, bool]:
    if key.startswith("figure1"):
        return {"an input's share rises with its price": ours["figure1.four_industries.eps_m"] < 1}
    return {"inputs' cost share rises with their price on average": ours["figure2.mean_slope"] > 0}


def _asymmetry(key: str, ours: Statistics, printed: Statistics) -> dict[str, bool]:
    claims = {"mean": "shocks lower GDP on average", "skewness": "GDP is skewed to the left"}
    claims["excess_kurtosis"] = "GDP has fat tails"
    claim = claims.get(key.rpartition(".")[2])
    signed = printed[key] > 0 if key.endswith("kurtosis") else printed[key] < 0
    return {claim: ours[key] * printed[key] > 0} if claim and signed else {}


def _headline(ours: Statistics, printed: Statistics) -> str:
    low, unit = (f"{ours[k]:.2f} for {printed[k]:.2f}" for k in ("r2.benchmark", "r2.unit"))
    return f"We get {low} at the benchmark, and {unit} at unit elasticities."


_MAIN = (
    Part("The headline shares", "Atalay Table 2", r"r2\.(unit|benchmark)$", _share, _headline),
    Part("All of Table 2", "Atalay Table 2", conclusion=_share, plain="main US figures"),
    Part("Other US specifications (Tables 4 and 5)", "Atalay Table [45]", conclusion=_share),
    Part("Episodes (Table 3)", "Atalay Table 3"),
    Part(
        "Other countries (Table 6)",
        "Atalay Table 6",
        conclusion=_share,
        plain="for other countries",
    ),
    Part(
        f"The elasticities of Table 1, {_INFERRED}",
        "Atalay Table 1",
        _ELASTICITY,
        _regression,
        plain="regression estimates, by a procedure inferred from his tables",
    ),
    Part("The rest of that table", "Atalay Table 1", _OTHER, _regression),
    Part("Figures 1 and 2, by that recipe", "Atalay Figure [12].*", conclusion=_slope),
    Part("Numbers in the text", "Atalay (section|footnote|equation) .*|Atalay's marks.*"),
)
_APPENDICES = (
    Part("US samples and trends (Tables 15 and 16)", "Atalay Table 1[56]", conclusion=_share),
    Part("Elasticities in Tables 11 to 13", "Atalay Table 1[1-3]", _ELASTICITY, _regression),
    Part("The rest of those tables", "Atalay Table 1[1-3]", _OTHER, _regression),
    Part("Regressions abroad (Table 14)", "Atalay Table 14", conclusion=_regression),
    Part("Consumption abroad (Table 10)", "Atalay Table 10"),
    Part("Confidential plant records (Table 9)", "Atalay Table 9"),
)
_TABLE_I = Part(
    "Simulated moments of GDP (Table I), within tolerances mostly set after seeing results",
    "Baqaee and Farhi Table I",
    conclusion=_asymmetry,
    plain="simulated figures, with tolerances mostly set afterwards",
)
PAPERS = (
    Paper("Atalay (2017)", _MAIN, _APPENDICES),
    Paper("Baqaee and Farhi (2019)", [_TABLE_I], topic="large shocks to industries"),
)

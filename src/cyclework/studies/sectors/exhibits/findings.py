"""The study's results, and the parts of its statistics' keys, in plain words for the report."""

import re

from cyclework.exhibits.findings import Statistics, how_many, how_much, moved, signed
from cyclework.studies.sectors.settings import COUNTRIES

_NUMBER = r"(\d[\d.]*)"
_APART = 0.1  # two shares of the variance that differ by more are not one firm figure

TERMS = {
    rf"m{_NUMBER}_d{_NUMBER}_q{_NUMBER}": r"ε_M = \1, ε_D = \2, ε_Q = \3",
    rf"m{_NUMBER}_d(\d)over3_q1": r"ε_M = \1, ε_D = \2/3, ε_Q = 1",
    r"m1over3_d(\d)over3_q1": r"ε_M = 1/3, ε_D = \1/3, ε_Q = 1",
    "m1over3_d1_q1": "ε_M = 1/3, ε_D = 1, ε_Q = 1",
    rf"x{_NUMBER}_ls{_NUMBER}": r"ε_X = \1, ε_LS = \2",
    r"eps_d_(\d)_3": r"ε_D = \1/3",
    **{f"eps_{x}": f"ε_{x.upper()}" for x in ("m", "d", "q", "ls")},
    **{f"eta_{x}": f"η_{x.upper()}" for x in "pd"},
    rf"s{_NUMBER}_t{_NUMBER}_e{_NUMBER}": r"σ = \1, θ = \2, ε = \3",
    r"years(\d+)": r"\1-year shocks",
    "baqaee_farhi": "Baqaee and Farhi",
    "domar": "Domar weights'",
    "unit": "unit elasticities",
    "unit_eps_ls_0.5": "unit elasticities, ε_LS = 0.5",
    r"(\d{4})_(\d{4})": r"\1–\2",
    r"top(\d+)": r"\1 largest suppliers",
    r"(footnote|equation)(\d+)": r"\1 \2",
    "[xy]": r"\g<0> coordinate",
    "first_m": "first stage for ε_M",
    "first_q": "first stage for ε_Q",
    "bundle_shock": "suppliers' shock",
    "cragg_donald": "Cragg-Donald statistic",
    "wu_hausman_p": "Wu-Hausman p-value",
    "year": "with year effects",
    "two_year": "two-year changes",
    "io_1972": "input-output table of 1972",
    "none": "no detrending",
    "hp": "HP filter",
    "ols": "OLS",
    "iv": "2SLS",
    "fe": "fixed effects",
    "se": "(standard error)",
    "r2": "R²",
    "n": "observations",
    "f": "F",
    "fire": "F.I.R.E.",
    **{code.lower(): name for code, name in COUNTRIES.items()},
}


def _answer(s: Statistics) -> str:
    gross, net = s["headline.r2"], s["value_added.r2"]
    return (
        f"Shocks to single industries explain {how_much(gross)} ({gross:z.0%}) of the variance of "
        "growth if output means industries' total sales, as in the paper, "
        f"{'and' if (gross > 0.5) == (net > 0.5) else 'but'} {how_much(net)} ({net:z.0%}) if it "
        "means value added, as in GDP."
    )


def _not_firm(s: Statistics) -> str:
    gross, net = s["headline.r2"], s["value_added.r2"]
    return (
        f"Do not cite {gross:.0%} as single industries' share of GDP's volatility: it rests on "
        f"their total sales, and their value added gives {net:.0%}."
    ) * (abs(gross - net) > _APART)


def _recessions(s: Statistics) -> str:
    count, own, common = (s[f"recessions.{name}"] for name in ("count", "own", "common"))
    if not own + common:
        return (
            f"None of the {count:.0f} recessions can be firmly blamed on single industries or on a "
            "shock common to all: the leader changes with the measure of output or with how easily "
            "firms switch between inputs."
        ) * (count > 0)
    return (
        "However output is measured and however easily firms switch between inputs, single "
        f"industries lead in {how_many(own, count)} recessions, and a shock common to all in "
        f"{how_many(common, count)}."
    )


def _elasticity(s: Statistics) -> str:
    keys = [x.removesuffix("r2_low") for x in s if re.fullmatch(r"r2_range\..*\.r2_low", x)]
    if not (r2 := [s[f"{key}r2_{end}"] for key in keys for end in ("low", "high")]):
        return ""
    unsound = any(s.get(f"{key}one_industry_points") for key in keys)
    verdict = "the data do not settle whether single industries explain most of the variance"
    if not unsound and (min(r2) > 0.5 or max(r2) <= 0.5):
        part = "most" if min(r2) > 0.5 else "at most half"
        verdict = f"single industries explain {part} of the variance"
    return (
        f"Measured by total sales, {verdict}: their share runs from {min(r2):.0%} to "
        f"{max(r2):.0%}, depending on how easily firms switch between inputs, over the values "
        "tried that the regressions cannot rule out."
    )


def _importance(s: Statistics) -> str:
    caution = " In the first case, the shock meant to be common to all is in effect one industry's."
    return (
        f"Measured by total sales, single industries explain {s['headline.r2']:.0%} of the "
        f"variance if the elasticity of substitution among inputs is {s['headline.eps_m']:.3g}, "
        f"and {s['r2.unit']:.0%} with the elasticities of one that earlier work assumed."
    ) + caution * bool(s.get("headline.factor_is_one_industry"))


def _sampling(s: Statistics) -> str:
    reported, highest = (f"{s[f'headline.r2{at}']:.0%}" for at in ("", "_at_highest_maximum"))
    other = f" The common shock that fits best, of those found, gives {highest}, not {reported}."
    return (
        "With the elasticity held fixed, resampling the years puts the share from total sales "
        f"between {s['headline.r2_bootstrap_low']:.0%} and {s['headline.r2_bootstrap_high']:.0%}."
    ) + other * (highest != reported)


def _value_added(s: Statistics) -> str:
    said = (
        "Resampling the years puts the share from value added between "
        f"{s['value_added.r2_low']:.0%} and {s['value_added.r2_high']:.0%}."
    )
    if "productivity.r2" in s:
        said += f" Taking measured productivity as the shocks gives {s['productivity.r2']:.0%}."
    return said


def _productivity(s: Statistics) -> str:
    gross, net = (s[f"{x}.productivity_correlation"] for x in ("gross_output", "value_added"))
    closely = "more" if net > gross else "less"
    return (
        "Shocks inferred from value added track measured productivity "
        f"{'about as closely as' if abs(net - gross) < 0.05 else f'{closely} closely than'} those "
        f"from total sales: in the median industry the correlation is {signed(net)}, against "
        f"{signed(gross)}. But value added and productivity come from the same source."
    )


def _measure(s: Statistics) -> str:
    return (
        "The paper's measure of output follows industries' total sales, and is not GDP. Its growth "
        f"has a standard deviation of {s['growth_sd.weighted_output']:.1f} percentage points, "
        f"against {s['growth_sd.measured_gdp']:.1f} for GDP."
    )


def _later_years(s: Statistics) -> str:
    return (
        f"With the data carried on to {s['extended.last_year']:.0f}, the share from total sales is "
        f"{s['extended.longer.main.r2']:.0%}, against {s['extended.sample.main.r2']:.0%} without "
        "the later years."
    )


def _pandemic(s: Statistics) -> str:
    leaders = {"own": "single industries lead", "common": "the common shock leads"}
    firm = (words for side, words in leaders.items() if s.get(f"range.2020.{side}_is_firm"))
    return (
        f"In 2020 {next(firm, 'there is no firm leader: no one kind of shock leads')} under all "
        f"{s['range.2020.readings']:.0f} sets of assumptions tried. Relative to trend, the paper's "
        f"measure of output {moved(s['extended.sample.main.total'])} that year, and GDP "
        f"{moved(s['extended.sample.main.measured_gdp'])}."
    )


def _bottlenecks(s: Statistics) -> str:
    none = round(s["bottlenecks.no_equilibrium"])
    return (
        "In Baqaee and Farhi's model, with workers unable to move, a fall of "
        f"{abs(s['bottlenecks.shock']):g}% in one US industry's productivity typically costs "
        f"{signed(s['bottlenecks.median_ratio'])} times what the industry's size implies, and at "
        f"most {signed(s['bottlenecks.largest_ratio'])} times."
    ) + f" That leaves out {none} for which the model has no equilibrium." * (none > 0)


ANSWER, CAUTIONS = (_answer, _recessions, _elasticity), (_not_firm,)
FINDINGS = (
    *(*ANSWER, _importance, _sampling, _value_added, _productivity, _measure),
    *(_later_years, _pandemic, _bottlenecks),
)

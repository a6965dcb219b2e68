"""The study's results, and the parts of its statistics' keys, in plain words for the report."""

from cyclework.exhibits.findings import Statistics
from cyclework.studies.sectors.settings import COUNTRIES

_NUMBER = r"(\d[\d.]*)"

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


def _importance(s: Statistics) -> str:
    caution = " At the first, the common factor is in effect one industry's shock."
    return (
        "Read from gross output, as in the paper, shocks to single industries account for "
        f"{s['headline.r2']:.0%} of the variance of aggregate growth if the elasticity of "
        f"substitution among inputs is {s['headline.eps_m']:.3g}, and for {s['r2.unit']:.0%} with "
        "the unit elasticities that earlier work assumed."
    ) + caution * bool(s.get("headline.factor_is_one_industry"))


def _value_added(s: Statistics) -> str:
    r2, low, high = (s[f"value_added.r2{end}"] for end in ("", "_low", "_high"))
    said = (
        "Read from value added, with GDP as the aggregate, their share in the main case is "
        f"{r2:.0%} ({low:.0%} to {high:.0%})."
    )
    if "productivity.r2" in s:
        said += f" With measured productivity as the shocks it is {s['productivity.r2']:.0%}."
    if (s.get("gross_output.r2", r2) > 0.5) != (r2 > 0.5):
        said += " So whether they explain most of the variance turns on what is observed."
    return said


def _recessions(s: Statistics) -> str:
    count, own, common = (round(s[f"recessions.{name}"]) for name in ("count", "own", "common"))
    return (
        "Over the elasticities tried and both measures of output, shocks to single industries "
        f"always lead in {own} of {count} recessions, and the common shock in {common}; "
        f"{count - own - common} {'has' if count - own - common == 1 else 'have'} no firm leader."
    ) * (count > 0)


def _productivity(s: Statistics) -> str:
    gross, net = (
        [
            s[f"{measure}.{name}"]
            for name in ("productivity_correlation", "relative_sd", "gdp_correlation")
        ]
        for measure in ("gross_output", "value_added")
    )
    return (
        f"In the median industry, the shocks read from gross output correlate {gross[0]:z.2f} with "
        f"measured productivity and are {gross[1]:.1f} times as volatile. For those from value "
        f"added, which comes from the same account as productivity, the figures are {net[0]:z.2f} "
        f"and {net[1]:.1f}. The two aggregates correlate {gross[2]:z.2f} and {net[2]:z.2f} with "
        "measured GDP."
    )


def _elasticity(s: Statistics) -> str:
    keys = [f"r2_range.iv_year.{errors}." for errors in ("plain", "robust")]
    r2 = [s[f"{key}r2_{end}"] for key in keys for end in ("low", "high")]
    unsound = any(s.get(f"{key}one_industry_points") for key in keys)
    verdict = "these estimates do not settle whether single industries explain most of it"
    if not unsound and (min(r2) > 0.5 or max(r2) <= 0.5):
        how_many = "all" if min(r2) > 0.5 else "none"
        verdict = f"single industries explain most of it at {how_many} of these elasticities"
    return (
        "Across the elasticities traced within the regressions' confidence set, the share of the "
        f"variance read from gross output runs from {r2[0]:.0%} to {r2[1]:.0%}, or from "
        f"{r2[2]:.0%} to {r2[3]:.0%} with robust standard errors; {verdict}."
    )


def _sampling(s: Statistics) -> str:
    reported, highest = (f"{s[f'headline.r2{at}']:.0%}" for at in ("", "_at_highest_maximum"))
    other = f" The best-fitting common factor found gives {highest}, not {reported}."
    return (
        "With the elasticity held fixed, resampling the years gives that share an interval of "
        f"{s['headline.r2_bootstrap_low']:.0%} to {s['headline.r2_bootstrap_high']:.0%}."
    ) + other * (highest != reported)


def _measure(s: Statistics) -> str:
    return (
        "The paper's aggregate is weighted output, which follows the industries' gross output. Its "
        f"growth has a standard deviation of {s['growth_sd.weighted_output']:.1f} points, against "
        f"{s['growth_sd.measured_gdp']:.1f} for measured GDP."
    )


def _later_years(s: Statistics) -> str:
    return (
        f"With output carried on to {s['extended.last_year']:.0f}, the industries' share of the "
        f"variance is {s['extended.longer.main.r2']:.0%}, against "
        f"{s['extended.sample.main.r2']:.0%} in the main sample."
    )


def _pandemic(s: Statistics) -> str:
    own, common = (
        " to ".join(f"{s[f'range.2020.{side}_{end}']:+z.1f}" for end in ("low", "high"))
        for side in ("own", "common")
    )
    verdict = "so there is no firm leader"
    for side, words in {
        "own": "single industries lead",
        "common": "the common shock leads",
    }.items():
        if s.get(f"range.2020.{side}_is_firm"):
            verdict = f"and {words} in each"
    return (
        f"In 2020 weighted output moved by {s['extended.sample.main.total']:+z.1f} points against "
        f"its trend, and measured GDP by {s['extended.sample.main.measured_gdp']:+z.1f}. Over "
        f"{s['range.2020.readings']:.0f} readings, shocks to single industries give {own} and the "
        f"common shock {common}, {verdict}."
    )


def _bottlenecks(s: Statistics) -> str:
    count, none = (round(s[f"bottlenecks.{name}"]) for name in ("industries", "no_equilibrium"))
    return (
        f"In Baqaee and Farhi's model, with fixed labor and the US table of "
        f"{s['bottlenecks.year']:z.0f}, a fall of {abs(s['bottlenecks.shock']):g}% in one "
        f"industry's productivity costs {s['bottlenecks.median_ratio']:z.2f} times what its size "
        f"implies in the median of {count} industries, and at most "
        f"{s['bottlenecks.largest_ratio']:z.2f} times."
    ) + f" That leaves out {none} with no equilibrium." * (none > 0)


ANSWER = (_importance, _value_added, _recessions)
FINDINGS = (
    *(*ANSWER, _productivity, _elasticity, _sampling, _measure),
    *(_later_years, _pandemic, _bottlenecks),
)

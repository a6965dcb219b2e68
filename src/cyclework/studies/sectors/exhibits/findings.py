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
    return (
        f"Shocks to single industries account for {s['headline.r2']:.0%} of the variance of the "
        "model's GDP growth if the elasticity of substitution among inputs is "
        f"{s['headline.eps_m']:.3g}, and for {s['r2.unit']:.0%} with the unit elasticities that "
        "earlier work assumed."
    )


def _elasticity(s: Statistics) -> str:
    key = "r2_range.iv_year.{}.r2_{}"
    r2 = [s[key.format(errors, end)] for errors in ("plain", "robust") for end in ("low", "high")]
    verdict = "these estimates do not settle whether single industries explain most of it"
    if min(r2) > 0.5 or max(r2) <= 0.5:
        how_many = "all" if min(r2) > 0.5 else "none"
        verdict = f"single industries explain most of it at {how_many} of these elasticities"
    return (
        "Across the elasticities traced within the regressions' confidence set, the industries' "
        f"share of the variance runs from {r2[0]:.0%} to {r2[1]:.0%}, or from {r2[2]:.0%} to "
        f"{r2[3]:.0%} with robust standard errors, so {verdict}."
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
        "The model's GDP is weighted output, which follows the industries' gross output. Its "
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
    main, unit = "extended.sample.main", "extended.sample.unit"
    refit = ""
    if "extended.longer.main.own" in s:
        refit = (
            " With the factor estimated on the later years too, the main case's parts are "
            f"{s['extended.longer.main.own']:+z.1f} and {s['extended.longer.main.common']:+z.1f}."
        )
    return (
        f"In 2020 weighted output moved by {s[f'{main}.total']:+z.1f} points against its trend, "
        f"and measured GDP by {s[f'{main}.measured_gdp']:+z.1f}. Shocks to single industries give "
        f"{s[f'{main}.own']:+z.1f} of the former and the common shock {s[f'{main}.common']:+z.1f}; "
        f"with a unit elasticity among inputs they give {s[f'{unit}.own']:+z.1f} and "
        f"{s[f'{unit}.common']:+z.1f}."
    ) + refit


FINDINGS = (_importance, _elasticity, _sampling, _measure, _later_years, _pandemic)
ANSWER = (_importance, _elasticity)

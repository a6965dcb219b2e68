"""The study's results in plain words, for the report."""

from cyclework.exhibits.findings import Statistics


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

"""The study's results in plain words, for the report."""

from cyclework.exhibits.findings import Statistics


def _importance(s: Statistics) -> str:
    return (
        f"Shocks to single industries account for {s['headline.r2']:.0%} of the variance of GDP "
        f"growth if the elasticity of substitution among inputs is {s['headline.eps_m']:.3g}, and "
        f"for {s['r2.unit']:.0%} with the unit elasticities that earlier work assumed."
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


FINDINGS = (_importance, _elasticity, _sampling)

"""The study's results in plain words, for the report."""

from collections.abc import Callable, Mapping


def findings(statistics: Mapping[str, float]) -> list[str]:
    """A sentence is left out if the build lacks one of its numbers."""
    return [
        sentence(*(statistics[f"sectors.{key}"] for key in keys))
        for sentence, keys in _SENTENCES
        if all(f"sectors.{key}" in statistics for key in keys)
    ]


def _benchmark(r2: float, eps_m: float, unit: float) -> str:
    return (
        f"Shocks to single industries account for {r2:.0%} of the variance of GDP growth if the "
        f"elasticity of substitution among inputs is {eps_m:.3g}, and for {unit:.0%} if all "
        "elasticities are one, as earlier work assumed."
    )


def _elasticity(low: float, high: float, robust_low: float, robust_high: float) -> str:
    verdict = "do not settle" if robust_low < 0.5 < robust_high else "settle"
    return (
        f"Across the elasticities that the regressions allow, the share runs from {low:.0%} to "
        f"{high:.0%}, or from {robust_low:.0%} to {robust_high:.0%} with robust standard errors, "
        f"so these estimates {verdict} whether single industries explain most of it."
    )


def _sampling(low: float, high: float, r2: float, highest: float) -> str:
    other = f", and a better-fitting common factor gives {highest:.0%}"
    return (
        f"With the elasticity held fixed, resampling the years puts the share between {low:.0%} "
        f"and {high:.0%}{other if abs(highest - r2) >= 0.005 else ''}."
    )


_SENTENCES: list[tuple[Callable[..., str], list[str]]] = [
    (_benchmark, ["headline.r2", "headline.eps_m", "r2.unit"]),
    (
        _elasticity,
        [
            f"r2_range.iv_year.{errors}.r2_{end}"
            for errors in ("plain", "robust")
            for end in ("low", "high")
        ],
    ),
    (
        _sampling,
        [
            f"headline.r2{end}"
            for end in ("_bootstrap_low", "_bootstrap_high", "", "_at_highest_maximum")
        ],
    ),
]

"""Whether chains have converged, and which checks an estimate passes. Light, for findings."""

from collections.abc import Mapping

MAX_RHAT, MIN_ESS = 1.01, 400  # Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)


def converged(rhat: float, ess: float) -> bool:
    """By the largest R-hat and the smallest effective sample. An undefined one fails."""
    return rhat <= MAX_RHAT and ess >= MIN_ESS


def convergence_caution(rhat: float, ess: float) -> str:
    return (
        f"The chains have not converged: largest R-hat {rhat:.3f} (should be at most {MAX_RHAT}), "
        f"smallest effective sample {ess:.0f} (at least {MIN_ESS}); take more draws."
    )


MAX_DIVERGENT = 0.01
MIN_GAP = -0.25  # log points a period, against the AR(2)

CHECKS = {
    "convergence": f"R-hat at most {MAX_RHAT}, effective sample at least {MIN_ESS}",
    "divergences": f"At most {MAX_DIVERGENT:.0%} of trajectories",
    "forecasts": f"Log score at most {-MIN_GAP} a period below an AR(2)'s",
    "facts": "None rejected",
    "innovations": "No autocorrelation rejected",
    "priors": "No result sensitive to them",
}


def verdicts(s: Mapping[str, float], prefix: str = "") -> dict[str, tuple[bool, str]]:
    """For each check that was made, whether it passed and what it found. `s` are statistics."""

    def value(key: str) -> float:
        return s[prefix + key]

    def count(group: str, failing: str, words: str) -> tuple[bool, str]:
        failed, total = value(f"{group}.{failing}"), value(f"{group}.count")
        return failed == 0, f"{failed:.0f} of {total:.0f} {words}"

    rhat, ess = value("posterior.max_rhat"), value("posterior.min_ess")
    divergent = value("posterior.divergent_share")
    found = {
        "convergence": (converged(rhat, ess), f"R-hat {rhat:.3f}, effective sample {ess:.0f}"),
        "divergences": (divergent <= MAX_DIVERGENT, f"{divergent:.1%} of trajectories"),
    }
    if f"{prefix}forecast.gap_ar2" in s:
        gap = value("forecast.gap_ar2")
        found["forecasts"] = gap >= MIN_GAP, f"log score {gap:+z.2f} a period against an AR(2)"
    if f"{prefix}predictive.count" in s:
        found["facts"] = count("predictive", "rejected", "rejected")
        found["innovations"] = count("innovations", "rejected", "autocorrelated")
    return found | {"priors": count("prior", "sensitive", "results sensitive")}

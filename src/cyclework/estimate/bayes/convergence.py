"""The one rule for whether chains have converged."""

MAX_RHAT, MIN_ESS = 1.01, 400  # Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)


def converged(rhat: float, ess: float) -> bool:
    """By the largest R-hat and the smallest effective sample. An undefined one fails."""
    return rhat <= MAX_RHAT and ess >= MIN_ESS


def convergence_caution(rhat: float, ess: float) -> str:
    return (
        f"The chains have not converged: largest R-hat {rhat:.3f} (should be at most {MAX_RHAT}), "
        f"smallest effective sample {ess:.0f} (at least {MIN_ESS}); take more draws."
    )

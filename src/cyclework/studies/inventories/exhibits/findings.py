"""The inventories study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics

_STRONG = 3  # a log Bayes factor, by Kass and Raftery (1995)


def _calibrated(s: Statistics) -> str:
    said = "This build has no inventory data, so the model is calibrated."
    return said if "calibrated.alpha" in s else ""


def _variance(s: Statistics) -> str:
    pairs = ("target", "eM"), ("Ag", "As"), ("ebeta", "egamma")
    stocks, technology, tastes = (sum(s[f"variance.GDP.{x}"] for x in pair) for pair in pairs)
    return (
        "Of the variance of the error in forecasting private output a year ahead, shocks to the "
        f"two kinds of inventories account for {stocks:z.0f}%, those to technology for "
        f"{technology:z.0f}% and those to patience and tastes for {tastes:z.0f}%."
    )


def _substitution(s: Statistics) -> str:
    percent = round(100 * s["posterior.complements"])
    said = (
        f"Producers' stocks complement fixed capital in {percent}% of the posterior's draws and "
        f"substitute for it in {100 - percent}%"
        f"{'. As neither reaches 90%, the question stays open' if 10 < percent < 90 else ''}."
    )
    return said if "posterior.mean.nu" in s else ""  # a calibrated nu is no result


def _usage(s: Statistics) -> str:
    factor, noise = s["usage.log_bayes_factor"], 2 * s["usage.log_bayes_factor_se"]
    fits = "better" if factor > noise else "worse" if factor < -noise else "no better or worse"
    margin = abs(factor) - _STRONG
    strength = "is" if margin > noise else "is not" if margin < -noise else "may or may not be"
    return (
        f"A model in which materials count only when they are used up fits {fits} than one in "
        f"which holding them is productive. The log Bayes factor is {factor:z.2f} ± {noise:.2f} "
        f"(two standard errors), which {strength} strong evidence (above {_STRONG} in size)."
    )


FINDINGS = (_calibrated, _variance, _substitution, _usage)

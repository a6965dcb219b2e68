"""The study's results in plain words, for the report."""

from collections.abc import Mapping

_ESTIMATIONS = ("posterior", "pre", "post", "usage")
# Kass and Raftery (1995) call a log Bayes factor above 3 strong.
_STRONG = 3


def findings(statistics: Mapping[str, float]) -> list[str]:
    s = {key.removeprefix("inventories."): value for key, value in statistics.items()}
    sentences = []
    if "calibrated.alpha" in s:
        sentences.append("This build has no inventory data, so the model is calibrated.")
    if "variance.GDP.Ag" in s:
        sentences.append(
            "Shocks to the two kinds of inventories account for "
            f"{s['variance.GDP.target'] + s['variance.GDP.eM']:.0f}% of the unforeseen movement of "
            "private output over a year, and shocks to technology for "
            f"{s['variance.GDP.Ag'] + s['variance.GDP.As']:.0f}%."
        )
    if "posterior.complements" in s:
        sentences.append(_on_substitution(s["posterior.complements"]))
    if "usage.log_bayes_factor" in s:
        sentences.append(_on_usage(s["usage.log_bayes_factor"]))
    if any(
        s.get(f"{each}.max_rhat", 1) > 1.01 or s.get(f"{each}.min_ess", 400) < 400
        for each in _ESTIMATIONS
    ):
        sentences.append("Some chains have not converged, so these figures are provisional.")
    return sentences


def _on_substitution(probability: float) -> str:
    if 0.1 < probability < 0.9:
        return (
            "The data leave open whether producers' stocks complement fixed capital or substitute "
            f"for it: the first has probability {probability:.0%}."
        )
    role = "complement" if probability > 0.5 else "substitute for"
    return (
        f"Producers' stocks {role} fixed capital, with probability "
        f"{max(probability, 1 - probability):.0%}."
    )


def _on_usage(log_bayes_factor: float) -> str:
    verdict = "better than" if log_bayes_factor > 0 else "worse than"
    if abs(log_bayes_factor) < _STRONG:
        verdict = "about as well as"
    return (
        f"A model in which materials count only when they are used up fits {verdict} one in which "
        f"holding them is productive (log Bayes factor {log_bayes_factor:.1f})."
    )

"""The pipeline study in plain words, for the report."""

from collections.abc import Mapping

TITLE = "The production pipeline"
QUESTION = "How do shocks travel from primary to intermediate to final goods?"
HEADLINES = ("responses", "propagation", "posterior", "moments")


def findings(statistics: Mapping[str, float]) -> list[str]:
    found = {key.removeprefix("pipeline."): value for key, value in statistics.items()}
    sentences = [
        *_peaks(found, "", "In the estimated model"),
        *_peaks(found, "calibrated.", "In the model as calibrated in the config"),
    ]
    if {"elasticity.intermediate", "elasticity.final"} <= found.keys():
        pair = found["elasticity.intermediate"], found["elasticity.final"]
        ease = "easy" if min(pair) > 1 else "hard" if max(pair) < 1 else "easy at one stage only"
        sentences.append(
            f"Replacing goods from upstream with capital and labour is {ease}: the elasticities "
            f"of substitution are {pair[0]:.1f} at the intermediate stage and {pair[1]:.1f} at the "
            "final one. They rest on the model's equating each stage's output with its stocks."
        )
    if "moments.count" in found:
        sentences.append(
            f"{found['moments.inside']:.0f} of {found['moments.count']:.0f} moments of the data "
            "that it was fitted to lie within the model's 90% range."
        )
    if found.get("posterior.converged") == 0:
        sentences.append("The chains have not converged, so these figures are rough.")
    return sentences


def _peaks(found: Mapping[str, float], prefix: str, opening: str) -> list[str]:
    keys = [f"{prefix}response.{shock}.Y.peak" for shock in ("aP", "aM", "aF")]
    if not all(key in found for key in keys):
        return []
    primary, intermediate, final = (abs(found[key]) for key in keys)
    return [
        f"{opening}, a typical productivity shock moves final output by at most {primary:.2f}% if "
        f"it strikes primary industries, {intermediate:.2f}% if intermediate ones and {final:.2f}% "
        "if final ones."
    ]

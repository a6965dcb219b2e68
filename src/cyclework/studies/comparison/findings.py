"""The comparison in plain words, for the report."""

from collections.abc import Mapping

from cyclework.studies.comparison.labels import MODELS

TITLE = "Inventory models compared"
QUESTION = "Which model of inventories behaves most like the US economy?"
HEADLINES = ("facts",)


def findings(statistics: Mapping[str, float]) -> list[str]:
    found = {key.removeprefix("comparison."): value for key, value in statistics.items()}
    sentences = []
    if {"data.relative_sd.pre", "data.relative_sd.post"} <= found.keys():
        sentences.append(
            f"US output was {found['data.relative_sd.pre']:.2f} times as volatile as final sales "
            f"in the earlier sample, and {found['data.relative_sd.post']:.2f} times in the later."
        )
    if {"data.recession_share.pre", "data.recession_share.post"} <= found.keys():
        sentences.append(
            f"Inventory investment made up {found['data.recession_share.pre']:.0%} of the fall in "
            f"output in the earlier recessions, and {found['data.recession_share.post']:.0%} in "
            "the later."
        )
    scores = [
        f"{found[f'{name}.inside']:.0f} of {found[f'{name}.facts']:.0f} for the "
        f"“{label.lower()}” model"
        for name, label in MODELS.items()
        if f"{name}.facts" in found
    ]
    if scores:
        sentences.append(
            f"The facts that lie within a model's 90% range number {', '.join(scores)}. "
            "A wide range passes more easily, so this is no ranking."
        )
    return sentences

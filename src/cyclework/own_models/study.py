"""A user's model as a study, so that the workflow and the report treat it like any other."""

from collections import Counter
from collections.abc import Mapping

from cyclework.exhibits.findings import Statistics, checks_finding, listed
from cyclework.lazy import Lazy
from cyclework.own_models.settings import ModelSettings
from cyclework.storage import FIGURE_FORMATS, TABLE_FORMATS
from cyclework.study import Study, studies

CASE = "main"
YEAR_AHEAD = 4

_TABLES = {x: x for x in ("checks", "predictive", "prior_sensitivity", "posterior", "variances")}
_TABLES |= {"forecasts_table": "forecasts", "data": "data"}
_FIGURES = {"predictive_figure": "predictive", "densities": "posterior"}
_FIGURES |= {"responses": "responses", "history": "history"}
_NUMBERS = {"response_bands": "responses", "history_parts": "history", "shocks": "shocks"}
# The files of each product of `model_exhibits`, for the command and the workflow alike.
PRODUCTS = {
    product: (name, formats)
    for names, formats in (
        (_TABLES, TABLE_FORMATS),
        (_FIGURES, FIGURE_FORMATS),
        (_NUMBERS, (".csv",)),
    )
    for product, name in names.items()
}


def _recessions(s: Statistics) -> str:
    counts = Counter(_under(s, "recessions.largest"))
    times = [f"`{shock}` in {count:.0f}" for shock, count in counts.most_common() if count]
    total = s["recessions.count"]
    return (
        f"Of the shocks that strike after a peak, the one that lowers output most is "
        f"{listed(times)} of the {total:.0f} US recessions in the sample."
    ) * bool(times)


def _variances(s: Statistics) -> str:
    shares, largest = _under(s, "variance"), dict[str, str]()
    for key in sorted(shares, key=shares.__getitem__, reverse=True):
        series, shock = key.split(".")
        largest.setdefault(series, f"`{shock}` for `{series}` ({shares[key]:.0f}%)")
    return (
        f"The shock with the largest share of forecast variance {YEAR_AHEAD} periods ahead is "
        f"{listed([largest[series] for series in sorted(largest)])}."
    ) * bool(largest)


def _under(s: Statistics, group: str) -> dict[str, float]:
    return {key.removeprefix(f"{group}."): s[key] for key in s if key.startswith(f"{group}.")}


RESULTS = (_recessions, _variances)
_ANSWER = (*RESULTS, checks_finding("the estimate"))


def with_own_models(models: Mapping[str, ModelSettings]) -> dict[str, Study]:
    """The project's studies, and then one for each of these."""
    return studies() | {name: _study(name, each) for name, each in models.items()}


def _study(name: str, settings: ModelSettings) -> Study:
    return Study(
        title=settings.title or f"Your model {name}",
        question="What does this model blame for US recessions?",
        settings=ModelSettings,
        findings=_ANSWER,
        answer=_ANSWER,
        headlines=("recession_causes", "checks", "posterior", "data"),
        figure="history",
        caveat="It is read from a Dynare file of yours, and is no part of cyclework's own results.",
        output="The model's own, less its mean growth.",
        output_name="Its own output",
        causes=settings.causes,
        names_own_causes=True,
        cases=(CASE,),
        main_case=CASE,
        model=Lazy("own_models.problems.read_model"),
    )

"""A Dynare file's whole estimation, on its own data, into a folder with one page."""

import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cyclework.errors import DataError
from cyclework.estimate.bayes.checks.forecasts import forecast_scores
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.sampling import sample_posterior
from cyclework.estimate.bayes.verdicts import MAX_DIVERGENT, USES
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.pages import read_exhibit, render
from cyclework.files import ResultsFolder, write_text
from cyclework.own_models.exhibits import model_exhibits
from cyclework.own_models.problems import holdout, read_quietly
from cyclework.own_models.study import PRODUCTS, RESULTS
from cyclework.settings import configured_values
from cyclework.storage import write_products

_TEMPLATE = Path(__file__).with_name("templates") / "estimate.html"
_POSTERIOR, _PAGE, _PREFIX = "posterior.nc", "report.html", "model"
_CAREFUL = 0.95
_FILES = {x: [name + each for each in formats] for x, (name, formats) in PRODUCTS.items()}
_FILES["statistics"] = ["statistics.csv"]


def estimate_file(
    file: Path, out: Path, options: Mapping[str, Any], sampler: Mapping[str, Any]
) -> Iterator[str]:
    """Yields what to tell the user, as it goes."""
    read, config = read_quietly(file), configured_values()
    problem, inputs = read.problem_on(None, **options), [*read.files, read.data_file]
    names = [_PAGE, *(name for files in _FILES.values() for name in files)]
    everything = ResultsFolder(out, [_POSTERIOR, *names], inputs)
    everything.check()
    yield from read.notes
    yield f"Estimating {len(problem.priors)} parameters. {problem.describe_sample()}"
    estimate = _quietly(read.model, problem, **sampler)
    if estimate.draws["diverging"].mean() > MAX_DIVERGENT and "acceptance" not in sampler:
        yield "Too many trajectories diverged. Sampling again, with shorter steps."
        estimate = _quietly(read.model, problem, **sampler, acceptance=_CAREFUL)
    with everything.writing() as scratch:  # the draws are safe, whatever follows
        estimate.save(scratch / _POSTERIOR)
    yield f"\n{estimate}\n"

    seed, unscored = sampler.get("seed", 0), []
    split = holdout(problem, config["model_defaults"]["training_share"])
    try:
        scores = forecast_scores(read.model, split.problem, split.trained_to, seed=seed)
    except DataError:
        scores, unscored = None, ["The sample has too few complete periods to test forecasts on."]
    products = model_exhibits(_PREFIX, read, estimate, scores, config["checks"]["draws"], seed)
    statistics = Statistics.of(_PREFIX, products["statistics"])
    findings = [*sentences(RESULTS, statistics), *unscored]
    with ResultsFolder(out, names, inputs).writing() as scratch:
        made = {name: x for name, x in _FILES.items() if products[name] is not None}
        write_products(products, {k: [str(scratch / x) for x in v] for k, v in made.items()}, "")
        shown = {
            name: read_exhibit(scratch / each, scratch)
            for name, files in made.items()
            for each in files
            if each.endswith((".md", ".png"))
        }
        page = render(
            _TEMPLATE,
            name=file.name,
            findings=findings,
            cautions=estimate.cautions(),
            withheld=estimate.gate_caution,
            exhibits=shown,
            command="",
        )
        write_text(scratch / _PAGE, page)
    yield from findings
    uses = products["checks"].data.set_index("check").filter(USES, axis=0)
    for check, row in () if estimate.gate_caution else uses.iterrows():
        yield f"{check.capitalize()}: {row['verdict']}. {row['statement']}"
    yield f"\nOpen {out / _PAGE}."


def _quietly(*arguments: Any, **settings: Any) -> Estimate:
    """The estimate's own summary says all that the warnings would."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return sample_posterior(*arguments, **settings)

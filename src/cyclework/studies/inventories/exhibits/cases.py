"""The estimated cases, as the exhibits take and name them."""

from collections.abc import Mapping

from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.exhibits import posteriors
from cyclework.studies.inventories.estimate.problems import sign_of_nu
from cyclework.studies.inventories.exhibits.labels import SIGNS
from cyclework.studies.inventories.model.equations import build_model
from cyclework.studies.inventories.settings import MAIN_CASE, SUBSTITUTES, USAGE


def fitted(estimates: Mapping[str, Estimate], draws: int) -> dict[str, Fitted]:
    return {case: Fitted(build_model, each, draws) for case, each in estimates.items()}


def case_label(case: str, fit: Fitted) -> str:
    sign = SIGNS[sign_of_nu(fit.problem)]
    kinds = {MAIN_CASE: f"{sign} (main)", USAGE: "Usage only", SUBSTITUTES: SIGNS[-1]}
    return f"{kinds.get(case, sign)}, {fit.span}"


def cautioned(products: Mapping[str, object], fits: Mapping[str, Fitted]) -> dict[str, object]:
    """The products, with a warning of each of these cases that has not converged."""
    estimates = {case_label(case, fit): fit.estimate for case, fit in fits.items()}
    return posteriors.cautioned(products, estimates)

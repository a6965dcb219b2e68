"""What drives recessions: five studies rebuilt from public source files.

The names in `__all__` are the public API (docs/api.md), and keep working in later releases.
Everything in the sub-packages may change. Each name is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cyclework.released import keep_old_paths

keep_old_paths()

_PUBLIC = {
    "errors": "CycleworkError",
    "measure.component": "Component",
    "measure.index_numbers": (
        "fisher fisher_without tornqvist tornqvist_by_prices tornqvist_without"
    ),
    "measure.splicing": "splice",
    "measure.consolidation": "consolidate",
    "dsge.model": "Model",
    "dsge.notation": "exp log",
    "dsge.responses": "impulse_responses simulate",
    "dsge.solution": "Solution",
    "dsge.state_space": "StateSpace",
    "estimate.filtering.kalman": "Noise",
    "estimate.filtering.public": "kalman_filter kalman_smoother",
    "estimate.regression.public": "ols two_stage_least_squares",
    "estimate.bayes.problem": "Problem",
    "estimate.bayes.settings": "Prior",
    "estimate.bayes.estimates": "Estimate",
    "estimate.bayes.sampling": "sample_posterior",
    "dynare.own_models": "export_dynare",
    "estimate.bayes.checks.forecasts": "forecast_scores",
    "estimate.bayes.checks.every_check": "check_estimate",
    "studies.accounting.own_data.exhibits.account": "account",
    "studies.accounting.own_data.exhibits.countries": "account_countries",
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names.split()}

# Editors and type checkers read these imports, and Python the table. A test keeps the two alike.
if TYPE_CHECKING:
    from cyclework.dsge.model import Model as Model
    from cyclework.dsge.notation import exp as exp
    from cyclework.dsge.notation import log as log
    from cyclework.dsge.responses import impulse_responses as impulse_responses
    from cyclework.dsge.responses import simulate as simulate
    from cyclework.dsge.solution import Solution as Solution
    from cyclework.dsge.state_space import StateSpace as StateSpace
    from cyclework.dynare.own_models import export_dynare as export_dynare
    from cyclework.errors import CycleworkError as CycleworkError
    from cyclework.estimate.bayes.checks.every_check import check_estimate as check_estimate
    from cyclework.estimate.bayes.checks.forecasts import forecast_scores as forecast_scores
    from cyclework.estimate.bayes.estimates import Estimate as Estimate
    from cyclework.estimate.bayes.problem import Problem as Problem
    from cyclework.estimate.bayes.sampling import sample_posterior as sample_posterior
    from cyclework.estimate.bayes.settings import Prior as Prior
    from cyclework.estimate.filtering.kalman import Noise as Noise
    from cyclework.estimate.filtering.public import kalman_filter as kalman_filter
    from cyclework.estimate.filtering.public import kalman_smoother as kalman_smoother
    from cyclework.estimate.regression.public import ols as ols
    from cyclework.estimate.regression.public import (
        two_stage_least_squares as two_stage_least_squares,
    )
    from cyclework.measure.component import Component as Component
    from cyclework.measure.consolidation import consolidate as consolidate
    from cyclework.measure.index_numbers import fisher as fisher
    from cyclework.measure.index_numbers import fisher_without as fisher_without
    from cyclework.measure.index_numbers import tornqvist as tornqvist
    from cyclework.measure.index_numbers import tornqvist_by_prices as tornqvist_by_prices
    from cyclework.measure.index_numbers import tornqvist_without as tornqvist_without
    from cyclework.measure.splicing import splice as splice
    from cyclework.studies.accounting.own_data.exhibits.account import account as account
    from cyclework.studies.accounting.own_data.exhibits.countries import (
        account_countries as account_countries,
    )
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"cyclework has no public name {name!r}")
        return getattr(import_module(f"cyclework.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__

"""What drives recessions: five studies rebuilt from public source files.

The names in `__all__` are the public API (docs/api.md), and keep working in later releases.
Everything in the sub-packages may change. Each name is imported when it is first used.
"""

from importlib import import_module
from typing import Any

from cyclework.released import keep_old_paths

keep_old_paths()

_PUBLIC = {
    "errors": "CycleworkError",
    "measure.index_numbers": (
        "Component fisher fisher_without tornqvist tornqvist_by_prices tornqvist_without"
    ),
    "measure.splicing": "splice",
    "measure.consolidation": "consolidate",
    "dsge.model": "Model",
    "dsge.notation": "exp log",
    "dsge.responses": "impulse_responses simulate",
    "dsge.solution": "Solution StateSpace",
    "estimate.filtering.kalman": "Noise kalman_filter kalman_smoother",
    "estimate.regression.iv": "ols two_stage_least_squares",
    "estimate.bayes.problem": "Problem",
    "estimate.bayes.settings": "Prior",
    "estimate.bayes.estimates": "Estimate",
    "estimate.bayes.sampling": "sample_posterior",
    "estimate.bayes.checks.forecasts": "forecast_scores",
    "estimate.bayes.checks.every_check": "check_estimate",
    "studies.accounting.own_data.exhibits.account": "account",
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names.split()}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"cyclework has no public name {name!r}")
    return getattr(import_module(f"cyclework.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

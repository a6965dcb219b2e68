"""Every name that a release documented and that has since moved, and how it keeps working."""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from cyclework.errors import ConfigError

# Below `cyclework.`: a whole module, or one `module:name`, and the module that holds it now.
MOVED = {
    "estimate.aggregates": "estimate.bayes.aggregates",
    "estimate.confidence_sets": "estimate.regression.confidence_sets",
    "estimate.decompositions": "estimate.bayes.decompositions",
    "estimate.factors": "estimate.classical.factors",
    "estimate.iv": "estimate.regression.iv",
    "estimate.iv:ols": "estimate.regression.public",
    "estimate.iv:two_stage_least_squares": "estimate.regression.public",
    "estimate.kalman": "estimate.filtering.kalman",
    "estimate.kalman:kalman_filter": "estimate.filtering.public",
    "estimate.kalman:kalman_smoother": "estimate.filtering.public",
    "estimate.problem": "estimate.bayes.problem",
    "estimate.sandwich": "estimate.regression.sandwich",
    "estimate.weak_instruments": "estimate.regression.weak_instruments",
    "studies.accounting.episodes": "studies.accounting.estimate.wedges",
    "studies.accounting.estimate:estimate": "studies.accounting.estimate.search",
    "studies.accounting.samples": "studies.accounting.data",
    "studies.accounting.wedges": "studies.accounting.estimate.wedges",
    "studies.sectors.model.importance": "studies.sectors.estimate.importance",
    "studies.sectors.model.settings": "studies.sectors.settings",
    "studies.sectors.network.economy": "studies.sectors.data.economy",
}

# A key of the config, and what its last part is called now.
RENAMED_SETTINGS = {
    "comparison.break_quarter": "break_period",
    "pipeline.estimation.break_quarter": "break_period",
}

# The stages study's keys, columns and saved estimates spell this shock so.
STAGES_LABOR = "labour"


def with_current_keys(values: Mapping[str, Any], within: str = "") -> dict[str, Any]:
    """Settings with each released key under its present name."""
    current: dict[str, Any] = {}
    for key, value in values.items():
        place = within if key in ("quick", "latest") else f"{within}.{key}".lstrip(".")
        name = RENAMED_SETTINGS.get(place, key)
        if name != key and values.get(name, value) != value:
            raise ConfigError(f"`{place}` and `{name}` are one setting. Give only `{name}`.")
        current[name] = with_current_keys(value, place) if isinstance(value, Mapping) else value
    return current


class _OldPaths:
    """An importer for the paths in MOVED. It loads a name's new home when the name is used."""

    def find_spec(self, name: str, path: Sequence[str] | None, _: Any = None) -> ModuleSpec | None:
        if not name.startswith("cyclework."):  # every import in the process passes here
            return None
        old, modules = name.removeprefix("cyclework."), {x.partition(":")[0] for x in MOVED}
        if not any(f"{each}.".startswith(f"{old}.") for each in modules):
            return None
        present = PathFinder.find_spec(name, path)
        if present and present.origin:  # a package of today's, whose file holds no code
            present.loader = self if old in modules else present.loader  # type: ignore[assignment]
            return present
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("cyclework.")

        def moved(name: str) -> Any:
            home = MOVED.get(f"{old}:{name}", MOVED.get(old))
            if home and name == "__all__":  # for `import *`
                return [each for each in vars(import_module(f"cyclework.{home}")) if each[0] != "_"]
            if not home or name.startswith("__"):
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(import_module(f"cyclework.{home}"), name)

        vars(module)["__getattr__"] = moved


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())

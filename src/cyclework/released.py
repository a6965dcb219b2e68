"""Every name that a release documented and that has since moved, and how it keeps working."""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from cyclework.errors import ConfigError

# Below `cyclework.`: a whole module, or one name within a module, and where it is now.
MOVED = {
    "estimate.aggregates": "estimate.bayes.aggregates",
    "estimate.confidence_sets": "estimate.regression.confidence_sets",
    "estimate.decompositions": "estimate.bayes.decompositions",
    "estimate.factors": "estimate.classical.factors",
    "estimate.iv": "estimate.regression.iv",
    "estimate.kalman": "estimate.filtering.kalman",
    "estimate.problem": "estimate.bayes.problem",
    "estimate.sandwich": "estimate.regression.sandwich",
    "estimate.weak_instruments": "estimate.regression.weak_instruments",
    "studies.accounting.episodes": "studies.accounting.estimate.wedges",
    "studies.accounting.estimate.estimate": "studies.accounting.estimate.search.estimate",
    "studies.accounting.samples": "studies.accounting.data",
    "studies.accounting.wedges": "studies.accounting.estimate.wedges",
    "studies.sectors.model.importance": "studies.sectors.estimate.importance",
    "studies.sectors.model.settings.Specification": "studies.sectors.settings.Specification",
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
        name = RENAMED_SETTINGS.get(place, key) if place != within else key
        if name != key and values.get(name, value) != value:
            raise ConfigError(f"`{place}` and `{name}` are one setting. Give only `{name}`.")
        current[name] = with_current_keys(value, place) if isinstance(value, Mapping) else value
    return current


class _OldPaths:
    """An importer for the paths in MOVED. It loads a name's new home when the name is used."""

    def find_spec(self, name: str, path: Sequence[str] | None, _: Any = None) -> ModuleSpec | None:
        old = name.removeprefix("cyclework.")
        if old == name or not any(f"{each}.".startswith(f"{old}.") for each in MOVED):
            return None
        present = PathFinder.find_spec(name, path)
        if present and present.origin and not any(x.rpartition(".")[0] == old for x in MOVED):
            return None
        spec = ModuleSpec(name, self, loader_state=present, is_package=True)  # type: ignore[arg-type]
        if present and present.origin:
            spec.origin, spec.has_location = present.origin, True
            spec.submodule_search_locations = present.submodule_search_locations
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old, spec = module.__name__.removeprefix("cyclework."), module.__spec__
        if spec and spec.origin:
            spec.loader_state.loader.exec_module(module)

        def moved(name: str) -> Any:
            whole = f"{MOVED[old]}.{name}" if old in MOVED else ""
            home, _, now = MOVED.get(f"{old}.{name}", whole).rpartition(".")
            if home and name == "__all__":  # for `import *`
                return [each for each in vars(import_module(f"cyclework.{home}")) if each[0] != "_"]
            if not home or name.startswith("__"):
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(import_module(f"cyclework.{home}"), now)

        vars(module)["__getattr__"] = moved


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())

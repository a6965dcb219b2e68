"""Scenarios: named changes of settings, each built in folders of its own. See docs/scenarios.md."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from cyclework.errors import ConfigError
from cyclework.files import write_text
from cyclework.project import BUILD_NAME, build_name
from cyclework.settings import (
    RUN_KEYS,
    configured_values,
    merged,
    nested,
    read_yaml,
    research_choices,
)
from cyclework.sources.live.records import FROZEN
from cyclework.workflow.config import GeneralSettings, load_config

REMEMBERED = Path("results/scenarios.yaml")
_HEADER = "# The settings with which each scenario was last run. You may edit or delete an entry.\n"

Changes = dict[str, Any]


@dataclass(frozen=True)
class Scenarios:
    """The scenarios that there are, and the one that this run builds, if any."""

    chosen: str | None
    changes: Mapping[str, Changes]  # by name
    listed: tuple[str, ...]  # those of the config; the rest are remembered
    given: Changes  # the command line's keys that say where and how to build

    @classmethod
    def of(cls, command_line: Mapping[str, Any]) -> "Scenarios":
        values = merged(configured_values(), command_line)
        listed = _by_name(values["scenarios"], "the setting `scenarios`")
        remembered = _by_name(read_yaml(REMEMBERED) if REMEMBERED.exists() else {}, REMEMBERED)
        changes = remembered | listed
        given = {key: x for key, x in command_line.items() if key in RUN_KEYS}
        own = {key: x for key, x in command_line.items() if key not in RUN_KEYS}
        if values["scenario"] in (None, "null", ""):
            return cls(None, changes, tuple(listed), dict(command_line))
        name = _checked_name(values["scenario"])
        if name not in changes and not own:
            raise ConfigError(
                f"There is no scenario `{name}`. There are: {', '.join(changes) or 'none'}. To "
                f"make it, give its settings too, as in `--config scenario={name} seed=1`."
            )
        changes[name] = merged(changes.get(name, {}), own)
        return cls(name, changes, tuple(listed), given)

    def settings(self) -> GeneralSettings:
        """Those of this run. A fault in any listed scenario stops it too."""
        return self._loaded[self.chosen]

    def notice(self) -> str:
        main, own = (
            research_choices(self._loaded[name].model_dump(mode="json"))
            for name in (None, self.chosen)
        )
        differing = [f"{key} = {x}" for key, x in own.items() if x != main.get(key)]
        return f"Scenario {self.chosen}: {'; '.join(differing) or 'no setting differs'}."

    def check_folders(self, vintage: str) -> None:
        """The scenario `b` of a vintage `a` would share its folders with a vintage `a-b`."""
        build = build_name(vintage, self.chosen)
        if self.chosen and Path("data/raw", build, FROZEN).exists():
            raise ConfigError(
                f"results/{build}/ belongs to the vintage of that name. Rename the scenario."
            )
        for name in self.changes:
            other = vintage.removesuffix(f"-{name}")
            if other != vintage and Path("data/raw", other).exists():
                raise ConfigError(
                    f"results/{vintage}/ belongs to the scenario `{name}` of the vintage {other}. "
                    f"Rename data/raw/{vintage}/, or remove the scenario."
                )

    def remember(self) -> None:
        known = read_yaml(REMEMBERED) if REMEMBERED.exists() else {}
        if self.chosen and known.get(self.chosen) != self.changes[self.chosen]:
            known[self.chosen] = self.changes[self.chosen]
            write_text(REMEMBERED, _HEADER + yaml.safe_dump(known, allow_unicode=True))

    @cached_property
    def _loaded(self) -> dict[str | None, GeneralSettings]:
        """The main build's settings under None, and each listed or chosen scenario's."""
        main = self._settings(None)
        names = filter(None, {*self.listed, self.chosen})
        return {None: main, **{name: self._settings(name, main) for name in names}}

    def _settings(self, name: str | None, main: GeneralSettings | None = None) -> GeneralSettings:
        own = self.changes[name] if name else {}
        changes = merged(self.given, own) | {"scenario": name}
        try:
            settings = load_config(changes)
        except ConfigError as error:
            if not name:
                raise
            raise ConfigError(f"In the scenario `{name}`: {error}") from None
        if main and not settings.offline and settings.fred_as_of != main.fred_as_of:
            raise ConfigError(
                f"The scenario `{name}` sets `fred_as_of`, which would replace the main build's "
                "downloads. Build `latest` with it, and keep that with `cyclework freeze`."
            )
        return settings


def _by_name(scenarios: object, where: object) -> dict[str, Changes]:
    scenarios = scenarios or {}
    if not isinstance(scenarios, dict) or not all(isinstance(x, dict) for x in scenarios.values()):
        raise ConfigError(
            f"In {where}, each scenario needs a name and its settings, as in "
            "`loose: {sectors.model.parameters.eps_m: 0.3}`."
        )
    found = {_checked_name(name): nested(changes) for name, changes in scenarios.items()}
    for name, changes in found.items():
        if keys := sorted(RUN_KEYS & changes.keys()):
            raise ConfigError(
                f"In {where}, the scenario `{name}` sets `{keys[0]}`, which says where or how to "
                "build. Give that on the command line."
            )
    return found


def _checked_name(name: object) -> str:
    if isinstance(name, bool) or not re.fullmatch(BUILD_NAME, str(name)):
        raise ConfigError(
            f"`{name}` cannot name a scenario. Use one word of letters, digits, `-`, `_` and `.`; "
            "the target `scenarios` builds all that the config lists."
        )
    if str(name).casefold().split("-")[-1] == "quick":
        raise ConfigError(
            f"`{name}` cannot name a scenario: `quick` is reserved for builds with few draws. "
            "Choose another name."
        )
    return str(name)

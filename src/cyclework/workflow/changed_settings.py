"""Which settings differ from the shipped ones, so that no result passes for the project's own.

config/config.yaml may have been edited, so config/shipped.json holds its values as shipped.
Run this module to write that file anew.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from cyclework.errors import ConfigError
from cyclework.files import write_text
from cyclework.project import ROOT
from cyclework.settings import shipped_values
from cyclework.sources.settings import SourceSettings
from cyclework.study import studies
from cyclework.workflow.config import GeneralSettings, load_config

SHIPPED = ROOT / "config" / "shipped.json"
# These say which build to make and where its files come from, and the exhibits show them anyway.
_NO_RESEARCH_CHOICE = {*SourceSettings.model_fields, "quick", "archive", "compare_with"} - {
    "fred_as_of"
}


def changed_settings(
    settings: GeneralSettings, own_files: Iterable[str] = (), confidential_files: Iterable[str] = ()
) -> dict[str, str]:
    """Each dotted key that differs, with words for its value and the shipped one.

    These words go into results and archives, so they give no user's file its folder, and a
    confidential one not even its name.
    """
    files = {name: json.dumps(Path(name).name) for name in own_files}
    files |= dict.fromkeys(confidential_files, "a confidential file")

    def words(value: Any) -> str:
        return files.get(value, json.dumps(value)) if isinstance(value, str) else json.dumps(value)

    same_build = {"quick": settings.quick, "vintage": settings.vintage}
    recorded = shipped_values() | json.loads(SHIPPED.read_bytes())  # with any study of the user's
    try:
        shipped = load_config(same_build, recorded)
    except ConfigError:
        return {"config": "of another form than the shipped one, so any value may differ"}
    new, old = (
        dict(_leaves(each.model_dump(mode="json", exclude=_NO_RESEARCH_CHOICE)))
        for each in (settings, shipped)
    )
    return {
        key: f"{words(new.get(key))} (shipped: {json.dumps(old.get(key))})"
        for key in {**old, **new}
        if new.get(key) != old.get(key)
    }


def by_study(changed: Mapping[str, str]) -> dict[str, str]:
    """For each study, and the shared data: its own changes, and those that belong to no study."""
    return {
        name: "; ".join(
            f"{key} = {words}"
            for key, words in changed.items()
            if key.split(".")[0] not in studies().keys() - {name}
        )
        for name in ("data", *studies())
    }


def _leaves(values: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, f"{within}{key}.")
        else:
            yield f"{within}{key}", value


if __name__ == "__main__":
    write_text(SHIPPED, json.dumps(shipped_values(), indent=1) + "\n")

"""Which settings differ from the shipped ones, so that no result passes for the project's own.

config/config.yaml may have been edited, so config/shipped.json holds its values as shipped.
Run this module to write that file anew.
"""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cyclework.errors import ConfigError
from cyclework.files import write_text
from cyclework.settings import RUN_KEYS, SHIPPED, differences, leaves, shipped_values
from cyclework.study import studies
from cyclework.workflow.config import GeneralSettings, load_config
from cyclework.workflow.provenance import Job, Plan

_OWN_MODELS = ("models", "model_defaults")  # they change none of the project's own results


def changed_settings(settings: GeneralSettings) -> dict[str, str]:
    """Each dotted key that differs, with words for its value and the shipped one."""
    same_build = {"quick": settings.quick, "vintage": settings.vintage}
    recorded = shipped_values() | json.loads(SHIPPED.read_bytes())  # with any study of the user's
    try:
        shipped = load_config(same_build, recorded)
    except ConfigError:
        return {"config": "of another form than the shipped one, so any value may differ"}
    new, old = (
        dict(leaves(each.model_dump(mode="json", exclude={*RUN_KEYS, *_OWN_MODELS})))
        for each in (settings, shipped)
    )
    return differences(new, old)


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


def settings_note(
    changed: Mapping[str, str], config: Mapping[str, Any], plan: Plan, job: Job
) -> str:
    """What a job's tables and figures must say: the changed settings that may have reached them.

    One has, if its value is a param or an input of this job or of one before it. A null or an
    empty list is named in all of its study's exhibits.
    """
    if not changed or not any(file.endswith((".md", ".png")) for file in job.writes):
        return ""
    jobs = {each for file in plan.behind(job.writes) if (each := plan.maker(file))}
    others = studies().keys() - {name for each in jobs for name in each.step.split(".")[1:2]}
    used = [value for each in jobs for value in _parts([each.params, each.wildcards])]
    used += [Path(file).name for each in jobs for file in each.reads]
    values = dict(leaves(config))

    def reaches(key: str) -> bool:
        value = values.get(key)
        if isinstance(value, list):
            return not value or any(each in used for each in value)
        return value is None or value in used or Path(str(value)).name in used

    named = [x for x in changed if x.split(".")[0] not in others and reaches(x)]
    words = "; ".join(f"{key} = {_shortened(changed[key])}" for key in named)
    return words and f"Changed settings: {words}."


def _parts(value: Any) -> Iterator[Any]:
    yield value
    if isinstance(value, Mapping | list | tuple):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _parts(each)


def _shortened(words: str) -> str:
    return words if len(words) <= 120 else "(see the report)"


if __name__ == "__main__":
    write_text(SHIPPED, json.dumps(shipped_values(), indent=1) + "\n")

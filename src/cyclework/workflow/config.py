"""The whole config's schema, put together from its sections' own."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import pydantic

from cyclework.measure.settings import Settings as DataSettings
from cyclework.project import study_names
from cyclework.settings import Section, checked, configured_values, merged, with_draws
from cyclework.sources.settings import SourceSettings


class ArchiveSettings(Section):
    allow_quick: bool


class GeneralSettings(SourceSettings):
    """The keys that belong to no study."""

    seed: pydantic.NonNegativeInt
    quick: bool
    archive: ArchiveSettings
    data: DataSettings


def load_config(changes: Mapping[str, Any]) -> GeneralSettings:
    """config/config.yaml with the command line's changes, checked before any work starts."""
    sections: dict[str, Any] = {
        name: import_module(f"cyclework.studies.{name}.settings").Settings for name in study_names()
    }
    schema = pydantic.create_model("Config", __base__=GeneralSettings, **sections)
    values = merged(configured_values(), changes)
    config = checked(schema, with_draws(values, quick=False))
    if not config.quick:
        return config
    # A number of draws given on the command line wins over the file's quick one.
    values = merged(with_draws(configured_values(), quick=True), with_draws(changes, quick=True))
    return checked(schema, values)

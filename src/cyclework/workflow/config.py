"""The whole config's schema, put together from its sections' own."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import pydantic

from cyclework.errors import ConfigError
from cyclework.measure.settings import Settings as DataSettings
from cyclework.own_models.settings import ModelDefaults, ModelName, ModelSettings
from cyclework.project import BUILD_NAME
from cyclework.settings import Section, checked, configured_values, merged, with_draws
from cyclework.sources.settings import SourceSettings
from cyclework.study import studies


class ArchiveSettings(Section):
    allow_quick: bool
    only: tuple[str, ...]

    @pydantic.field_validator("only", mode="before")
    @classmethod
    def _one_needs_no_list(cls, only: object) -> object:
        return only.split(",") if isinstance(only, str) else only or ()


class CheckSettings(Section):
    draws: int = pydantic.Field(ge=20)


class DataSetSettings(Section):
    concordance: str | None


class GeneralSettings(SourceSettings):
    """The keys that belong to no study."""

    seed: pydantic.NonNegativeInt
    quick: bool
    scenario: str | None
    compare_with: str = pydantic.Field(pattern=f"^{BUILD_NAME}$")
    archive: ArchiveSettings
    checks: CheckSettings
    data: DataSettings
    datasets: DataSetSettings
    model_defaults: ModelDefaults
    models: dict[ModelName, ModelSettings]


@cache
def _schema() -> type[GeneralSettings]:
    sections: dict[str, Any] = {name: study.settings for name, study in studies().items()}
    return pydantic.create_model("Config", __base__=GeneralSettings, **sections)


def load_config(
    changes: Mapping[str, Any], base: Mapping[str, Any] | None = None
) -> GeneralSettings:
    """config/config.yaml, or `base`, with the command line's changes. All is checked."""
    layers = base or configured_values(), _with_nulls(changes)

    def resolved(quick: bool, current: bool) -> GeneralSettings:
        # What the command line gives wins over the file's `quick:` and `latest:` blocks.
        values: dict[str, Any] = {}
        for layer in layers:
            plain = with_draws(layer, quick)
            plain.pop("scenarios", None)  # each is checked as a config of its own
            longer = plain.pop("latest", {})
            if not isinstance(longer, Mapping):
                raise ConfigError("Setting `latest` must be a block of settings. Correct it.")
            values = merged(values, merged(plain, longer) if current else plain)
        return checked(_schema(), values | {"models": _with_defaults(values)})

    config = resolved(quick=False, current=False)
    return (
        resolved(config.quick, config.is_current) if config.quick or config.is_current else config
    )


def _with_defaults(values: Mapping[str, Any]) -> Any:
    """The section `models`. Whatever is no block is left for the schema to refuse."""
    models, defaults = values["models"] or {}, values["model_defaults"]
    if not isinstance(models, Mapping) or not isinstance(defaults, Mapping):
        return models
    return {
        name: merged(defaults, own) if isinstance(own, Mapping) else own
        for name, own in models.items()
        if own is not None
    }


def _with_nulls(value: Any) -> Any:
    """Snakemake's --config hands over `null` as a word."""
    if isinstance(value, Mapping):
        return {key: _with_nulls(each) for key, each in value.items()}
    return None if value == "null" else value

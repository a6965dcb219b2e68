"""Reading and checking settings. Values live in config/config.yaml; schemas hold none."""

import difflib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

import pydantic
import yaml

from cyclework.errors import ConfigError
from cyclework.project import ROOT

YamlLoader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

Quarter = Annotated[str, pydantic.Field(pattern=r"^\d{4}Q[1-4]$")]


class Section(pydantic.BaseModel):
    """A block of settings: unknown keys and non-finite numbers are refused."""

    model_config = pydantic.ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


S = TypeVar("S", bound=pydantic.BaseModel)


def read_yaml(path: Path) -> dict[str, Any]:
    """A YAML file whose top level is a mapping."""
    try:
        values = yaml.load(path.read_bytes(), Loader=YamlLoader)
    except OSError as error:
        raise ConfigError(f"Cannot read {path}: {error.strerror}. Check its name.") from None
    except yaml.YAMLError as error:
        raise ConfigError(f"Cannot read {path}: {error}\nMend or restore the file.") from None
    if not isinstance(values, dict | None):
        raise ConfigError(f"{path} must hold `key: value` pairs. Mend or restore the file.")
    return values or {}


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes` laid over it, mapping by mapping."""
    result = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if nested else value
    return result


def shipped_values() -> dict[str, Any]:
    """The project's own config/config.yaml."""
    return read_yaml(ROOT / "config" / "config.yaml")


def configured_values() -> dict[str, Any]:
    """The shipped config, overlaid by a config/config.yaml in the current folder if any."""
    local = Path("config/config.yaml")
    if local.is_file() and local.resolve() != ROOT / local:
        return merged(shipped_values(), read_yaml(local))
    return shipped_values()


def with_draws(values: Mapping[str, Any], quick: bool) -> dict[str, Any]:
    """Resolve the `quick:` blocks in a section: apply them in a quick build, else drop them."""
    plain = {
        key: with_draws(value, quick) if isinstance(value, Mapping) else value
        for key, value in values.items()
        if not (key == "quick" and isinstance(value, Mapping))
    }
    changes = values.get("quick")
    return merged(plain, changes) if quick and isinstance(changes, Mapping) else plain


def load_section(name: str, schema: type[S], changes: Mapping[str, Any] | None = None) -> S:
    """One section of the config (dotted for a sub-section), for use outside the workflow."""
    values = with_draws(configured_values(), quick=False)
    for key in name.split("."):
        values = values[key]
    return checked(schema, merged(values, changes or {}), within=name)


def checked(
    schema: type[S],
    values: Mapping[str, Any],
    within: str = "",
    where: str = "config/config.yaml or the command line",
) -> S:
    """Validate `values`, turning every fault into one message that names its key."""
    try:
        return schema.model_validate(values)
    except pydantic.ValidationError as error:
        faults = [_describe(fault, schema, within) for fault in error.errors()]
    raise ConfigError("\n".join([*faults, f"Correct it where it was set: {where}."]))


def _describe(fault: Mapping[str, Any], schema: type[pydantic.BaseModel], within: str) -> str:
    key = ".".join(str(part) for part in (within, *fault["loc"]) if part != "")
    if fault["type"] == "extra_forbidden":
        known = _keys_at(schema, fault["loc"][:-1])
        close = difflib.get_close_matches(str(fault["loc"][-1]), known, n=1)
        hint = f"Did you mean `{close[0]}`?" if close else f"Known there: {', '.join(known)}."
        return f"Unknown setting `{key}`. {hint if known else ''}".strip()
    if fault["type"] == "missing":
        return f"Setting `{key}` is missing."
    reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
    given = "" if isinstance(fault["input"], Mapping) else f" is {fault['input']!r}"
    return f"Setting `{key}`{given}: {reason}."


def _keys_at(schema: Any, location: tuple[Any, ...]) -> list[str]:
    for key in location:
        field = getattr(schema, "model_fields", {}).get(key)
        schema = field.annotation if field else None
    return list(getattr(schema, "model_fields", ()))

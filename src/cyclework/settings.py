"""Reading and checking settings. Values live in config/config.yaml; schemas hold none."""

import difflib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

import pydantic
import yaml

from cyclework.errors import ConfigError
from cyclework.project import ROOT

# config/config.yaml may have been edited, so this holds its values as shipped.
SHIPPED = ROOT / "config" / "shipped.json"

CONFIDENTIAL = re.compile(r"\.plants\.file")  # the keys that describe records of single plants

# These keys say which build to make and where its files come from. All others are research choices.
RUN_KEYS = frozenset(
    "vintage scenario scenarios quick offline mirrors downloads archive compare_with".split()
)

_FOLDERS = re.compile(r'"[^" ][^"]*/(?=[^"/]*\.[A-Za-z]\w*")|"[~./][^"]*/')  # of a path, in JSON

Quarter = Annotated[str, pydantic.Field(pattern=r"^\d{4}Q[1-4]$")]


class Section(pydantic.BaseModel):
    """A block of settings: unknown keys and non-finite numbers are refused."""

    model_config = pydantic.ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


S = TypeVar("S", bound=pydantic.BaseModel)


def _refuse_repeated_keys(node: yaml.Node | None) -> None:
    """PyYAML would keep the last of them without a word."""
    if not isinstance(node, yaml.CollectionNode):
        return
    lines: dict[str, int] = {}
    for child in node.value:
        if isinstance(node, yaml.MappingNode):
            key, child = child
            name, line = str(key.value), key.start_mark.line + 1
            if name in lines:
                raise yaml.YAMLError(
                    f"`{name}` on line {line} repeats the key on line {lines[name]}, and one of "
                    "the two would be lost. Join them into one."
                )
            lines[name] = line
        if child.start_mark.index > node.start_mark.index:  # else an alias of an earlier block
            _refuse_repeated_keys(child)


def read_yaml(path: Path) -> dict[str, Any]:
    """A YAML file whose top level is a mapping."""
    try:
        text = path.read_bytes()
        _refuse_repeated_keys(yaml.compose(text, yaml.CSafeLoader))
        values = yaml.load(text, yaml.CSafeLoader)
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


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """With each dotted key, as in `{"a.b": 1}`, turned into blocks."""
    result: dict[str, Any] = {}
    for key, value in values.items():
        for part in reversed(str(key).split(".")):
            value = {part: value}
        result = merged(result, value)
    return result


def assigned(assignments: Iterable[str]) -> dict[str, Any]:
    """The settings of a command's `--config KEY=VALUE ...`."""
    values: dict[str, Any] = {}
    for assignment in assignments:
        try:
            key, text = assignment.split("=", 1)
            values = merged(values, nested({key: yaml.safe_load(text)}))
        except (ValueError, yaml.YAMLError):
            raise ConfigError(f"{assignment} is not KEY=VALUE, as in offline=true.") from None
    return values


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


def changed_from_shipped(section: str) -> dict[str, str]:
    """The keys of a section (dotted for a sub-section) that a config file has changed, in words."""
    new, old = (
        {
            key: x
            for key, x in leaves(with_draws(each, False))
            if f"{key}.".startswith(f"{section}.")
        }
        for each in (configured_values(), json.loads(SHIPPED.read_bytes()))
    )
    return differences(new, old)


def differences(new: Mapping[str, Any], old: Mapping[str, Any]) -> dict[str, str]:
    """Each dotted key whose value differs, with words for it and the shipped one.

    These words go into what is shared, so they give no file its folder, and the file of
    confidential records not even its name.
    """
    return {
        key: f"{_shareable(key, new.get(key))} (shipped: {json.dumps(old.get(key))})"
        for key in {**old, **new}
        if new.get(key) != old.get(key)
    }


def research_choices(values: Mapping[str, Any]) -> dict[str, str]:
    """A whole config's values by dotted key, in words that may be shared."""
    chosen = {key: value for key, value in values.items() if key not in RUN_KEYS}
    return {key: _shareable(key, value) for key, value in leaves(chosen)}


def leaves(values: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from leaves(value, f"{within}{key}.")
        else:
            yield f"{within}{key}", value


def _shareable(key: str, value: Any) -> str:
    if CONFIDENTIAL.search(key) and value is not None:
        return "confidential"
    text = json.dumps(value, default=str, ensure_ascii=False)
    return _FOLDERS.sub('"', text)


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

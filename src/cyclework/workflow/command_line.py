"""Settings and targets on the command line, as users write them and as Snakemake needs them."""

import difflib
import json
import os
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from cyclework.errors import ConfigError

_SETTINGS_FLAGS, _FILE_FLAGS = ("--config", "-C"), ("--configfile", "--configfiles")


class CommandLine(NamedTuple):
    """Snakemake heeds only the last --config and --configfile, and lets each swallow targets."""

    targets: list[str]  # those that followed one of the two flags
    settings: list[str]
    files: list[str]
    rest: list[str]

    @classmethod
    def of(cls, arguments: Iterable[str]) -> "CommandLine":
        line, flag, first = cls([], [], [], []), "", True
        for word in (part for each in arguments for part in _flag_and_value(each)):
            if word in (*_SETTINGS_FLAGS, *_FILE_FLAGS):
                flag, first = word, True
                continue
            flag = "" if word.startswith("-") else flag
            if not flag:
                line.rest.append(word)
            elif flag in _SETTINGS_FLAGS and (first or "=" in word):
                line.settings.append(_nested(word))
            elif flag in _FILE_FLAGS and (first or word.endswith((".yaml", ".yml", ".json"))):
                line.files.append(word)
            else:
                line.targets.append(word)
            first = False
        return line

    def words(self) -> list[str]:
        """With each of the two flags at most once, and where it swallows nothing."""
        end = self.rest.index("--") if "--" in self.rest else len(self.rest)
        files = ["--configfile", *self.files] if self.files else []
        settings = ["--config", *self.settings] if self.settings else []
        return [*self.targets, *self.rest[:end], *files, *settings, *self.rest[end:]]


def repeats_a_flag(arguments: Iterable[str]) -> bool:
    flags = [_flag_and_value(word)[0] for word in arguments]
    return any(sum(map(flags.count, names)) > 1 for names in (_SETTINGS_FLAGS, _FILE_FLAGS))


def check_targets(targets: Iterable[str], rules: Collection[Any], files: list[str]) -> None:
    """Refuse a target that no rule makes, and suggest the nearest rule or exhibit."""
    names = [rule.name for rule in rules]
    for target in targets:
        made = any(rule.is_producer(os.path.relpath(target)) for rule in rules)
        if target in names or made or Path(target).is_file():
            continue
        by_name = {Path(file).stem: file for file in files if file.endswith((".md", ".png"))}
        known = by_name | {x: x for x in (*names, *files)}
        close = difflib.get_close_matches(target, known, n=1)
        hint = f"Did you mean `{known[close[0]]}`? " if close else ""
        raise ConfigError(
            f"This build has no target `{target}`. {hint}`./run help` lists the main ones."
        )


def _flag_and_value(word: str) -> list[str]:
    flag, equals, value = word.partition("=")
    return [flag, value] if equals and flag in (*_SETTINGS_FLAGS, *_FILE_FLAGS) else [word]


def _nested(setting: str) -> str:
    """`a.b.c=1` as `a={b: {c: 1}}`."""
    key, equals, text = setting.partition("=")
    if not equals or not re.fullmatch(r"[A-Za-z_][\w-]+(\.[\w-]+)*", key):
        raise ConfigError(f"--config takes KEY=VALUE, such as seed=1, and got `{setting}`.")
    first, *inner = key.split(".")
    if not inner:
        return setting
    try:
        value = yaml.load(text, yaml.BaseLoader) if text else "null"  # as Snakemake reads values
    except yaml.YAMLError:
        raise ConfigError(f"The value in `{setting}` is no YAML. Check its brackets.") from None
    for name in reversed(inner):
        value = {name: value}
    return f"{first}={json.dumps(value, ensure_ascii=False)}"

"""`cyclework run`: the command line as users write it, and as Snakemake needs it."""

import difflib
import itertools
import json
import os
import re
import sys
import tempfile
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

import platformdirs
import yaml

from cyclework.errors import ConfigError
from cyclework.project import ROOT, RUN

USAGE = """\
Build the studies:  ./run [quick] [TARGET ...] [flags]    (installed: cyclework run ...)

targets
  (none)                    every study, the scorecard and the report
{studies}
  data                      the processed data that the studies share
  summary, report           summary.html and summary.pdf; report.html and its appendix
  scorecard, macros         scorecard.csv, statistics.tex
  datasets                  the data sets as CSV files, with their codebook
  archive                   one zip file for a journal; --config archive.only=... for a part
  scenarios                 each scenario that the config lists; other targets narrow it
  sources                   fetch every raw file, and build nothing
  refresh, changes          today's data, and what they move
  results/pinned/...        one table or figure, by its path

flags
  quick (as first word)     few draws: for a look, not for citation
  --config KEY=VALUE ...    change settings, such as sectors.model.parameters.eps_m=0.3
  --config scenario=NAME    keep such changes apart, in results/<vintage>-NAME/
  --configfile FILE         the same from a file
  -p                        Snakemake's log in place of the progress display
  -n, --cores N             show what would run; limit the cores. Snakemake's other flags work too

In a checkout: ./run test, ./run bench, ./run setup. The manual starts at README.md."""

SCENARIOS = "scenarios"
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

    def check_files(self) -> None:
        """Snakemake would pass over a repeated key, and answer other faults with a traceback."""
        for file in self.files:
            from cyclework.settings import read_yaml  # pydantic would delay every run

            read_yaml(Path(file))


def usage() -> str:
    from cyclework.study import studies

    lines = (f"  {name:26}{study.title}" for name, study in studies().items())
    return USAGE.format(studies="\n".join(lines))


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """The command behind `cyclework run [quick] [TARGET] [flags]`. Later flags win."""
    if sys.platform == "win32":
        raise ConfigError("The workflow does not run on Windows itself. Run it in WSL.")
    quick = arguments[:1] == ["quick"]
    line = CommandLine.of(arguments[quick:])
    if quick:
        line.settings.insert(0, "quick=true")
    line.check_files()
    # An installed copy has its profiles in the package.
    words = [
        str(ROOT / x) if x.startswith("workflow/profiles/") and not Path(x).exists() else x
        for x in line.words()
    ]
    targets = _leading_targets(words)
    defaults = ["--cores", "all", "--snakefile", str(ROOT / "Snakefile")]
    return [sys.executable, "-m", "snakemake", *targets, *defaults, *words[len(targets) :]]


def launch(arguments: Sequence[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    try:
        (cache := platformdirs.user_cache_path()).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:  # Snakemake cannot start without a cache
        os.environ["XDG_CACHE_HOME"] = str(Path(".snakemake/cache").absolute())
    os.execv(sys.executable, snakemake_command(arguments))


def heed_every_setting() -> None:
    """For plain `snakemake`: start again with each flag once, if it has dropped one for a later."""
    flags = [_flag_and_value(word)[0] for word in sys.argv[1:]]
    line = CommandLine.of(sys.argv[1:])
    moved = _changes_folder()
    if any(sum(map(flags.count, names)) > 1 for names in (_SETTINGS_FLAGS, _FILE_FLAGS)):
        if moved:  # the folder that relative paths began in is no longer known
            raise ConfigError("With --directory, give --config and --configfile once each.")
        os.execv(sys.executable, [sys.executable, "-m", "snakemake", *line.words()])
    if not moved:
        line.check_files()


def build_scenarios(names: Sequence[str]) -> None:
    """If `scenarios` is among the targets, run the rest of the command for each, and exit."""
    line = CommandLine.of(sys.argv[1:])
    if SCENARIOS not in (*line.targets, *line.rest):
        return
    if not names:
        raise ConfigError("The config lists no scenario. Add one under the setting `scenarios`.")
    if _changes_folder():
        raise ConfigError("The target `scenarios` takes no --directory. Run it from that folder.")
    from cyclework.workers import run_tied  # it would delay every run

    targets, rest = ([x for x in each if x != SCENARIOS] for each in (line.targets, line.rest))
    failed = []
    for name in names:
        one = CommandLine(targets, [*line.settings, f"scenario={name!r}"], line.files, rest)
        if run_tied([sys.executable, "-m", "snakemake", *one.words()], Path.cwd(), os.environ):
            failed.append(name)
    if failed:
        raise ConfigError(
            f"These scenarios stopped: {', '.join(failed)}. See their messages above."
        )
    sys.exit(0)


def check_targets(rules: Collection[str], made: Callable[[str], object], files: list[str]) -> None:
    """Refuse a target that no rule makes, and suggest the nearest rule or exhibit."""
    for target in _leading_targets(sys.argv[1:]):
        if target in rules or Path(target).is_file() or made(os.path.relpath(target)):
            continue
        by_name = {Path(file).stem: file for file in files if file.endswith((".md", ".png"))}
        known = by_name | {x: x for x in (*rules, *files)}
        close = difflib.get_close_matches(target, known, n=1)
        hint = f"Did you mean `{known[close[0]]}`? " if close else ""
        raise ConfigError(
            f"This build has no target `{target}`. {hint}`{RUN} help` lists the main ones."
        )


def _changes_folder() -> bool:
    return any(word.startswith(("-d", "--dir")) and "debug" not in word[:7] for word in sys.argv)


def _leading_targets(words: Iterable[str]) -> list[str]:
    """After a flag, only Snakemake can tell a target from that flag's value."""
    return list(itertools.takewhile(lambda word: not word.startswith("-"), words))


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

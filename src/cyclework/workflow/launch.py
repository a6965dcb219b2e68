"""Start Snakemake on the project's Snakefile, in the current folder."""

import os
import sys
from collections.abc import Sequence

from cyclework.project import ROOT


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """The command behind `cyclework run [quick] [TARGET] [flags]`. Later flags win."""
    words = list(arguments)
    if words[:1] == ["quick"]:
        words = _with_setting(words[1:], "quick=true")
    defaults = ["--cores", "all", "--snakefile", str(ROOT / "Snakefile")]
    return [sys.executable, "-m", "snakemake", *defaults, *words]


def launch(arguments: Sequence[str]) -> int:
    """Become Snakemake, so that signals and the exit status are its own."""
    os.execv(sys.executable, snakemake_command(arguments))


def _with_setting(words: list[str], setting: str) -> list[str]:
    """Snakemake keeps only the last --config, so the setting joins that one."""
    words = [part for word in words for part in _split_config(word)]
    flags = [i for i, word in enumerate(words) if word in ("--config", "-C")]
    if flags:
        return [*words[: flags[-1] + 1], setting, *words[flags[-1] + 1 :]]
    end = words.index("--") if "--" in words else len(words)
    return [*words[:end], "--config", setting, *words[end:]]


def _split_config(word: str) -> list[str]:
    return word.split("=", 1) if word.startswith("--config=") else [word]

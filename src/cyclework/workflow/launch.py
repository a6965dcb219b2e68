"""Start Snakemake on the project's Snakefile, in the current folder."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from cyclework.project import ROOT
from cyclework.workflow.command_line import CommandLine

USAGE = """\
Build the studies:  ./run [quick] [TARGET ...] [flags]    (installed: cyclework run ...)

targets
  (none)                    every study, the scorecard and the report
{studies}
  data                      the processed data that the studies share
  scorecard, macros, report scorecard.csv, statistics.tex, report.html
  archive                   one zip file for a journal
  sources                   fetch every raw file, and build nothing
  refresh, changes          today's data, and what they move
  results/pinned/...        one table or figure, by its path

flags
  quick (as first word)     few draws: for a look, not for citation
  --config KEY=VALUE ...    change settings, such as sectors.model.parameters.eps_m=0.3
  --configfile FILE         the same from a file
  -p                        Snakemake's log in place of the progress display
  -n, --cores N             show what would run; limit the cores. Snakemake's other flags work too

In a checkout: ./run test, ./run bench, ./run setup. The manual starts at README.md."""


def usage() -> str:
    from cyclework.study import studies

    lines = (f"  {name:26}{study.title}" for name, study in studies().items())
    return USAGE.format(studies="\n".join(lines))


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """The command behind `cyclework run [quick] [TARGET] [flags]`. Later flags win."""
    words = list(arguments)
    if words[:1] == ["quick"]:
        line = CommandLine.of(words[1:])
        line.settings.insert(0, "quick=true")
    else:
        line = CommandLine.of(words)
    for file in line.files:
        from cyclework.settings import read_yaml  # pydantic would delay every run

        read_yaml(Path(file))  # for one line in place of Snakemake's traceback
    defaults = ["--cores", "all", "--snakefile", str(ROOT / "Snakefile")]
    return [sys.executable, "-m", "snakemake", *defaults, *line.words()]


def launch(arguments: Sequence[str]) -> int:
    """Become Snakemake, so that signals and the exit status are its own."""
    os.execv(sys.executable, snakemake_command(arguments))

"""The last lines of a build that has succeeded."""

import json
import os
import sys
import textwrap
from pathlib import Path
from typing import Any

from cyclework.workflow.layout import Layout
from cyclework.workflow.step import QUICK_STAMP


def closing_lines(workflow: Any, layout: Layout, findings: bool) -> str:
    """The headline findings, the checks that failed, and where to read more."""
    if workflow.dag is None:  # --wait-for-files gave up before the plan was made
        return ""
    summary, report = layout.result("summary.json"), layout.result("report.html")
    blocks = _findings(Path(summary)) if findings and _is_current(summary, workflow) else []
    places = [f"Results are in {layout.result()}/"] if len(workflow.dag) else []
    if _is_current(report, workflow):
        places.append(f"The report is {report}")
    if layout.quick and (blocks or places):
        places.append(QUICK_STAMP)
    return "\n\n".join(filter(None, [*blocks, "\n".join(places)]))


def _is_current(file: str, workflow: Any) -> bool:
    """Whether the run has built the file, or has found it and all that it stands on up to date."""
    in_part = workflow.dag_settings.allowed_rules or workflow.dag_settings.batch
    planned = any(file in map(str, job.output) for job in workflow.dag.jobs)
    return planned and not in_part and Path(file).is_file()


def _findings(summary: Path) -> list[str]:
    found = json.loads(summary.read_text(encoding="utf-8"))
    lists = {"Findings:": found["headlines"], "Checks that failed:": found["failed_checks"]}
    return ["\n".join([title, *map(_item, lines)]) for title, lines in lists.items() if lines]


def _item(sentence: str) -> str:
    """Whole in a pipe, for `grep`; a terminal would break it within a word."""
    if not sys.stderr.isatty():
        return f"- {sentence}"
    width = min(os.get_terminal_size(sys.stderr.fileno()).columns or 80, 100)
    return textwrap.fill(sentence, width, initial_indent="- ", subsequent_indent="  ")

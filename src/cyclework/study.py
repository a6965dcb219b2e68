"""What a study declares of itself, and the studies that there are. See docs/new-study.md."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cyclework.lazy import Lazy
from cyclework.project import PACKAGE
from cyclework.settings import Section

if TYPE_CHECKING:
    from cyclework.dsge.model import Model
    from cyclework.estimate.bayes.problems.problem import Problem
    from cyclework.exhibits.findings import Finding
    from cyclework.exhibits.papers import Paper
    from cyclework.storage import SavedBuild

    Values = dict[str, float]

APPENDIX_ONLY = (
    "Only the paper's appendix was at hand, and our specification was chosen after seeing results "
    "on these data."
)


@dataclass(frozen=True, kw_only=True)
class Study:
    """All that the workflow, the report and the commands know of a study.

    `studies/<name>/study.py` holds one, as `STUDY`. That module must import nothing slow.
    """

    title: str
    question: str
    settings: type[Section]  # the schema of its section of the config
    authors: str = ""  # as the summary names them
    paper: str = ""  # as an archive cites it
    papers: Sequence[Paper] = ()  # the parts by which the report says what replicates
    order: int = 90  # its place in the report, from 0 to 100

    findings: Sequence[Finding] = ()
    answer: Sequence[Finding] = ()  # three of them, a sentence each; else the first
    gist: Sequence[Finding] = ()  # what it adds, for the summary; else its answer's first sentence
    cautions: Sequence[Finding] = ()  # for the summary: what not to use, beyond what checks say
    headlines: Sequence[str] = ()  # the main exhibits; its chapter shows the first few
    figure: str = ""  # the one that the chapter opens with; else the first headline
    caveat: str = ""  # what its label of trust cannot see
    terms: Mapping[str, str] = field(default_factory=dict)  # words for the parts of its keys

    output: str = ""  # what its table of recessions takes for output
    output_name: str = "Output"  # the same, as a column's heading
    causes: Mapping[str, str] = field(default_factory=dict)  # each one's kind, as in `KINDS`
    names_own_causes: bool = False  # a cause of no such kind keeps its name, and is not `other`

    cases: Sequence[str] = ()  # the estimations that the shared sampler runs
    main_case: str = ""
    model: Lazy[..., Model] | None = None  # takes a problem's `model_options`
    compared: Mapping[str, str] = field(default_factory=dict)  # its `Aggregates`, with labels

    # For `cyclework irf`: models with parameters that need no data.
    parameter_sets: Mapping[str, Lazy[[], tuple[Model, Values]]] = field(default_factory=dict)
    # For `cyclework export`, if the study's estimates are not the shared sampler's.
    export: Lazy[[str, SavedBuild], tuple[Model, Problem, Values]] | None = None
    commands: Sequence[Callable[[Any], None]] = ()  # each adds to argparse's sub-commands


@cache
def studies() -> dict[str, Study]:
    """Every study by its folder's name, in the report's order."""
    names = sorted(file.parent.name for file in PACKAGE.glob("studies/*/study.py"))
    found = {name: import_module(f"cyclework.studies.{name}.study").STUDY for name in names}
    return dict(sorted(found.items(), key=lambda each: each[1].order))


def published_files() -> list[Path]:
    """The tables of printed figures: the shared data's, and each study's."""
    folders = [PACKAGE / "measure", *(PACKAGE / "studies" / name for name in studies())]
    return [file for folder in folders for file in sorted(folder.glob("**/published/*.csv"))]

"""Every study has the same rooms, and says what it declares."""

import ast
import re
import subprocess
import sys
from collections import Counter
from itertools import cycle

import pandas as pd
import pytest
from builds import ROOT
from hypothesis import given
from hypothesis import strategies as st

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.measure.recessions import METHOD
from cyclework.project import PACKAGE
from cyclework.study import studies

ROOMS = {"__init__", "settings", "data", "model", "estimate", "exhibits", "published"}
each_study = pytest.mark.parametrize("name", studies())


def strays(folder, allowed):
    """What is neither a room nor a part that has only rooms."""
    for entry in folder.glob("[!._]*"):
        if entry.is_dir() and entry.name not in ROOMS:
            yield from strays(entry, ROOMS)
        elif entry.stem not in allowed:
            yield entry


@each_study
def test_a_study_has_only_rooms_and_parts(name):
    assert list(strays(PACKAGE / "studies" / name, ROOMS | {"study", "verdict"})) == []


def test_no_package_file_holds_code_which_the_checksums_would_miss():
    for file in PACKAGE.glob("*/**/__init__.py"):
        module = ast.parse(file.read_text(encoding="utf-8"))
        assert len(module.body) == 1 and ast.get_docstring(module), file


def test_the_declarations_and_the_commands_help_import_nothing_slow():
    program = """
import sys
from cyclework.cli import main
try:
    main(["--help"])
finally:
    print(sorted({"numpy", "pandas", "numba", "sympy", "matplotlib"} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).endswith("[]\n")


@each_study
def test_a_study_that_samples_declares_its_cases(name):
    study = studies()[name]
    assert bool(study.model) == ("sampler" in study.settings.model_fields)
    assert not study.model or study.main_case in study.cases


def test_no_two_studies_hand_the_comparison_the_same_name():
    names = Counter(model for study in studies().values() for model in study.compared)
    assert max(names.values()) == 1


def test_every_kept_table_of_recessions_has_the_one_attribution():
    tables = list(ROOT.glob("docs/results/*/recession_causes.md"))
    assert {file.parent.name for file in tables} == {x for x, s in studies().items() if s.output}
    assert all(METHOD in file.read_text(encoding="utf-8") for file in tables)


def test_the_parts_of_each_recession_sum_to_its_total(quick_build):
    files = list(quick_build.results.glob("*/recession_causes.csv"))
    assert files
    for file in files:
        parts = pd.read_csv(file).pivot(index="recession", columns="cause", values="contribution")
        total = parts.pop("Total")
        assert "Conditions at the peak" in parts, file
        assert list(parts.sum(axis=1)) == pytest.approx(list(total), abs=1e-6), file


@each_study
def test_no_finding_is_lost_to_a_mistyped_key(name, quick_build, mirror):
    statistics = Statistics.of(name, quick_build.statistics(name))
    said = [finding(statistics) for finding in studies()[name].findings]
    assert any(said)


def count_sentences(text):
    return len(re.findall(r"\.(?: |$)", text))


@each_study
def test_the_answer_is_three_short_sentences_and_no_finding_is_more(name, quick_build, mirror):
    study, s = studies()[name], Statistics.of(name, quick_build.statistics(name))
    assert len(study.answer) == 3 and set(study.answer) <= set(study.findings)
    for text in filter(None, (finding(s) for finding in study.answer)):
        assert count_sentences(text) == 1 and len(text.split()) <= 45, text
    for text in filter(None, (finding(s) for finding in study.cautions)):
        assert text.startswith("Do not") and count_sentences(text) == 1, text
        assert len(text.split()) <= 30, text
    for text in (finding(s) for finding in study.findings):
        assert count_sentences(text) <= 3, text
        assert not re.search(r"[α-ωϱ]|s\.d\.|log score|main case|recipe|\s-\d", text), text


@each_study
@given(st.lists(st.sampled_from([0, -1, 1, 0.01, 100]), min_size=1, max_size=7))
def test_findings_survive_zeros_and_opposite_signs(name, quick_build, mirror, factors):
    actual = Statistics.of(name, quick_build.statistics(name))
    other = Statistics()
    for (key, value), factor in zip(actual.items(), cycle(factors)):
        other[key] = abs(value * factor) if value.is_integer() else value * factor  # a count
    for sentence in sentences([*studies()[name].findings, *studies()[name].cautions], other):
        assert not re.search(r"\b(nan|inf)\b|[-−]0(\.0+)?(?![.\d])", sentence), sentence
        assert sentence.endswith(".") and "  " not in sentence and " ." not in sentence, sentence

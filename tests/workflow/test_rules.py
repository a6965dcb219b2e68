"""A rule that cannot reach its step fails when the workflow is read."""

import inspect
import re
from importlib import import_module

import pytest
from builds import ROOT, Build
from mishaps import messages

from cyclework.lazy import Lazy

RULES = "\n".join(file.read_text() for file in ROOT.glob("workflow/rules/**/*.smk"))


def test_the_arguments_read_from_the_text_are_pythons_own():
    names = re.findall(r'step\(\s*"([\w.]+)"', RULES)
    assert len(names) == RULES.count("script:")
    for step in map(Lazy, names):
        function = getattr(import_module(step.module), step.function)
        parameters = inspect.signature(function).parameters.values()
        assert step.arguments() == {x.name: x.default is x.empty for x in parameters}, step


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("exhibits.macros.", "exhibits.macro.", "no module `cyclework.exhibits.macro`"),
        (".latex_macros", ".latex_macro", "Did you mean `latex_macros`?"),
        ("exhibits.macros.latex_macros", "report.snapshot.snapshot", "takes no quick"),
        ("exhibits.macros.latex_macros", "report.scorecard.scorecard", "needs published"),
    ],
)
def test_a_wrong_name_stops_even_a_run_that_does_not_need_the_rule(tmp_path, right, wrong, words):
    build = Build(tmp_path, mirror=None).check_out()
    rules = tmp_path / "workflow/rules/report.smk"
    rules.write_text(rules.read_text().replace(right, wrong))
    (message,) = messages(build.run("sectors", config=["vintage=bundled"], check=False))
    assert "Rule macros" in message and words in message
    assert not (tmp_path / "results").exists()

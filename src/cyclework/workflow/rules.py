"""What every rule has in common, given to each once the rules are read.

Snakemake has no defaults for directives, so this sets them on its `Rule` objects.
"""

from collections.abc import Callable, Iterable
from typing import Any

from cyclework.errors import ConfigError
from cyclework.lazy import Lazy
from cyclework.project import ROOT
from cyclework.workflow.code_lists import code

SCRIPT = ROOT / "workflow/scripts/step.py"


class Step(str):
    """A rule's call of one function: `script: step("sources.nipa.parse_section")`."""

    name: str

    def __new__(cls, name: str) -> "Step":
        script = super().__new__(cls, SCRIPT)
        script.name = name
        return script


def complete(rules: Iterable[Any], log_file: Callable[[str], str]) -> None:
    """Check each rule against its step, and give it that step's code, a log and the environment."""
    for rule in (each for each in rules if isinstance(each.script, Step)):
        wildcards = sorted(rule.wildcard_names)
        try:
            step: Lazy[..., Any] = Lazy(rule.script.name)
            _check_arguments(step, {*rule.input.keys(), *rule.params.keys()} - {"code"}, wildcards)
        except ConfigError as error:
            raise ConfigError(f"Rule {rule.name}, in {rule.snakefile}: {error}") from None
        rule.input_modifier = rule.log_modifier = rule.ruleinfo.path_modifier
        rule.set_input(step=code(step.module, step.function))
        rule.conda_env = str(ROOT / "environment.yml")
        if not rule.log:
            rule.set_log(log_file("_".join([rule.name, *(f"{{{name}}}" for name in wildcards)])))


def _check_arguments(step: Lazy[..., Any], given: set[str], wildcards: list[str]) -> None:
    wanted = step.arguments()
    if unknown := sorted(given - wanted.keys()):
        raise ConfigError(
            f"`{step.name}` takes no {', '.join(unknown)}. Its arguments: {', '.join(wanted)}."
        )
    if missing := [name for name in wanted if wanted[name] and name not in {*given, *wildcards}]:
        raise ConfigError(f"`{step.name}` needs {', '.join(missing)}. Add an input or a param.")

"""All that cyclework knows of Snakemake's own objects. No other file may touch them.

Snakemake has no defaults for directives, so this gives each `Rule` what all have in common: a log,
the environment, the inputs that decide whether it reruns, and the function that runs it.
tests/workflow/test_staleness.py fails if a release of Snakemake changes what this relies on.
"""

import inspect
import pickle
import threading
from collections.abc import Callable, Collection
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from cyclework.errors import ConfigError
from cyclework.lazy import Lazy
from cyclework.project import ROOT
from cyclework.workflow.build import Build
from cyclework.workflow.code_lists import code
from cyclework.workflow.provenance import STAMP, Job, Plan
from cyclework.workflow.step import Call, Fault

SCRIPT = ROOT / "workflow/scripts/step.py"
_NO_ARGUMENTS = {"step", "code", "stamp", ""}
_describing = ContextVar("describing", default=False)


class Step(str):
    """A rule's call of one function: `script: step("sources.nipa.parse_section")`.

    The step does without its `optional` inputs if their source cannot be had.
    """

    name: str
    optional: Collection[str]

    def __new__(cls, name: str, optional: Collection[str] = ()) -> "Step":
        script = super().__new__(cls, SCRIPT)
        script.name, script.optional = name, optional
        return script


class Rules:
    """A workflow's rules, as plain jobs."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._job = cache(self._describe)
        self.plan = Plan(cache(self._find_maker))
        self.in_main_process: bool = workflow.is_main_process  # and not in a job on a cluster

    @property
    def names(self) -> list[str]:
        return [rule.name for rule in self._workflow.rules]

    @property
    def executes(self) -> bool:
        """Whether this run builds, or only shows something. Unknown until the rules are read."""
        return self._workflow.executor_plugin is not None and not self._workflow.dryrun

    def reached(self) -> list[str]:
        """Once the run has begun: the files behind its targets, current or not."""
        return [str(file) for job in self._workflow.dag.jobs for file in job.output]

    def planned(self) -> dict[Job, bool]:
        """Once the run has begun: the jobs that it will start, and whether the user forced each."""
        dag = self._workflow.dag
        return {
            self.job(job.rule, job.wildcards): dag.reason(job).forced for job in dag.needrun_jobs()
        }

    def end(self) -> None:
        """The process would wait for the timers of the scheduler's rate limit."""
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()

    def job(self, rule: Any, wildcards: Any) -> Job:
        return self._job(rule, tuple(sorted(wildcards.items())))

    def complete(self, build: Build, log_file: Callable[[str], str]) -> None:
        """Call when all rules are read. Checks each against its step."""
        for rule in (each for each in self._workflow.rules if isinstance(each.script, Step)):
            wildcards = sorted(rule.wildcard_names)
            try:
                step: Lazy[..., Any] = Lazy(rule.script.name)
                _check_arguments(step, {*rule.input.keys(), *rule.params.keys()}, wildcards)
            except ConfigError as error:
                raise ConfigError(f"Rule {rule.name}, in {rule.snakefile}: {error}") from None
            rule.input_modifier = rule.log_modifier = rule.ruleinfo.path_modifier
            rule.set_input(step=code(step.module, step.function), stamp=self._stamp(rule))
            rule.conda_env = str(ROOT / "environment.yml")
            rule.run_func = self._runner(rule, build)
            if not rule.log:
                name = "_".join([rule.name, *(f"{{{each}}}" for each in wildcards)])
                rule.set_log(log_file(name))
        if self.in_main_process:
            self.plan.begin(SCRIPT)

    def _stamp(self, rule: Any) -> Callable[[Any], Any]:
        """An input that is newer than every result, and whose date counts only for a stale job."""

        def stamp(wildcards: Any) -> Any:
            if _describing.get() or not self.in_main_process:
                return []
            job = self.job(rule, wildcards)
            self.plan.settle_dates(job)
            return ancient(str(STAMP)) if self.plan.is_current(job) else str(STAMP)

        return stamp

    def _runner(self, rule: Any, build: Build) -> Callable[..., None]:
        script = rule.run_func

        def run(*given: Any) -> None:
            params, wildcards, log = given[2], given[3], Path(given[6][0])
            job = self.job(rule, wildcards)
            files = {name: x for name, x in job.inputs.items() if name not in _NO_ARGUMENTS}
            call = Call(job.step, files, job.outputs, dict(params.items()), job.wildcards, log)
            deployed = self._workflow.deployment_settings.deployment_method
            build.run(job, call, partial(_in_script, script, given) if deployed else None)

        return run

    def _find_maker(self, file: str) -> Job | None:
        rule = next((each for each in self._workflow.rules if each.is_producer(file)), None)
        return rule and self.job(rule, rule.get_wildcards(file))

    def _describe(self, rule: Any, items: tuple[tuple[str, str], ...]) -> Job:
        wildcards, token = dict(items), _describing.set(True)
        try:
            inputs = rule.expand_input(wildcards)[0]
        finally:
            _describing.reset(token)
        # As in Snakemake, a param whose function takes more than the wildcards is not tracked.
        params = {
            name: rule.apply_input_function(value, wildcards)[0] if callable(value) else value
            for name, value in rule.params.items()
            if not callable(value) or len(inspect.signature(value).parameters) == 1
        }
        files = _by_name(inputs), _by_name(rule.expand_output(wildcards)[0])
        step = (rule.script.name, rule.script.optional) if isinstance(rule.script, Step) else ()
        return Job(rule.name, wildcards, params, *files, *step)


def _by_name(files: Any) -> dict[str, list[str]]:
    named = {name: [x] if isinstance(x, str) else x for name, x in files.items()}
    if unnamed := set(files).difference(*named.values()):
        named[""] = sorted(unnamed)
    return {name: list(map(str, each)) for name, each in named.items()}


def _in_script(script: Callable[..., None], given: tuple[Any, ...], call: Call) -> Fault | None:
    """Only Snakemake's own script can enter the environment that `--sdm` asks for."""
    message = call.log.with_suffix(".call")
    message.write_bytes(pickle.dumps(call))
    try:
        script(*given)
        return pickle.loads(message.read_bytes())
    finally:
        message.unlink()


def _check_arguments(step: Lazy[..., Any], given: set[str], wildcards: list[str]) -> None:
    wanted = step.arguments()
    if unknown := sorted(given - _NO_ARGUMENTS - wanted.keys()):
        raise ConfigError(
            f"`{step.name}` takes no {', '.join(unknown)}. Its arguments: {', '.join(wanted)}."
        )
    if missing := [name for name in wanted if wanted[name] and name not in {*given, *wildcards}]:
        raise ConfigError(f"`{step.name}` needs {', '.join(missing)}. Add an input or a param.")

"""Where Snakemake must behave otherwise than it does, and offers no setting for that.

This reaches into its private parts, so pyproject.toml caps its version.
"""

import shlex
import sys
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from snakemake import dag as dag_module
from snakemake import exceptions, io, script
from snakemake.dag import DAG
from snakemake.scheduling.job_scheduler import JobScheduler

from cyclework.workflow.command_line import CommandLine, repeats_a_flag
from cyclework.workflow.provenance import Provenance
from cyclework.workflow.rules import Step

_LOCKED = (
    "Another run is building some of the same files in this folder. Wait for it to end, or stop "
    "it, and run again."
)


def adapt(workflow: Any, locks_die_with_runs: bool) -> None:
    """Call once, while the rules are read."""
    _quote_python()
    _ignore_dates()
    if not workflow.is_main_process:
        return
    _lift_the_rate_limit()
    _trust_the_script()
    _rerun_by_content()
    # Its remarks on its own records would mislead, since those no longer count.
    workflow.log_missing_metadata_info = workflow.log_provenance_info = lambda: None
    if locks_die_with_runs:  # a lock then has a living owner, and `--unlock` would be bad advice
        error: Any = exceptions.LockException
        error.__init__ = lambda self: exceptions.WorkflowError.__init__(self, _LOCKED)


def heed_every_setting(workflow: Any, config: dict[str, Any]) -> None:
    """Take up the --config and --configfile flags that Snakemake dropped for a later one."""
    settings = workflow.config_settings
    if not workflow.is_main_process or not repeats_a_flag(sys.argv[1:]):
        return
    from snakemake.cli import parse_config

    line = CommandLine.of(sys.argv[1:])
    whole = type(settings)(
        config=parse_config(line.settings) if line.settings else settings.config,
        configfiles=[Path(file) for file in line.files] or settings.configfiles,
        config_args=line.settings or settings.config_args,  # for the jobs on a cluster
    )
    vars(settings).update(vars(whole))
    config.clear()
    config.update(whole.overwrite_config)


def before_planning(call: Callable[[Collection[str]], None]) -> None:
    """Hand over the targets, which Snakemake does not tell while it reads the rules."""
    plan: Any = DAG
    init = plan.init

    async def call_and_init(self: Any, *arguments: Any, **options: Any) -> None:
        if self.workflow.is_main_process:
            call(self.workflow.dag_settings.targets)
        await init(self, *arguments, **options)

    plan.init = call_and_init


def around_building(workflow: Any, context: Callable[[], AbstractContextManager[None]]) -> None:
    """Enter a context for a run that builds, even if it finds nothing to do and so calls no hook.

    Dry runs, `--touch`, reports on the workflow and the jobs on a cluster are left alone.
    """
    execute = workflow.execute

    def execute_within(executor_plugin: Any, **options: Any) -> Any:
        executor = executor_plugin.common_settings
        pretends = executor.dryrun_exec or executor.touch_exec
        hands_over = workflow.remote_execution_settings.immediate_submit
        builds = workflow.is_main_process and not pretends and not hands_over
        with context() if builds else nullcontext():
            return execute(executor_plugin=executor_plugin, **options)

    workflow.execute = execute_within


def _lift_the_rate_limit() -> None:
    """Local jobs need none, and with one the scheduler starts ever more timers."""
    scheduler: Any = JobScheduler
    init = scheduler.__init__

    def unlimited(self: Any, workflow: Any, *arguments: Any, **options: Any) -> None:
        if workflow.local_exec:
            workflow.scheduling_settings.max_jobs_per_timespan = None
        init(self, workflow, *arguments, **options)

    scheduler.__init__ = unlimited


def _trust_the_script() -> None:
    """Snakemake reads each job's script to see that it exists, and our steps all share one."""
    checker: Any = getattr(dag_module, "ScriptProcessor", None)
    if checker is None:  # an older Snakemake, which does not look
        return
    check = checker.process_job

    def check_unless_step(self: Any, job: Any) -> None:
        if not isinstance(job.rule.script, Step):
            check(self, job)

    checker.process_job = check_unless_step


def _quote_python() -> None:
    """Snakemake gives the shell its Python's path bare, spaces and all."""
    runner: Any = script.PythonScript
    execute = runner._execute_cmd

    def quoted(self: Any, command: str, **values: Any) -> Any:
        if "py_exec" in values:
            values["py_exec"] = shlex.quote(values["py_exec"])
        return execute(self, command, **values)

    runner._execute_cmd = quoted


def _ignore_dates() -> None:
    async def never(*_: Any) -> bool:
        return False

    files: Any = io._IOFile
    plan: Any = DAG
    files.is_newer = never
    plan.check_output_mtime = never  # which fails a job whose input is dated in the future


def _rerun_by_content() -> None:
    plan: Any = DAG
    scheduler: Any = JobScheduler
    provenance, update, finish, run = Provenance(), plan.update_needrun, plan.finish, scheduler.run

    async def update_needrun(self: Any, *arguments: Any, **options: Any) -> None:
        self.workflow.dag_settings.rerun_triggers = frozenset()
        jobs = [job for level in self.toposorted() for job in level if not self.finished(job)]
        for job in provenance.outdated(jobs):
            self.forcefiles.update(job.output)
        await update(self, *arguments, **options)

    async def finish_and_record(self: Any, job: Any, *arguments: Any, **options: Any) -> Any:
        if not self.workflow.dryrun:
            for each in job if job.is_group() else [job]:
                provenance.record(each)
        return await finish(self, job, *arguments, **options)

    def run_if_needed(self: Any, jobs: Any, *arguments: Any, **options: Any) -> None:
        dag, needed = self.workflow.dag, []
        for job in jobs:
            forced = job.is_group() or job.rule in dag.forcerules or dag.forcefiles & {*job.output}
            if self.dryrun or forced or not provenance.needless(job):
                needed.append(job)
            else:
                self._proceed(job)
        if needed:
            run(self, needed, *arguments, **options)

    plan.update_needrun, plan.finish, scheduler.run = (
        update_needrun,
        finish_and_record,
        run_if_needed,
    )

# The checked config and the names that all rules use.

import atexit
import gc
import os
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from snakemake.utils import min_version

min_version("9.14")
gc.set_threshold(100_000)  # at its default the collector takes a fifth of the start
atexit.register(gc.freeze)  # and a third of a second at the end

PROJECT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
# A checkout runs its own code, whether or not some cyclework is installed.
sys.path.insert(0, str(PROJECT / "src"))

from cyclework import progress
from cyclework.errors import CycleworkError
from cyclework.lazy import Lazy
from cyclework.project import PACKAGE, project_files
from cyclework.sources.catalog import load_catalog
from cyclework.sources.vintages import choose_vintage
from cyclework.study import published_files, studies
from cyclework.workflow.adapt import adapt, around_building, before_planning, heed_every_setting
from cyclework.workflow.ahead import compile_ahead
from cyclework.workflow.changed_settings import by_study, changed_settings
from cyclework.workflow.code_lists import code
from cyclework.workflow.command_line import check_targets
from cyclework.workflow.config import load_config
from cyclework.workflow.console.closing import closing_lines
from cyclework.workflow.console.plugin import console
from cyclework.workflow.forks import start_server
from cyclework.workflow.layout import Layout, portable
from cyclework.workflow.machine import settle_environment
from cyclework.workflow.recovery import Safekeeping, clear_stale_locks, restoration_notice
from cyclework.workflow.rules import Step as step, complete
from cyclework.workflow.step import errors_since


def or_stop(function, *arguments):
    """Call a function while the rules are read. A fault of the user's ends with its message."""
    try:
        return function(*arguments)
    except CycleworkError as error:
        sys.exit(f"cyclework: error: {error}")


settle_environment()
or_stop(heed_every_setting, workflow, config)
SETTINGS = or_stop(load_config, config)
CATALOG = or_stop(load_catalog, PROJECT / "config/sources.yaml")
CHOICE = or_stop(choose_vintage, SETTINGS, CATALOG, Path("data/raw"))
config.update(SETTINGS.model_dump(mode="json"))

VINTAGE = CHOICE.name
BUNDLED = VINTAGE == "bundled"
STUDIES = studies()
STUDIES_CODE = [code(f"cyclework.studies.{name}.study") for name in STUDIES] + [
    code(finding.module, finding.function)  # no import leads to a finding that is only named
    for study in STUDIES.values()
    for finding in study.findings
    if isinstance(finding, Lazy)
]
PUBLISHED = [portable(file) for file in published_files()]
STARTED = time.time()
SAFEKEEPING = Safekeeping()
# Priorities, below the default of the headline tables. The last level fills the cores that idle
# while the last chains become exhibits.
SAMPLING, APPENDIX = -1, -2

LAYOUT = Layout(VINTAGE, SETTINGS.quick)
source, processed, estimate = LAYOUT.source, LAYOUT.processed, LAYOUT.estimate
table, figure, statistics = LAYOUT.table, LAYOUT.figure, LAYOUT.statistics
result, log_file, input_file = LAYOUT.result, LAYOUT.log_file, LAYOUT.input_file


def concordance_files(*names):
    return [input_file(f"config/concordances/{name}.csv") for name in names]


def study_file(study, name):
    return portable(PACKAGE / "studies" / study / name)


def statistics_parts(wildcards):
    return LAYOUT.statistics_parts(wildcards.study)


def problem_file(study, case):
    return estimate(study, f"problems/{case}.json")


def posterior_file(study, case):
    return estimate(study, f"posteriors/{case}.nc")


def problem_files(study):
    return {case: problem_file(study, case) for case in STUDIES[study].cases}


def posterior_files(study):
    return [posterior_file(study, case) for case in STUDIES[study].cases]


def holdout_file(study, case):
    return estimate(study, f"holdouts/{case}.json")


def forecast_file(study, case):
    return estimate(study, f"forecasts/{case}.parquet")


def holdout_files(study):
    return {f"{case}_holdout": holdout_file(study, case) for case in STUDIES[study].cases}


def forecast_files(study):
    return [forecast_file(study, case) for case in STUDIES[study].cases]


def check_files(study):
    """The products of `exhibits.checks.check_exhibits`."""
    tables = ("checks", "predictive", "prior_sensitivity", "evidence", "specifications")
    return {name: table(study, name) for name in tables} | {
        "forecasts_table": table(study, "forecasts"),
        "predictive_figure": figure(study, "predictive"),
        "statistics": statistics(study, "checks"),
    }


def aggregates_file(study, name):
    return estimate(study, f"aggregates/{name}.json")


def sampler(wildcards):
    settings = config[wildcards.study]["sampler"]
    draws = settings["case_draws"].get(wildcards.case, settings["draws"])
    return settings | {"draws": draws, "case_draws": {}}


# Listed now: Snakemake would not see a checksum list that was first written while it plans.
MODEL_CODE = {
    name: code(study.model.module, study.model.function)
    for name, study in STUDIES.items()
    if study.model
}


def model_code(wildcards):
    return MODEL_CODE[wildcards.study]


def model_name(wildcards):
    return STUDIES[wildcards.study].model.name


def chain_files(wildcards):
    chains = range(sampler(wildcards)["chains"])
    return expand(rules.posterior_chain.output.draws, **wildcards, chain=chains)


def build_products():
    """All that the default target builds."""
    studies = [file for study in ("data", *STUDIES, "overview") for file in LAYOUT.products(study)]
    return [
        *studies,
        *map(result, ("scorecard.csv", "statistics.tex", "summary.json", "report.html")),
    ]


def archived_products(wildcards):
    if config["quick"] and not config["archive"]["allow_quick"]:
        sys.exit(
            "cyclework: error: A quick build has too few draws to be archived. Run `./run archive` "
            "without `quick`; for a draft, add --config 'archive={allow_quick: true}'."
        )
    return build_products()


def exhibit_rules(wildcards, output):
    return {
        file: next(rule.name for rule in workflow.rules if rule.is_producer(file))
        for file in LAYOUT.readable_exhibits()
    }


def snapshot_exhibits(wildcards):
    if LAYOUT.build != "pinned" or CHANGED:
        sys.exit(
            "cyclework: error: Only the full pinned build with the shipped settings is kept. Run "
            "`./run snapshot`; CONTRIBUTING.md says how to ship a new setting."
        )
    return LAYOUT.readable_exhibits()


def say(*messages):
    for message in filter(None, messages):
        print(f"\n{message}", file=sys.stderr)


@contextmanager
def shown_build():
    with console(workflow, SETTINGS.quick, SHOWS_PROGRESS):
        yield
    say(closing_lines(workflow, LAYOUT, findings=not workflow.output_settings.quiet))


SHOWS_PROGRESS = not progress.silenced()
os.environ[progress.SWITCH] = "0"  # steps share one console, and so draw no bars of their own
around_building(workflow, shown_build)
ALIVE = clear_stale_locks() if workflow.is_main_process else None
adapt(workflow, locks_die_with_runs=ALIVE is not None)
if workflow.is_main_process:
    say(CHOICE.notice)
    atexit.register(say, CHOICE.notice)

# The checked config and the names that all rules use.

import atexit
import gc
import os
import sys
from functools import partial
from pathlib import Path

from snakemake.utils import min_version

min_version("9.14")
gc.set_threshold(100_000)  # at its default the collector takes a fifth of the start
atexit.register(gc.freeze)  # and a third of a second at the end

PROJECT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
# A checkout runs its own code, whether or not some cyclework is installed.
sys.path.insert(0, str(PROJECT / "src"))

from cyclework import progress
from cyclework.compare.recorded_settings import record_settings
from cyclework.errors import CycleworkError
from cyclework.lazy import Lazy
from cyclework.own_models.study import with_own_models
from cyclework.project import PACKAGE
from cyclework.sources.catalog import load_catalog
from cyclework.sources.vintages import choose_vintage
from cyclework.study import published_files, studies
from cyclework.workflow.build import Build
from cyclework.workflow.changed_settings import by_study, changed_settings, settings_note
from cyclework.workflow.code_lists import code
from cyclework.workflow.command_line import build_scenarios, check_targets, heed_every_setting
from cyclework.workflow.layout import Layout, portable
from cyclework.workflow.rules import Rules, Step as step
from cyclework.workflow.scenarios import Scenarios


def or_stop(function, *arguments):
    """Call a function while the rules are read. A fault of the user's ends with its message."""
    try:
        return function(*arguments)
    except CycleworkError as error:
        sys.exit(f"cyclework: error: {error}")


RULES = Rules(workflow)
PLAN = RULES.plan
if RULES.in_main_process:
    or_stop(heed_every_setting)
SCENARIOS = or_stop(Scenarios.of, config)
SETTINGS = or_stop(SCENARIOS.settings)
if RULES.in_main_process:
    or_stop(build_scenarios, SCENARIOS.listed)
CATALOG = or_stop(load_catalog, PROJECT / "config/sources.yaml")
CHOICE = or_stop(choose_vintage, SETTINGS, CATALOG, Path("data/raw"))
config.clear()
config.update(SETTINGS.model_dump(mode="json"))

VINTAGE = CHOICE.name
or_stop(SCENARIOS.check_folders, VINTAGE)
BUNDLED = VINTAGE == "bundled"
STUDIES = with_own_models(SETTINGS.models)
STUDIES_CODE = [code(f"cyclework.studies.{name}.study") for name in studies()] + [
    code(finding.module, finding.function)  # no import leads to a finding that is only named
    for study in STUDIES.values()
    for finding in (*study.findings, *study.gist, *study.cautions)
    if isinstance(finding, Lazy)
]
PUBLISHED = [portable(file) for file in published_files()]
CHANGED = changed_settings(SETTINGS)
PLAN.note = partial(settings_note, CHANGED, config, PLAN)
# Priorities, below the default of the headline tables. The last level fills the cores that idle
# while the last chains become exhibits.
SAMPLING, APPENDIX = -1, -2

LAYOUT = Layout(VINTAGE, SETTINGS.quick, SETTINGS.scenario)
source, processed, estimate = LAYOUT.source, LAYOUT.processed, LAYOUT.estimate
table, figure, statistics = LAYOUT.table, LAYOUT.figure, LAYOUT.statistics
result, log_file, input_file = LAYOUT.result, LAYOUT.log_file, LAYOUT.input_file
SUMMARY = [result("summary.html"), result("summary.pdf")]
PAGES = {x: result("appendix", f"{x}.html") for x in (*STUDIES, "overview", "data", "scorecard")}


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
    settings = (config | config["models"])[wildcards.study]["sampler"]
    draws = settings["case_draws"].get(wildcards.case, settings["draws"])
    return settings | {"draws": draws, "case_draws": {}}


# Listed now: Snakemake would not see a checksum list that was first written while it plans.
MODEL_CODE = {
    name: code(study.model.module, study.model.function)
    for name, study in STUDIES.items()
    if study.model
}
MODEL_FILES = {}  # of the models that are read from files


def model_code(wildcards):
    return MODEL_CODE[wildcards.study]


def model_files(wildcards):
    return MODEL_FILES.get(wildcards.study, [])


def model_name(wildcards):
    return STUDIES[wildcards.study].model.name


def chain_files(wildcards):
    chains = range(sampler(wildcards)["chains"])
    return expand(rules.posterior_chain.output.draws, **wildcards, chain=chains)


def build_products():
    """All that the default target builds."""
    parts = ("data", *STUDIES, "overview", "datasets")
    return [
        *(file for part in parts for file in LAYOUT.products(part)),
        *map(result, ("scorecard.csv", "statistics.tex", "summary.json", "report.html")),
        *SUMMARY,
        *PAGES.values(),
    ]


def receipts_of(files):
    return sorted(x for x in PLAN.behind(files) if x == source(Path(x).stem))


def snapshot_exhibits(wildcards):
    if LAYOUT.build != "pinned" or CHANGED or SETTINGS.models:
        sys.exit(
            "cyclework: error: Only the full pinned build with the shipped settings is kept. Run "
            "`./run snapshot`; CONTRIBUTING.md says how to ship a new setting."
        )
    return LAYOUT.readable_exhibits()


def say(message):
    logger.warning(f"\n{message}")


def complete(build):
    """Call when all rules are read."""
    RULES.complete(build, log_file)
    if RULES.in_main_process:
        check_targets(RULES.names, PLAN.maker, build_products())


def start():
    or_stop(BUILD.start, RULES.planned())
    SCENARIOS.remember()


def end(succeeded, log):
    RULES.end()
    say(f"Snakemake's log is {os.path.relpath(log[0])}" if log else "")
    if BUILD.end(succeeded):
        record_settings(Path(result()), RULES.reached(), config | {"vintage": VINTAGE})
    elif succeeded:
        sys.exit(1)


# A scenario copies from the main build and from other scenarios. The main build copies nothing.
OTHER_BUILDS = [Layout(VINTAGE, SETTINGS.quick, name) for name in (None, *SCENARIOS.changes)]
BUILD = Build(PLAN, LAYOUT, say, OTHER_BUILDS if SETTINGS.scenario else [])
os.environ[progress.SWITCH] = "0"  # steps share one console, and so draw no bars of their own
os.environ.update(MPLBACKEND="agg")  # a notebook's backend may not even be installed here
if RULES.in_main_process and SETTINGS.scenario:
    say(f"{SCENARIOS.notice()}\nSteps that this does not reach are copied from other builds.")
    atexit.register(lambda: RULES.executes and SCENARIOS.remember())  # if there was nothing to do
if RULES.in_main_process and CHOICE.notice:
    say(CHOICE.notice)
    atexit.register(print, f"\n{CHOICE.notice}", file=sys.stderr)

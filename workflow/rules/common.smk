# The checked config and the names that all rules use.

import atexit
import sys
import time
from pathlib import Path

from snakemake.utils import min_version

min_version("9.14")

PROJECT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
# A checkout runs its own code, whether or not some cyclework is installed.
sys.path.insert(0, str(PROJECT / "src"))

from cyclework.errors import CycleworkError
from cyclework.project import study_names
from cyclework.sources.catalog import load_catalog
from cyclework.sources.vintages import choose_vintage
from cyclework.workflow.config import load_config
from cyclework.workflow.layout import Layout, code, input_file, portable, published_files
from cyclework.workflow.step import errors_since


def or_stop(function, *arguments):
    """Call a function while the rules are read. A fault of the user's ends with its message."""
    try:
        return function(*arguments)
    except CycleworkError as error:
        sys.exit(f"cyclework: error: {error}")


SETTINGS = or_stop(load_config, config)
CATALOG = or_stop(load_catalog, PROJECT / "config/sources.yaml")
CHOICE = or_stop(choose_vintage, SETTINGS, CATALOG, Path("data/raw"))
config.update(SETTINGS.model_dump(mode="json"))

VINTAGE = CHOICE.name
BUNDLED = VINTAGE == "bundled"
STUDIES = study_names()
ENVIRONMENT = str(PROJECT / "environment.yml")
STEP = str(PROJECT / "workflow/scripts/step.py")
STARTED = time.time()

LAYOUT = Layout(VINTAGE, SETTINGS.quick)
source, processed, estimate = LAYOUT.source, LAYOUT.processed, LAYOUT.estimate
table, figure, statistics = LAYOUT.table, LAYOUT.figure, LAYOUT.statistics
result, log_file = LAYOUT.result, LAYOUT.log_file


def statistics_parts(wildcards):
    return LAYOUT.statistics_parts(wildcards.study)


def problem_file(study, case):
    return estimate(study, f"problems/{case}.json")


def posterior_file(study, case):
    return estimate(study, f"posteriors/{case}.nc")


def sampler(wildcards):
    return config[wildcards.study]["sampler"]


def posterior_code(wildcards):
    return [*code("workflow.posteriors"), *code(f"studies.{wildcards.study}.model")]


def chain_files(wildcards):
    chains = range(sampler(wildcards)["chains"])
    return expand(rules.posterior_chain.output.draws, **wildcards, chain=chains)


def say(*messages):
    for message in filter(None, messages):
        print(f"\n{message}", file=sys.stderr)


if workflow.is_main_process:
    say(CHOICE.notice)
    atexit.register(say, CHOICE.notice)

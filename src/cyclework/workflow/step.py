"""Run one rule: read its inputs, call one function, write what that returns."""

import errno
import inspect
import logging
import sys
import time
import traceback
import typing
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import pydantic

from cyclework.compiling.allowance import use_machine_code
from cyclework.errors import CycleworkError
from cyclework.storage import read_input, write_products

ERROR_MARK = "cyclework: error: "
QUICK_STAMP = "Quick build with few draws: not for citation."

logger = logging.getLogger("cyclework")


def run_step(job: Any) -> None:
    """Entry point of every rule; `job` is the `snakemake` object of a script."""
    use_machine_code()
    _log_to(Path(job.log[0]))
    started = time.perf_counter()
    try:
        function = _function(job)
        logger.debug("%s: %s.%s", job.rule, function.__module__, function.__name__)
        products = function(**_arguments(function, job))
        outputs = dict(job.output.items())
        if len(outputs) == 1 and not (
            isinstance(products, Mapping) and set(products) == {*outputs}
        ):
            products = dict.fromkeys(outputs, products)
        write_products(products, outputs, stamp=QUICK_STAMP if job.config["quick"] else "")
    except CycleworkError as error:
        _stop(str(error))
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        remedy = "Free some disk space" if full else "Check the path and its permissions"
        file = error.filename or (job.output or job.log)[0]
        _stop(f"{file}: {error.strerror or error}. {remedy}, then rerun.")
    except Exception:
        logger.debug(traceback.format_exc())
        raise
    logger.debug("done in %.1f s (%.1f s CPU)", time.perf_counter() - started, time.process_time())


def report_killed(job: Any) -> typing.NoReturn:
    _log_to(Path(job.log[0]), mode="a")
    _stop(
        f"The process of rule {job.rule} was killed, perhaps for lack of memory. Run again, with "
        "fewer --cores if it recurs."
    )


def step_name(job: Any) -> tuple[str, str]:
    """The step's module and function, after which its list of checksums is named."""
    module, function = Path(job.input.step).stem.split("-")
    return module, function


def _function(job: Any) -> Callable[..., Any]:
    module, function = step_name(job)
    return getattr(import_module(module), function)


def _arguments(function: Callable[..., Any], job: Any) -> dict[str, Any]:
    """Match inputs, params and wildcards to the function's arguments by name."""
    kinds = typing.get_type_hints(function)
    wanted = inspect.signature(function).parameters
    values = {name: value for name, value in job.wildcards.items() if name in wanted}
    values |= dict(job.params.items())
    files = {name: paths for name, paths in job.input.items() if name not in ("step", "code")}
    return {
        **{
            name: pydantic.TypeAdapter(kinds[name]).validate_python(values[name]) for name in values
        },
        **{name: read_input(paths, kinds[name]) for name, paths in files.items()},
    }


def _log_to(path: Path, mode: str = "w") -> None:
    """Everything goes to the rule's log; warnings and errors also reach the console."""
    path.parent.mkdir(parents=True, exist_ok=True)
    console = logging.StreamHandler(sys.stderr)
    console.setLevel(logging.WARNING)
    logger.setLevel(logging.DEBUG)
    logger.propagate = False
    logger.handlers = [logging.FileHandler(path, mode, encoding="utf-8"), console]
    logging.raiseExceptions = False  # on a full disk the log fails too, and must not say so twice


def _stop(message: str) -> typing.NoReturn:
    logger.error("%s%s", ERROR_MARK, message)
    sys.exit(1)


def errors_since(logs: Path, moment: float) -> list[str]:
    """The distinct messages of the steps that have stopped since `moment`."""
    texts = (
        log.read_text(encoding="utf-8", errors="replace")
        for log in sorted(logs.rglob("*.log"))
        if log.stat().st_mtime >= moment
    )
    messages = (text[text.index(ERROR_MARK) :].strip() for text in texts if ERROR_MARK in text)
    return list(dict.fromkeys(messages))

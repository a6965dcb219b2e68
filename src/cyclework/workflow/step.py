"""Run one step: read its inputs, call one function, write what that returns."""

import contextlib
import errno
import inspect
import logging
import sys
import time
import traceback
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import pydantic

from cyclework.errors import CycleworkError, SourceError
from cyclework.storage import read_input, write_products

logger = logging.getLogger("cyclework")


@dataclass(frozen=True)
class Call:
    """All that a step is given. It takes from `offered` what it has an argument for."""

    step: str
    inputs: Mapping[str, list[str]]
    outputs: Mapping[str, list[str]]
    params: Mapping[str, Any]
    offered: Mapping[str, Any]
    log: Path
    note: str = ""  # for each table and figure


class Fault(NamedTuple):
    message: str
    of_a_source: bool = False


def run_step(call: Call) -> Fault | None:
    """Everything goes to the step's log; warnings also reach the console."""
    console = logging.StreamHandler(sys.stderr)
    console.setLevel(logging.WARNING)
    console.setFormatter(logging.Formatter("\r\x1b[K" * sys.stderr.isatty() + "%(message)s"))
    log = logging.FileHandler(call.log, "w", encoding="utf-8")
    logger.setLevel(logging.DEBUG)
    logger.propagate, logger.handlers = False, [log, console]
    try:
        _run(call)
    except CycleworkError as error:
        return Fault(str(error), isinstance(error, SourceError))
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        remedy = "Free some disk space" if full else "Check the path and its permissions"
        file = error.filename or next(iter(call.outputs.values()), [call.log])[0]
        return Fault(f"{file}: {error.strerror or error}. {remedy}, then rerun.")
    except Exception:
        return Fault(f"{call.step} has a bug.\n{traceback.format_exc()}")
    finally:
        logger.handlers = []
        with contextlib.suppress(OSError):  # on a full disk the log fails too
            log.close()
    return None


def _run(call: Call) -> None:
    started, used = time.perf_counter(), time.process_time()
    logger.debug(call.step)
    module, _, name = f"cyclework.{call.step}".rpartition(".")
    function = getattr(import_module(module), name)
    products = function(**_arguments(function, call))
    by_name = isinstance(products, Mapping) and set(products) == set(call.outputs)
    if len(call.outputs) == 1 and not by_name:
        products = dict.fromkeys(call.outputs, products)
    write_products(products, call.outputs, call.note)
    times = time.perf_counter() - started, time.process_time() - used
    logger.debug("done in %.1f s (%.1f s CPU)", *times)


def _arguments(function: Callable[..., Any], call: Call) -> dict[str, Any]:
    """Match inputs, params and wildcards to the function's arguments by name."""
    kinds, wanted = typing.get_type_hints(function), inspect.signature(function).parameters
    values = {name: value for name, value in call.offered.items() if name in wanted}
    values |= call.params
    return {
        **{
            name: pydantic.TypeAdapter(kinds[name]).validate_python(x) for name, x in values.items()
        },
        **{name: read_input(paths, kinds[name]) for name, paths in call.inputs.items()},
    }

"""What the fork server does once, so that no step has to. No result depends on any of it."""

import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

Preparation = Callable[[], object]

# What steps or their libraries import only when they come to use it.
_LIBRARIES = """snakemake.io pydantic.type_adapter pandas.core.reshape.reshape
    pandas.core.arrays.arrow._arrow_utils pandas.core.arrays.arrow.extension_types
    pandas.io.formats.csvs pyarrow.parquet pyarrow.dataset pyarrow.pandas_compat
    sympy.tensor.tensor sympy.sets.setexpr sympy.assumptions.wrapper scipy.stats
    h5netcdf.legacyapi arviz""".split()


def usual() -> list[Preparation]:
    """Those that most runs need."""
    return [*(partial(import_module, name) for name in _LIBRARIES), _start_numba, _draw_a_figure]


def learned() -> list[Preparation]:
    """Call when a step has run: the loading of the machine code that it took from the cache.

    They are pickled, for the server to do likewise.
    """
    kernels = getattr(sys.modules.get("cyclework.compiled"), "KERNELS", ())
    return [
        partial(_load_kernel, kernel.py_func.__module__, kernel.py_func.__qualname__, signature)
        for kernel in kernels
        if kernel.signatures
        for signature in kernel.stats.cache_hits
    ]


def _start_numba() -> None:
    """Its tables of types, which it fills before it loads or compiles a first function."""
    import_module("numba.core.registry").cpu_target.target_context.refresh()


def _draw_a_figure() -> None:
    import_module("cyclework.exhibits.figures").rehearse()


def _load_kernel(module: str, name: str, signature: Any) -> None:
    kernel = getattr(import_module(module), name)
    kernel.compile(signature)
    kernel.stats.cache_hits.clear()  # or each later step would report it again

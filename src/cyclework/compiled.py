"""Kernels: functions that numba compiles, once that pays.

Compiling takes seconds, and Python runs the same source in a fraction of one. So a process uses
machine code at once if the cache has it. If not, Python runs the kernels until they have used up
its `allowance`, and only then are they compiled.
"""

import contextlib
import gc
import time
from collections.abc import Callable, Iterator
from typing import Any

from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import register_jitable

from cyclework.compiling import allowance
from cyclework.compiling.allowance import use_machine_code
from cyclework.compiling.cache import KernelCache, cache_folder, code_digest
from cyclework.compiling.linking import LinkingCompiler
from cyclework.compiling.python_forms import has_source, run_by_python

__all__ = ["cache_folder", "code_digest", "compiled", "compiled_inside", "use_machine_code"]

KERNELS: list[Any] = []
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Callable[..., Any]) -> Any:
    """Make a function a kernel. Division by zero gives inf or NaN, as in numpy."""
    KERNELS.append(_Kernel(function))
    return has_source(KERNELS[-1], function)


def compiled_inside(function: Callable[..., Any]) -> Any:
    """Compile a function that allocates nothing into the kernels that call it."""
    options = {"no_cpython_wrapper": True, "_nrt": False, "pipeline_class": LinkingCompiler}
    return has_source(register_jitable(forceinline=True, **_OPTIONS, **options)(function), function)


class _Kernel(CPUDispatcher):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, {}, {"nopython": True, **_OPTIONS}, LinkingCompiler)
        self._cache = KernelCache(function, self.targetctx.codegen())

    def _compile_for_args(self, *arguments: Any) -> Any:
        """What to call. numba asks only while it has no machine code for such arguments."""
        signature = tuple(map(self.typeof_pyval, arguments))
        if allowance.seconds_left > 0 and not self._cache.holds(signature):
            return self._try_python
        return super()._compile_for_args(*arguments)

    def _try_python(self, *arguments: Any) -> Any:
        started = time.thread_time()
        try:
            return run_by_python(self, arguments, allowance.seconds_left)
        except Exception:  # out of time, or one of Python's refusals where machine code has none
            pass
        finally:
            allowance.seconds_left -= time.thread_time() - started
        return super()._compile_for_args(*arguments)(*arguments)

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """numba would compile a callee again for each constant that it is passed."""
        keywords = {name: types.unliteral(kind) for name, kind in keywords.items()}
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)

    def compile(self, signature: Any) -> Any:
        if signature in self.overloads or self.is_compiling:
            return super().compile(signature)
        with global_compiler_lock, self._cache.in_turn(signature), _seldom_collecting():
            return super().compile(signature)


@contextlib.contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Compiling makes millions of small objects, and searching them for garbage slows it."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], 100_000) if usual[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*usual)

"""A kernel's own source, run by Python, to give the bits that its machine code would.

Each global that the source names is replaced by its *Python form*: a kernel by this same
translation, an instruction or a Fortran routine by a stand-in, and a function such as `np.log` by
the C library's, which is the one that numba calls.
"""

import ctypes
import math
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

# By the identity of the original, which is kept so that no other object takes its place.
_forms: dict[int, tuple[Any, Callable[[], Any]]] = {}
_call = threading.local()


def has_python_form(original: Any, form: Any) -> Any:
    """Where a kernel names `original`, Python is to use `form`. Returns `original`."""
    _forms[id(original)] = original, lambda: form
    return original


def has_source(original: Any, function: Any) -> Any:
    """Where a kernel names `original`, Python is to run `function`. Returns `original`."""
    _forms[id(original)] = original, cache(lambda: _translated(function))
    return original


def run_by_python(kernel: Any, arguments: tuple, seconds: float) -> Any:
    """The kernel's result, or TimeoutError after `seconds` of the processor's time.

    After any exception the arguments are as they were, so that machine code can start again.
    """
    arrays = [x for x in _leaves(arguments) if isinstance(x, np.ndarray) and x.flags.writeable]
    before = [array.copy() for array in arrays]
    _call.deadline, _call.loops = time.thread_time() + seconds, 0
    try:
        with np.errstate(all="ignore"):
            result = _form_of(kernel, set())(*_each(_as_numpy, arguments))
    except Exception:
        for array, saved in zip(arrays, before, strict=True):
            array[...] = saved
        raise
    return _each(_as_python, result)


def c_function(name: str, arguments: int = 1) -> Any:
    """A function of doubles from the C library."""
    kind = ctypes.CFUNCTYPE(ctypes.c_double, *[ctypes.c_double] * arguments)
    return kind((name, ctypes.CDLL(None)))


def _translated(function: Any) -> Callable[..., Any]:
    names, known = set(_names(function.__code__)), function.__globals__
    scope = {name: _form_of(known[name], names) for name in names & known.keys()}
    scope |= {"range": _timed_range, "__builtins__": known["__builtins__"]}
    return FunctionType(function.__code__, scope, None, function.__defaults__, function.__closure__)


def _form_of(value: Any, names: set[str]) -> Any:
    if isinstance(value, ModuleType):
        used = names & vars(value).keys()
        return SimpleNamespace(**{x: _form_of(getattr(value, x), names - {x}) for x in used})
    return _forms[id(value)][1]() if id(value) in _forms else value


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _timed_range(*limits: int) -> range:
    """Kernels spend their time in loops, so this is where a long call is given up."""
    _call.loops += 1
    if _call.loops % 256 == 0 and time.thread_time() > _call.deadline:
        raise TimeoutError
    return range(*limits)


def _leaves(value: Any) -> list[Any]:
    return [x for each in value for x in _leaves(each)] if isinstance(value, tuple) else [value]


def _each(convert: Callable[[Any], Any], value: Any) -> Any:
    if not isinstance(value, tuple):
        return convert(value)
    return getattr(value, "_make", tuple)(_each(convert, each) for each in value)


def _as_numpy(value: Any) -> Any:
    """Python's own floats raise on a division by zero, and have complex powers."""
    return np.float64(value) if type(value) is float else value


def _as_python(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _from_c_library(name: str, numpy_name: str, arguments: int) -> None:
    """numpy's vectorised functions round differently, and those of `math` raise."""
    general = getattr(np, numpy_name, None)
    function = cache(lambda: c_function(name, arguments))

    def form(*values: Any) -> Any:
        if all(isinstance(x, float) for x in values):
            return np.float64(function()(*values))
        return np.vectorize(function(), [float])(*values)[()]

    for original in (general, getattr(math, name)):
        if original is not None:
            has_python_form(original, form)


for _name in "exp expm1 log log1p log2 log10 sin cos tan sinh cosh tanh erf erfc".split():
    _from_c_library(_name, _name, 1)
for _name in "sin cos tan sinh cosh tanh".split():
    _from_c_library(f"a{_name}", f"arc{_name}", 1)
for _name, _numpy_name in {"hypot": "hypot", "atan2": "arctan2", "pow": "power"}.items():
    _from_c_library(_name, _numpy_name, 2)
has_python_form(math.sqrt, np.sqrt)
has_python_form(math.fabs, np.fabs)

"""A function of this package, named and checked at once but imported only when it is called.

Reading the workflow or printing a command's help must not wait for numba, pandas and sympy.
"""

import ast
import difflib
import re
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Generic, ParamSpec, TypeVar

from cyclework.errors import ConfigError
from cyclework.project import module_file

P = ParamSpec("P")
R = TypeVar("R")

_DEFINITION = re.compile(r"^def (\w+)\((.*?)\)(?: -> [^\n]*)?:(?:  #[^\n]*)?$", re.M | re.S)


@dataclass(frozen=True)
class Lazy(Generic[P, R]):
    """`name` is dotted, without the leading `cyclework.`, as in `sources.nipa.parse_section`."""

    name: str

    def __post_init__(self) -> None:
        known = _signatures(self.module)
        if self.function not in known:
            close = difflib.get_close_matches(self.function, known, n=1)
            hint = f"Did you mean `{close[0]}`?" if close else "Correct the name."
            raise ConfigError(f"There is no function `{self.name}`. {hint}")

    @property
    def module(self) -> str:
        return f"cyclework.{self.name}".rpartition(".")[0]

    @property
    def function(self) -> str:
        return self.name.rpartition(".")[2]

    def arguments(self) -> dict[str, bool]:
        """Each argument's name, and whether it must be given."""
        (node,) = ast.parse(f"def f({_signatures(self.module)[self.function]}): ...").body
        assert isinstance(node, ast.FunctionDef)
        found, required = node.args, len(node.args.args) - len(node.args.defaults)
        return {each.arg: i < required for i, each in enumerate(found.args)} | {
            each.arg: default is None
            for each, default in zip(found.kwonlyargs, found.kw_defaults, strict=True)
        }

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        return getattr(import_module(self.module), self.function)(*args, **kwargs)


@cache
def _signatures(module: str) -> dict[str, str]:
    if not module_file(module).is_file():
        raise ConfigError(f"There is no module `{module}`. Correct the name.")
    return dict(_DEFINITION.findall(module_file(module).read_text(encoding="utf-8")))

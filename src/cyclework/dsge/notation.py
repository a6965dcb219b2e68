"""What a model's equations are written with. The same text runs on symbols and on numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cyclework.errors import ModelError


class Values:
    """Named values, read as `now.k` or, for a name built in a loop, as `now[f"Z{j}"]`."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.__dict__["_values"] = dict(values)

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            raise ModelError(
                f"`{name}` is used before it is declared or set. "
                f"Known here: {', '.join(self._values) or 'nothing'}."
            )
        return self._values[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]


def exp(x: Any) -> Any:
    return _library(x).exp(x)


def log(x: Any) -> Any:
    return _library(x).log(x)


def _library(x: Any) -> Any:
    if not hasattr(x, "free_symbols"):
        return np
    import sympy  # slow to import, and models on arrays do without it

    return sympy

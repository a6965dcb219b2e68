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
    """The exponential, for use in a model's equations and steady state.

    Args:
        x: A parameter, a variable or a formula in them; or a number or an array.

    Returns:
        A formula if `x` is one, and otherwise what `numpy.exp` gives.

    Raises:
        CycleworkError: If `x` is neither a formula nor numbers.

    Example:
        >>> import cyclework as cw
        >>> float(cw.exp(0))
        1.0
    """
    return _applied("exp", x)


def log(x: Any) -> Any:
    """The natural logarithm, for use in a model's equations and steady state.

    Args:
        x: A parameter, a variable or a formula in them; or a number or an array.

    Returns:
        A formula if `x` is one, and otherwise what `numpy.log` gives.

    Raises:
        CycleworkError: If `x` is neither a formula nor numbers.

    Example:
        >>> import cyclework as cw
        >>> float(cw.log(1))
        0.0
    """
    return _applied("log", x)


def _applied(name: str, x: Any) -> Any:
    if hasattr(x, "__sympy__"):
        import sympy  # slow to import, and models on arrays do without it

        return getattr(sympy, name)(x)
    if getattr(getattr(x, "dtype", None), "kind", None) in ("b", "i", "u"):
        x = x * np.float64(1)  # or numpy would answer a small integer in half precision
    try:
        return getattr(np, name)(x)
    except TypeError:
        raise ModelError(f"`{name}` takes a formula or numbers, not {x!r:.40}.") from None

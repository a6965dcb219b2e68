"""Whatever comes with labels is put in the order that they call for, or refused."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.numbers import as_floats

Labels: TypeAlias = Sequence[Hashable] | pd.Index


def listed(labels: Iterable[object], most: int = 12) -> str:
    """Labels for a message, each once."""
    names = list(dict.fromkeys(map(str, labels)))
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def require_unique(labels: Labels, what: str) -> None:
    index = pd.Index(labels)
    if index.has_duplicates:
        raise DataError(
            f"{listed(index[index.duplicated()])} is repeated in {what}. Keep one entry for each."
        )


def positions(given: Labels, wanted: Labels, what: str, *, extra: bool = False) -> np.ndarray:
    """Where each wanted label stands among those given. `extra` admits labels not wanted."""
    if pd.Index(given).equals(pd.Index(wanted)):
        return np.arange(len(wanted))
    require_unique(given, what)
    # Labels are compared as they are: pandas would match a year with a quarter of it.
    place = {label: at for at, label in enumerate(given)}
    absent = [label for label in wanted if label not in place]
    known = set(wanted)
    unknown = [] if extra else [label for label in given if label not in known]
    if absent or unknown:
        faults = [f"lack {listed(absent)}"] * bool(absent)
        faults += [f"have {listed(unknown)}, which is not expected"] * bool(unknown)
        raise DataError(
            f"The labels of {what} {' and '.join(faults)}. Label them {listed(wanted)}, "
            "in any order."
        )
    return np.array([place[label] for label in wanted], dtype=int)


def is_labelled(axis: pd.Index) -> bool:
    """False for the numbers 0, 1, 2, ... that pandas gives where the user gave no labels."""
    return not axis.equals(pd.RangeIndex(len(axis)))


def arranged(values: Any, what: str, *axes: Labels | None, missing: bool = False) -> np.ndarray:
    """`values` as floats, with each labelled axis in the order of its entry in `axes`.

    A mapping counts as a Series. An array, an axis without labels, and an axis whose entry is
    None are taken in the order given. The shape is for the caller to check.
    """
    if isinstance(values, Mapping):
        values = pd.Series(values, dtype=object)
    floats = as_floats(values, what, missing=missing)
    if isinstance(values, pd.Series | pd.DataFrame) and values.ndim == len(axes):
        sides = [what] if values.ndim == 1 else [f"the rows of {what}", f"the columns of {what}"]
        for axis, (given, wanted) in enumerate(zip(values.axes, axes, strict=True)):
            if wanted is not None and (is_labelled(given) or set(given) == set(wanted)):
                floats = floats.take(positions(given, wanted, sides[axis]), axis)
    return floats

"""What a model is declared with, and the rules for its names."""

import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cyclework.errors import ModelError


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """The fields of a `Model`, which describes them."""

    name: str
    variables: Sequence[str]
    exogenous: Sequence[str]
    parameters: Sequence[str]
    equations: Callable[[Any, Any, Any, Any], Mapping[str, Any]]
    steady_state: Callable[[Any, Any], Sequence[Any] | None]
    persistence: Callable[[Any], Sequence[Any] | Mapping[str, Any]]
    observables: Callable[[Any, Any, Any], Mapping[str, Any]] | None = None
    levels: Collection[str] = ()


def check_names(model: Declaration) -> None:
    for field in ("variables", "exogenous", "parameters", "levels"):
        given = getattr(model, field)
        is_list = isinstance(given, Collection) and not (isinstance(given, str) and len(given) > 1)
        if not is_list or not all(isinstance(name, str) for name in given):
            raise ModelError(
                f'Give `{field}` of the {model.name} model as a list of names, such as ["y", "c"].'
            )
    if not len(model.variables):
        raise ModelError(
            f"The {model.name} model has no variables. Add one, if only to equal an exogenous one."
        )
    names = [*model.variables, *model.exogenous]
    for group in (names, list(model.parameters)):
        as_read = [unicodedata.normalize("NFKC", name) for name in group]  # as Python reads them
        twice = {name for name, read in zip(group, as_read, strict=True) if as_read.count(read) > 1}
        if bad := twice | {name for name in group if not name.isidentifier()}:
            raise ModelError(
                f"In the {model.name} model, {', '.join(sorted(bad))} is declared twice or is no "
                "identifier. Rename it."
            )
    if stray := set(model.levels) - set(names):
        raise ModelError(
            f"`levels` of the {model.name} model names {', '.join(sorted(stray))}, which is no "
            "variable. Check its spelling."
        )

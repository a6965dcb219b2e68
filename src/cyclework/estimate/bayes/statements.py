"""What `Prior` and `Problem` share: one clear error from a call, and files that stay the same."""

from typing import TYPE_CHECKING, Any, ClassVar

import pydantic

from cyclework.errors import ConfigError
from cyclework.settings import checked


class StatementError(ConfigError, ValueError):
    """Also a ValueError, as pydantic's own is, for callers that catch that."""


class Statement(pydantic.BaseModel, frozen=True):
    _written_if_set: ClassVar[tuple[str, ...]] = ()  # fields that earlier releases cannot read

    if not TYPE_CHECKING:  # which would lose the fields as the signature

        def __init__(self, /, **fields: Any) -> None:
            name = type(self).__name__
            try:
                super().__init__(**fields)
            except pydantic.ValidationError:
                try:
                    checked(type(self), fields, within=name, where=f"the arguments of `{name}`")
                except ConfigError as error:
                    raise StatementError(str(error)) from None
                raise

        # So pydantic does not call it for a config or a file, whose faults are told by their key.
        __init__.__pydantic_base_init__ = True

    @pydantic.model_serializer(mode="wrap")
    def _without_unused(self, write: pydantic.SerializerFunctionWrapHandler) -> dict[str, Any]:
        unused = [name for name in self._written_if_set if not getattr(self, name)]
        return {name: value for name, value in write(self).items() if name not in unused}

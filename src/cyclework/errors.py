"""Faults that the user can mend. They are shown as one message, without a traceback."""

ERROR_MARK = "cyclework: error: "


class CycleworkError(Exception):
    """A fault that the caller can mend. The message names the cause and the remedy.

    `ConfigError`, `SourceError`, `DataError`, `ModelError` and `EstimationError` are its kinds.

    Example:
        >>> import cyclework as cw
        >>> try:
        ...     cw.fisher([])
        ... except cw.CycleworkError as error:
        ...     print(error)
        An index needs at least one component, and none was given.
    """


class ConfigError(CycleworkError):
    """A setting is unknown, missing or out of range."""


class SourceError(CycleworkError):
    """A source file cannot be had, or is not the file that was asked for."""


class DataError(CycleworkError):
    """A table lacks what a calculation needs, or holds values it cannot use."""


class ModelError(CycleworkError):
    """A model is ill-declared, or has no unique stable solution at these parameters."""


class EstimationError(CycleworkError):
    """An estimator could not produce a result that can be trusted."""

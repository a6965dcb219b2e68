"""The schema of `accounting.depression`."""

from cyclework.settings import Section


class DepressionSettings(Section):
    pass

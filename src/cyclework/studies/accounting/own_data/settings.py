"""The schema of `accounting.own_data`."""

from cyclework.settings import Section


class OwnDataSettings(Section):
    pass

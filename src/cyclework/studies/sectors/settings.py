"""The `sectors` section of the config."""

from pathlib import Path

from cyclework.settings import Section
from cyclework.studies.sectors.elasticities.settings import ElasticitySettings
from cyclework.studies.sectors.network.settings import NetworkSettings


class Settings(Section):
    concordance: Path
    network: NetworkSettings
    elasticities: ElasticitySettings

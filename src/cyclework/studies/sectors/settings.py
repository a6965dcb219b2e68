"""The `sectors` section of the config."""

from pathlib import Path

from cyclework.settings import Section
from cyclework.studies.sectors.elasticities.settings import ElasticitySettings
from cyclework.studies.sectors.model.settings import (
    Example,
    Grids,
    Robustness,
    Specification,
    Uncertainty,
)
from cyclework.studies.sectors.network.settings import NetworkSettings, OutputSettings


class Settings(Section):
    concordance: Path
    network: NetworkSettings
    output: OutputSettings
    model: Specification
    robustness: Robustness
    grids: Grids
    uncertainty: Uncertainty
    example: Example
    elasticities: ElasticitySettings

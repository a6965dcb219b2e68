"""The samples that run past the paper's, on a later release of BEA's accounts."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.input_output import UseTable
from cyclework.studies.sectors.elasticities.data.accounts import IndustryAccounts
from cyclework.studies.sectors.elasticities.data.instruments import SHOCKS
from cyclework.studies.sectors.elasticities.data.recipes import Recipe
from cyclework.studies.sectors.elasticities.data.samples import BeaData, sample_years
from cyclework.studies.sectors.elasticities.settings import LaterSettings

FEWEST_YEARS = len(SHOCKS) + 1

# A release's Use tables, price indexes and defense spending.
Release = tuple[pd.DataFrame, pd.DataFrame, pd.Series]


@dataclass(frozen=True)
class TwoReleases:
    """The years to the split and from it. BEA revises levels, so no change spans two releases."""

    before: BeaData
    after: BeaData

    @classmethod
    def of(
        cls, earlier: Release, later: Release, settings: LaterSettings, exposure_year: int
    ) -> "TwoReleases":
        exposure_table = UseTable.of_year(earlier[0], exposure_year)

        def part(release: Release, first: int, last: int | None) -> BeaData:
            use_tables, indexes, spending = release
            years = sample_years(*release, first, last, section="later")
            detail = IndustryAccounts.from_bea(use_tables, indexes, years)
            return BeaData(detail, exposure_table, spending, left_out=())

        return cls(
            part(earlier, settings.first_year, settings.split_year),
            part(later, settings.split_year, settings.last_year),
        )

    def panels(
        self, concordance: Path, recipe: Recipe, suppliers: int, left_out: tuple[int, ...]
    ) -> dict[str, pd.DataFrame]:
        """All years and the later ones alone, each with and without the years `left_out`.

        Exposure and the choice of suppliers are those of the earlier years throughout.
        """
        before = self.before.prepared(concordance, recipe)
        after = replace(self.after.prepared(concordance, recipe), ranked_by=before.accounts)
        later = after.panel(suppliers)
        if (count := len({*after.accounts.years[1:]} - {*left_out})) < FEWEST_YEARS:
            raise DataError(
                f"Only {count} annual changes are left after the split, and clustering by year "
                f"needs {FEWEST_YEARS}. Change the years of `sectors.elasticities.later`."
            )
        samples = {"all": pd.concat([before.panel(suppliers), later]), "after": later}
        panels = {}
        for name, panel in samples.items():
            panels[name] = panel
            if (skipped := panel.index.isin(left_out, "year")).any():
                panels[f"{name}_without"] = panel[~skipped]
        return panels

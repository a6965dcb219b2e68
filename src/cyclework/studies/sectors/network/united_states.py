"""The US economy in any classification of BEA's summary codes."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cyclework.errors import ConfigError
from cyclework.measure.consolidation import membership
from cyclework.measure.input_output import GOVERNMENT_INVESTMENT
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.studies.sectors.network.calibration import calibrate
from cyclework.studies.sectors.network.economy import Economy
from cyclework.studies.sectors.network.output import gross_output, industry_output
from cyclework.studies.sectors.network.settings import NetworkSettings, OutputSettings


@dataclass(frozen=True)
class Accounts:
    """The parsed sources, and the files that lead from their classifications to BEA's."""

    use_tables: pd.DataFrame
    capital_flows: pd.DataFrame
    indexes: pd.DataFrame
    klems: pd.DataFrame
    bridges: dict[str, Path]
    """By file stem: `capital_flows_1997`, and `klems_<account>` for each account."""

    def klems_bridge(self, account: str) -> pd.Series:
        return read_bridge(self.bridges[f"klems_{account}"])

    def economy(
        self, concordance: Path, network: NetworkSettings, output: OutputSettings
    ) -> Economy:
        bridge = self.bridges["capital_flows_1997"]
        flows = calibrate(self.use_tables, self.capital_flows, concordance, bridge, network)
        industries = read_concordance(concordance)
        needed: set[str] = {output.klems, "bea_bls"}
        bridges = {each: self.klems_bridge(each) for each in needed}
        history = industry_output(
            self.klems, bridges, self.use_tables, self.indexes, industries, output
        )
        sizes = gross_output(self.use_tables).loc[network.year]
        if unknown := sorted(set(network.durable_goods) - set(sizes.index)):
            raise ConfigError(
                f"Setting `sectors.network.durable_goods` lists {', '.join(unknown)}. "
                "Use BEA's summary codes."
            )
        parts = membership(sizes.index, industries).mul(sizes, axis=0)
        durable = parts[parts.index.isin(network.durable_goods)].sum() / parts.sum()
        tables = self.use_tables, self.capital_flows, self.indexes
        return Economy(
            flows.shares,
            flows.materials,
            flows.investment,
            history,
            durables=tuple(durable.index[durable > 0.5]),
            government=parts.loc[list(GOVERNMENT_INVESTMENT)].sum().idxmax(),
            sources=(
                *(credit for table in tables for credit in table.attrs["sources"]),
                self.klems.attrs["credits"][output.klems],
            ),
        )


def economy_data(
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    indexes: pd.DataFrame,
    klems: pd.DataFrame,
    bridges: dict[str, Path],
    concordance: Path,
    network: NetworkSettings,
    sample: OutputSettings,
) -> dict[str, object]:
    """Workflow step: the configured economy, whole and as four tables with units and sources."""
    accounts = Accounts(use_tables, capital_flows, indexes, klems, bridges)
    economy = accounts.economy(concordance, network, sample)
    units = {
        "shares": "shares of gross output; consumption: share of all consumption",
        "materials": "row's share of the column's intermediate purchases",
        "investment": "row's share of the column's investment, maintenance included",
        "output": f"real gross output, {sample.first_year} = 100",
    }
    use, capital = use_tables.attrs["sources"], capital_flows.attrs["sources"]
    sources = {"investment": [*use, *capital], "output": economy.sources}
    tables = {name: getattr(economy, name).copy() for name in units}
    for name, table in tables.items():
        table.attrs = {"units": units[name], "sources": list(sources.get(name, use))}
    return {"economy": economy, "history": tables.pop("output"), **tables}

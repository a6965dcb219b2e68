"""The US economy in any classification of BEA's summary codes, and its years after the sample."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import pandas as pd

from cyclework.errors import ConfigError, DataError
from cyclework.measure import input_output
from cyclework.measure.accounts import Accounts
from cyclework.measure.consolidation import column_shares, consolidate, membership
from cyclework.project import RUN
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.data.output import continued, gross_output, industry_output
from cyclework.studies.sectors.settings import NetworkSettings, OutputSettings


def calibrate(
    use_tables: pd.DataFrame,
    capital_flows: pd.DataFrame,
    concordance: Path,
    bridge: Path,
    settings: NetworkSettings,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Appendix A: an `Economy`'s shares, materials and investment, for a concordance file."""
    industries = read_concordance(concordance)
    detail = input_output.UseTable.of_year(use_tables, settings.year)
    use = detail.consolidated(industries)
    for_costs = detail.consolidated(read_concordance(concordance, "cost_share_industry"))
    costs = input_output.cost_shares(for_costs).loc[use.output.index]
    consumption = use.final_sales(settings.consumption_uses).to_frame("consumption")
    flows = input_output.investment_flows(capital_flows, read_bridge(bridge), detail)
    upkeep = settings.maintenance_share
    investment = input_output.with_maintenance(consolidate(flows, industries), upkeep)
    return (
        costs.join(column_shares(consumption)).rename_axis("industry"),
        column_shares(use.intermediate).rename_axis("supplier"),
        investment.rename_axis("supplier"),
    )


def read_built(vintage: str, name: str) -> pd.DataFrame:
    """A table that the workflow has parsed under the current folder."""
    if vintage == "bundled":
        raise DataError("The bundled vintage has no input-output table. Use --vintage pinned.")
    build = f"`{RUN} data --config vintage={vintage}`"
    path = Path("data", "processed", vintage, f"{name}.parquet")
    if not path.is_file():
        raise DataError(f"{path} is not built. Run {build} first.")
    try:
        return pd.read_parquet(path)
    except ValueError:
        raise DataError(f"{path} is damaged. Delete it and run {build}.") from None


@dataclass(frozen=True)
class UsSources:
    """The parsed sources, and the files that lead from their classifications to BEA's."""

    use_tables: pd.DataFrame
    capital_flows: pd.DataFrame
    indexes: pd.DataFrame
    klems: pd.DataFrame
    bridges: dict[str, Path]
    """By file stem: `capital_flows_1997`, and `klems_<account>` for each account."""

    @classmethod
    def built(cls, vintage: str, bridges: dict[str, Path]) -> Self:
        """As the workflow has parsed them under the current folder."""
        names = ("use_tables", "capital_flows", "industry_indexes", "klems")
        use_tables, capital_flows, indexes, klems = (read_built(vintage, name) for name in names)
        return cls(use_tables, capital_flows, indexes, klems, bridges)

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
        credits = credits_of(self.use_tables, self.capital_flows, self.indexes)
        return Economy(
            *flows,
            history,
            durables=tuple(durable.index[durable > 0.5]),
            government=parts.loc[list(input_output.GOVERNMENT_INVESTMENT)].sum().idxmax(),
            sources=(*credits, self.klems.attrs["credits"][output.klems]),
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
    parsed = UsSources(use_tables, capital_flows, indexes, klems, bridges)
    economy = parsed.economy(concordance, network, sample)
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


def extension_data(
    economy: Economy, concordance: Path, indexes: pd.DataFrame | None, nipa: pd.DataFrame
) -> dict[str, object]:
    """Workflow step: the economy with the output of any later `indexes`, and annual real GDP."""
    if indexes is not None:
        output = continued(economy.output, indexes, read_concordance(concordance))
        if len(output) > len(economy.output):
            sources = (*economy.sources, *credits_of(indexes))
            economy = replace(economy, output=output, sources=sources)
    real = Accounts(nipa).series("1.1.3", "A191RA", "A")
    gdp = pd.DataFrame({"gdp": real.to_numpy()}, pd.Index(real.index.year, name="year"))
    gdp.attrs = {"units": real.attrs["unit"], "sources": list(credits_of(nipa))}
    return {"extended": economy, "gdp": gdp}

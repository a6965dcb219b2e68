"""The pipeline's parameters and the data behind them, and its exhibits when there are no data."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.state_space import responses
from cyclework.dsge.model import Model
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.moments import calibrated_moment_table
from cyclework.exhibits.tables import Table
from cyclework.studies.pipeline.data import OBSERVED, STAGE_NAMES
from cyclework.studies.pipeline.estimate.calibrated import configured_parameters
from cyclework.studies.pipeline.estimate.implications import shock_shares
from cyclework.studies.pipeline.exhibits.labels import PARAMETERS, SERIES, STAGE_OF
from cyclework.studies.pipeline.exhibits.propagation import response_exhibits, share_table
from cyclework.studies.pipeline.model.equations import build_model
from cyclework.studies.pipeline.settings import Assumed, Calibrated, Shocks
from cyclework.style import line_style


def parameter_table(groups: Mapping[str, Mapping[str, float]], title: str, note: str) -> Table:
    """`groups` holds values under the words that say where they come from."""
    data = pd.DataFrame(
        [(name, v, source) for source, values in groups.items() for name, v in values.items()],
        columns=["parameter", "value", "source"],
    )
    words = pd.DataFrame([PARAMETERS[name] for name in data["parameter"]])
    display = words.set_axis(["Symbol", "Meaning"], axis=1)
    display = display.assign(Value=data["value"], Source=data["source"])
    return Table(title, data, note, 4, display)


def accounts_table(accounts: pd.DataFrame) -> Table:
    shares = 100 * accounts.T / accounts["value_added"].sum()
    rows = {f"from_{stage}": f"Purchases from {stage} industries" for stage in STAGE_NAMES} | {
        "value_added": "Value added",
        "compensation": "of which compensation of employees",
        "surplus": "of which gross operating surplus",
    }
    display = shares.rename(index=rows, columns=str.capitalize).rename_axis("Percent of GDP")
    note = (
        f"BEA's Use table ({accounts.attrs['units']['value_added'].split()[-1]}); buyers are in "
        "columns. The model has only the flows from primary to intermediate and from intermediate "
        f"to final industries, which are {100 * chain_share(accounts):.0f}% of the flows between "
        "different stages."
    )
    return Table("The three stages' accounts", shares.rename_axis("item"), note, 1, display)


def chain_share(accounts: pd.DataFrame) -> float:
    """Of the sales between different stages, the part that goes to the next one down."""
    flows = accounts[[f"from_{stage}" for stage in STAGE_NAMES]].to_numpy()
    return float(flows.trace(-1) / (flows.sum() - flows.trace()))


def sample_figure(series: pd.DataFrame, sample: pd.DataFrame) -> Figure:
    note = (
        "NIPA. Primary stocks are farm and other; intermediate stocks are manufacturing and "
        "wholesale. Growth is real and per person, less its mean. NBER recessions are shaded."
    )
    with draw("The pipeline's data", note, 2, 2, size=(7.5, 5.0)) as figure:
        *panels, ratios = figure.axes
        for axes, name in zip(panels, OBSERVED, strict=True):
            axes.plot(in_years(sample.index), 100 * sample[f"{name}_growth"], linewidth=0.9)
            axes.set(title=SERIES[name], ylabel="Growth, percent a quarter")
        for index, name in enumerate(("vP", "vM")):
            values = series[f"{name}_ratio"]
            ratios.plot(in_years(series.index), values, **line_style(index), label=SERIES[name])
        ratios.set(title="Stocks over GDP", ylabel="Quarters, current dollars", ylim=(0, None))
        ratios.legend()
        for axes in figure.axes:
            time_axis(axes, series.index)
    return figure


def census_check(
    census: pd.DataFrame,
    stocks: pd.DataFrame,
    series: pd.DataFrame,
    model: Model,
    parameters: Mapping[str, float],
    horizon: int,
) -> tuple[Table, dict[str, float]]:
    """The calibration again, with manufacturers' materials counted as primary goods."""
    materials = (census["materials"] / census["total"]).mean()
    manufacturing = stocks["manufacturing_nominal"]
    coverage = (census["total"] / manufacturing).dropna()
    held = manufacturing / (manufacturing + stocks["wholesale_nominal"])
    moved = materials * (held * series["vM_ratio"]).mean()
    regrouped = {"stock_P": parameters["stock_P"] + moved, "stock_M": parameters["stock_M"] - moved}
    data = pd.DataFrame(
        {
            "by_holder": _stocks_and_peaks(model, parameters, horizon),
            "by_fabrication": _stocks_and_peaks(model, {**parameters, **regrouped}, horizon),
        }
    ).rename_axis("item")
    rows = {name: PARAMETERS[name][1] for name in regrouped} | {
        f"peak_{shock}": f"Largest response of output to a 1% {stage.lower()} shock, %"
        for shock, stage in STAGE_OF.items()
    }
    display = data.rename(index=rows).rename_axis("Item")
    display.columns = ["By holder (used)", "By stage of fabrication"]
    note = (
        f"In the Census M3 survey, {census.index[0]} to {census.index[-1]}, materials and supplies "
        f"average {100 * materials:.0f}% of manufacturers' stocks. The last column moves that part "
        "to primary stocks, with all other parameters at the posterior mode. The survey's total "
        f"averages {100 * coverage.mean():.0f}% of NIPA's manufacturing stocks from "
        f"{coverage.index[0]} to {coverage.index[-1]}."
    )
    statistics = {"census.materials_share": materials, "census.coverage": coverage.mean()}
    return Table("A cross-check on the stock targets", data, note, 3, display), statistics


def _stocks_and_peaks(
    model: Model, parameters: Mapping[str, float], horizon: int
) -> dict[str, float]:
    solution = model.solve(parameters)
    paths = responses(solution.space, solution.loadings("Y"), horizon)[:, 0]
    return {name: parameters[name] for name in ("stock_P", "stock_M")} | {
        f"peak_{shock}": max(path, key=abs) for shock, path in zip(STAGE_OF, paths.T, strict=False)
    }


_WHICH = "calibrated model"
_NOTE = "The parameters are those of config/config.yaml. Nothing is measured or estimated here."


def calibrated_exhibits(
    assumed: Assumed, calibrated: Calibrated, horizon: int
) -> dict[str, object]:
    """Workflow step."""
    parameters = configured_parameters(assumed, calibrated)
    solution, covariance = build_model().solve(parameters), _covariance(calibrated.shocks)
    solved = SolvedModel.calibrated(solution, covariance)
    exhibits, statistics = response_exhibits([solved], horizon, _WHICH)
    groups = {
        "Config": parameters | dict(calibrated.shocks),
        "Implied": {"chi": solution.parameters["chi"]},
    }
    observed = solution.structure.observables
    return exhibits | {
        "calibration": parameter_table(groups, f"Parameters: {_WHICH}", _NOTE),
        "moments": calibrated_moment_table(
            solution, covariance, observed, f"Moments: {_WHICH}", SERIES, _NOTE
        ),
        "shares": share_table(shock_shares([solved], {"calibrated": 0}), _WHICH),
        "statistics": {f"pipeline.calibrated.{key}": value for key, value in statistics.items()},
    }


def _covariance(shocks: Shocks) -> np.ndarray:
    sd = np.array([shocks.sd_aP, shocks.sd_aM, shocks.sd_aF])
    PM, PF, MF = shocks.corr_aP_aM, shocks.corr_aP_aF, shocks.corr_aM_aF
    return np.outer(sd, sd) * np.array([[1, PM, PF], [PM, 1, MF], [PF, MF, 1]])

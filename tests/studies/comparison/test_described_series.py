"""Each study's own output, sales and stocks, against the identities that they must obey."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cyclework.studies.pipeline.estimate.implications import described_logs


def test_the_pipelines_output_is_final_sales_plus_the_change_in_its_stocks():
    rng, quarters = np.random.default_rng(0), pd.period_range("1960Q1", periods=40, freq="Q")
    walks = np.exp(rng.normal(0, 0.01, (40, 3)).cumsum(axis=0))
    dollars = pd.DataFrame(walks * [100, 20, 50], quarters, ["sales", "vP", "vM"])
    stocks = dollars["vP"] + dollars["vM"]
    output = dollars["sales"] + stocks.diff().fillna(0)
    ratios = dollars[["vP", "vM"]].div(output, axis=0).add_suffix("_ratio")
    logs = described_logs((100 * dollars / dollars.iloc[0]).join(ratios))
    assert_allclose(logs["output"], np.log(100 * output / dollars["sales"].iloc[0])[1:], atol=1e-12)
    assert logs["stocks"].to_numpy() == pytest.approx(np.log(stocks / stocks.iloc[0])[1:], abs=1e-5)

"""Baqaee and Farhi's Table I, and the words about it."""

import numpy as np
import pytest

from benchmarks.networks import simulated_network
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.sectors.bottlenecks.data import Sample, read_sample
from cyclework.studies.sectors.bottlenecks.estimate import simulate
from cyclework.studies.sectors.settings import SimulatedRow
from cyclework.studies.sectors.study import STUDY


def test_under_cobb_douglas_log_gdp_is_exactly_normal():
    growth = np.random.default_rng(0).normal(0, 0.02, (5, 45))
    sample = Sample(network := simulated_network(5), growth)
    row = SimulatedRow(labor="fixed", years=1, elasticities=(1, 1, 1), draws=200)
    V = np.log1p(growth[:, 1:]).var(axis=1, ddof=1)
    normal = [-network.domar @ V / 2, np.sqrt(network.domar**2 @ V), 0, 0, 0, 0]
    assert list(simulate(sample, row, 1).values()) == pytest.approx(normal, abs=1e-8)


@pytest.mark.slow
def test_the_benchmark_row_is_the_printed_one(mirror):
    sample = read_sample(mirror / "klems/jorgenson88/us80dbasedata.mat")
    row = SimulatedRow(labor="fixed", years=1, elasticities=(0.9, 0.5, 0.001), draws=4000)
    found = simulate(sample, row, 1)
    assert sample.growth.shape == (76, 45) and found["dropped"] == 0
    assert found["mean"] == pytest.approx(-0.0034, abs=0.0002)
    assert found["sd"] == pytest.approx(0.012, abs=0.0006)
    assert found["skewness"] == pytest.approx(-0.18, abs=0.04)


@pytest.mark.parametrize(("none", "ending"), [(0, "at most 0.90 times."), (2, "no equilibrium.")])
def test_the_finding_counts_the_industries_without_an_equilibrium(none, ending):
    values = {"year": 2024, "shock": -30, "industries": 69, "no_equilibrium": none}
    values |= {"median_ratio": 0.8, "largest_ratio": 0.9}
    (said,) = sentences(
        STUDY.findings, Statistics({f"bottlenecks.{k}": x for k, x in values.items()})
    )
    assert "0.80 times" in said and said.endswith(ending)


@pytest.mark.parametrize(("ours", "holds"), [(-0.5, True), (0.0, False), (0.5, False)])
def test_the_papers_conclusion_turns_on_our_sign(ours, holds):
    (part,), key = STUDY.papers[1].parts, "baqaee_farhi.skewness"
    claims = part.conclusion(key, Statistics({key: ours}), Statistics({key: -1.1}))
    assert claims == {"GDP is skewed to the left": holds}

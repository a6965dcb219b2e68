"""Balanced input-output tables, made up."""

import numpy as np
import pandas as pd

NAMES = ["farms", "oil and gas", "mining, except oil and gas", "power", "power tools"]


def square(seed=0, names=NAMES):
    """In whole numbers, with `final_demand` and `value_added`."""
    random, n = np.random.default_rng(seed), len(names)
    flows = random.integers(0, 200, (n, n)) * (random.random((n, n)) < 0.8)
    output = np.maximum(flows.sum(axis=0), flows.sum(axis=1)) + random.integers(300, 900, n)
    table = pd.DataFrame(flows, names, names, dtype=float)
    table["final_demand"] = output - flows.sum(axis=1)
    table.loc["value_added"] = [*(output - flows.sum(axis=0)), 0]
    return table.astype(float)


def with_imports(table, share=0.2):
    """Part of each industry's value added becomes imported inputs."""
    table = table.copy()
    table.loc["imports"] = share * table.loc["value_added"]
    table.loc["value_added"] *= 1 - share
    return table

"""Baqaee and Farhi's sample: Jorgenson's 76 private industries."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from cyclework.networks.model import Network
from cyclework.sources.klems import jorgenson88_cells

YEAR = 1982
# Two that never produce, owner-occupied housing, households and government.
_LEFT_OUT = (8, 60, 62, *range(80, 89))
_SECTORS, _OUTPUT, _FIRST_INPUT, _FIRST_SUPPLIER = 88, 2, 3, 5


class Sample(NamedTuple):
    network: Network
    growth: np.ndarray  # of productivity: industries by the years 1961-2005


def read_sample(path: Path) -> Sample:
    kept = np.array([at for at in range(_SECTORS) if at + 1 not in _LEFT_OUT])
    values, prices = (x.reshape(_SECTORS, -1, x.shape[1])[kept] for x in jorgenson88_cells(path))
    return Sample(_network(values[values[..., 0] == YEAR], kept), _productivity(values, prices))


def _network(table: np.ndarray, kept: np.ndarray) -> Network:
    """As in the article, with no imports: inputs are scaled up to their cost."""
    output, bought = table[:, _OUTPUT], table[:, _FIRST_SUPPLIER + kept]
    alpha = table[:, _FIRST_INPUT:_FIRST_SUPPLIER].sum(axis=1) / output
    Omega = bought / bought.sum(axis=1, keepdims=True)
    final = (output - (1 - alpha) * output @ Omega).clip(0)
    return Network(alpha, Omega, np.zeros(len(kept)), final / final.sum())


def _productivity(values: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """Törnqvist growth. An input that is not bought in both years counts as unchanged."""
    growth = np.nan_to_num(np.diff(np.log(np.where(values > 0, values / prices, np.nan)), axis=1))
    shares = values[..., _FIRST_INPUT:] / values[..., [_OUTPUT]]
    weights = (shares[:, 1:] + shares[:, :-1]) / 2
    return growth[..., _OUTPUT] - np.vecdot(weights, growth[..., _FIRST_INPUT:])

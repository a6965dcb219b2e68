"""The one sampler: a chain of No-U-Turn transitions that tunes itself and survives a kill."""

import hashlib
import logging
import time
import zipfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.compiled import code_digest
from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.sampler.coordinates import Terrain
from cyclework.estimate.bayes.sampler.modes import Modes, feasible_point
from cyclework.estimate.bayes.sampler.nuts import Point, transition
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.files import whole_file
from cyclework.progress import progress

# ArviZ's names, but for its `energy`, which is left free for a parameter.
SAMPLE_STATS = ("lp", "acceptance_rate", "n_steps", "diverging", "step_size", "sampler_energy")
CHECKPOINT_SECONDS = 5.0

# Shares of the warm-up: the metric is refitted at the end of each window between them.
_WINDOWS = (0.1, 0.25, 0.5, 0.85)
_DISPERSION = 2.0  # starts lie this many times wider than the normal approximation

logger = logging.getLogger(__name__)


@dataclass
class _State:
    """All that a chain needs to go on. Each iteration seeds its own random numbers."""

    fingerprint: str
    done: int
    positions: np.ndarray  # row 0 is the start
    gradients: np.ndarray
    stats: np.ndarray
    root: np.ndarray
    log_step: float

    def make_room(self, rows: int) -> None:
        more = [(0, rows - len(self.stats)), (0, 0)]
        self.positions, self.gradients, self.stats = (
            np.pad(each, more) for each in (self.positions, self.gradients, self.stats)
        )


class Chain:
    """A chain that can be taken further, with the draws that one longer run would have given."""

    def __init__(
        self, posterior: Posterior, modes: Modes, settings: SamplerSettings, seed: int, index: int
    ) -> None:
        self._terrain, self._settings = Terrain(posterior, modes), settings
        self._seeds = [seed, index, 1]
        self._state = _first_state(self._terrain, modes, settings, seed, index)

    def steps(self, draws: int) -> Iterator[bool]:
        """The iterations that are left until it has that many draws."""
        state, total = self._state, self._settings.warmup + draws
        state.make_room(total + 1)
        while state.done < total:
            rng = np.random.default_rng([*self._seeds, state.done])
            _advance(state, self._terrain, self._settings, rng)
            yield True

    def run_to(self, draws: int, checkpoint: Path | None = None) -> pd.DataFrame:
        """The draws after warm-up, in the parameters' own units, followed by `SAMPLE_STATS`.

        A chain that resumes from its checkpoint gives the same draws as one that never stopped.
        """
        self._state = state = _resumed(checkpoint, self._state.fingerprint) or self._state
        saved = time.monotonic()
        with progress("Sampling", self._settings.warmup + draws, state.done) as advance:
            for _ in self.steps(draws):
                advance()
                if checkpoint and time.monotonic() - saved >= CHECKPOINT_SECONDS:
                    with whole_file(checkpoint) as scratch:
                        np.savez(scratch, **asdict(state))
                    saved = time.monotonic()
        if checkpoint:
            checkpoint.unlink(missing_ok=True)
        coordinates = self._terrain.coordinates
        free, log_volumes = zip(*map(coordinates.free, state.positions[-draws:]), strict=True)
        priors = coordinates.posterior.priors
        rows = np.hstack([[priors.values(each) for each in free], state.stats[-draws:]])
        table = pd.DataFrame(rows, columns=[*priors.names, *SAMPLE_STATS])
        return table.assign(lp=table["lp"] - np.array(log_volumes))  # that of the free coordinates


def run_chain(
    posterior: Posterior,
    modes: Modes,
    settings: SamplerSettings,
    seed: int,
    chain: int,
    checkpoint: Path | None = None,
) -> pd.DataFrame:
    return Chain(posterior, modes, settings, seed, chain).run_to(settings.draws, checkpoint)


def _first_state(
    terrain: Terrain, modes: Modes, settings: SamplerSettings, seed: int, chain: int
) -> _State:
    rng, turn = np.random.default_rng([seed, chain, 0]), chain % len(modes.relevant)
    mode, coordinates = modes.relevant[turn], terrain.coordinates
    reach = _DISPERSION * np.linalg.cholesky(mode.covariance)
    free = feasible_point(coordinates.posterior, np.array(mode.point), reach, rng)
    start, root = coordinates.position(free), terrain.roots[turn]
    positions, gradients = np.zeros((2, 1, len(start)))
    stats = np.zeros((1, len(SAMPLE_STATS)))
    positions[0], (stats[0, 0], gradients[0]) = start, terrain.density(start)
    # The density at the start stands for the model, the data and the priors.
    identity = repr((code_digest(__name__), settings, seed, start.tolist(), float(stats[0, 0])))
    fingerprint = hashlib.sha256(identity.encode()).hexdigest()
    return _State(fingerprint, 0, positions, gradients, stats, root, np.log(0.1))


def _resumed(checkpoint: Path | None, fingerprint: str) -> _State | None:
    if checkpoint is None or not checkpoint.exists():
        return None
    try:
        with np.load(checkpoint) as saved:
            state = _State(**{name: saved[name][()] for name in saved})
        state.done = int(state.done)  # numpy's integers round differently in a power
    except (ValueError, TypeError, EOFError, zipfile.BadZipFile):
        state = None
    if state is None or state.fingerprint != fingerprint:
        logger.warning("%s is damaged or belongs to other inputs; starting afresh.", checkpoint)
        return None
    logger.warning("Resuming from %s at iteration %d.", checkpoint, state.done)
    return state


def _advance(
    state: _State, terrain: Terrain, settings: SamplerSettings, rng: np.random.Generator
) -> None:
    i, step_size = state.done, float(np.exp(state.log_step))
    point = Point(state.positions[i], state.stats[i, 0], state.gradients[i])
    point = terrain.jump(point, rng)
    # A step that varies can enter the narrow parts of the posterior that a fixed one would skip.
    step = step_size * rng.uniform(0.7, 1.2)
    point, acceptance, steps, diverged, energy = transition(
        terrain.density, point, state.root, step, rng
    )
    state.done = i = i + 1
    state.positions[i], state.gradients[i] = point.position, point.gradient
    state.stats[i] = point.log_density, acceptance, steps, diverged, step_size, energy
    if i > settings.warmup:
        return
    edges = [0, *(round(share * settings.warmup) for share in _WINDOWS)]
    opened = max(edge for edge in edges if edge < i)
    state.log_step += 2 * (acceptance - settings.acceptance) / (i - opened + 2) ** 0.7
    if i in edges[2:]:
        window = slice(opened + 1, i + 1)
        state.root = _refitted(state.root, state.positions[window], state.gradients[window])


def _refitted(root: np.ndarray, positions: np.ndarray, gradients: np.ndarray) -> np.ndarray:
    """The geometric mean of the draws' covariance and the inverse of their gradients'.

    For a normal target it is exact with few draws. Both are shrunk towards the present metric.
    """

    def shrunk(rows: np.ndarray) -> np.ndarray:
        rows = rows - rows.mean(axis=0)
        return rows.T @ rows + 5 * np.eye(len(root))

    def power(matrix: np.ndarray, exponent: float) -> np.ndarray:
        values, axes = np.linalg.eigh(matrix)
        return (axes * np.maximum(values, 1e-12) ** exponent) @ axes.T

    spread, curvature = shrunk(np.linalg.solve(root, positions.T).T), shrunk(gradients @ root)
    half = power(curvature, 0.5)
    return root @ power(curvature, -0.5) @ power(half @ spread @ half, 0.25)

"""Chains that go on until they can be trusted."""

import itertools
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import pandas as pd

from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.sampler.chains import Chain
from cyclework.estimate.bayes.sampler.diagnostics import mixing
from cyclework.estimate.bayes.sampler.modes import Modes
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.estimate.bayes.verdicts import MAX_DIVERGENT, converged
from cyclework.progress import progress
from cyclework.workers import in_turns

_LONGER = (1, 2, 4)  # multiples of the configured number of draws


def sampled_again(
    posterior: Posterior,
    modes: Modes,
    settings: SamplerSettings,
    seed: int,
    runs: list[pd.DataFrame],
) -> list[pd.DataFrame] | None:
    """New chains in place of any that fail a gate: longer, and with shorter steps if they diverged.

    Another processor takes other draws, so no fixed length passes on every machine.
    """
    if pd.concat(runs)["diverging"].mean() > MAX_DIVERGENT:
        settings = settings.model_copy(update={"acceptance": 1 - (1 - settings.acceptance) / 4})
    elif _have_converged(posterior, runs):
        return None
    lengths = [times * settings.draws for times in _LONGER]
    return until_converged(posterior, modes, settings, seed, lengths, threads=1)


def until_converged(
    posterior: Posterior,
    modes: Modes,
    settings: SamplerSettings,
    seed: int,
    lengths: Sequence[int],
    threads: int,
) -> list[pd.DataFrame]:
    running, done = [Chain(posterior, modes, settings, seed, i) for i in range(settings.chains)], 0
    for length in lengths:
        total = settings.chains * (settings.warmup + length)
        with progress("Sampling", total, done) as advance:
            for _ in _iterations(running, length, threads):
                advance()
        runs, done = [chain.run_to(length) for chain in running], total
        if _have_converged(posterior, runs):
            break
    return runs


def _have_converged(posterior: Posterior, runs: list[pd.DataFrame]) -> bool:
    rhat, ess = mixing(runs, posterior.priors.names)
    return all(map(converged, rhat.values(), ess.values()))


def _iterations(chains: Sequence[Chain], draws: int, threads: int) -> Iterator[object]:
    """The likelihood's kernel lets other threads run, so no model need go to another process."""
    works = [chain.steps(draws) for chain in chains]
    if threads == 1:
        yield from itertools.chain(*works)
        return
    with ThreadPoolExecutor(threads) as executor:
        yield from in_turns(executor, works)

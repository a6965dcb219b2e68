"""A whole Bayesian estimation in one call, for use outside the workflow."""

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.chains import run_chain
from cyclework.estimate.bayes.estimates import Estimate, combine_chains
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.settings import checked


def sample_posterior(
    model: Model,
    problem: Problem,
    *,
    seed: int = 0,
    starts: int = 4,
    chains: int = 4,
    warmup: int = 200,
    draws: int = 500,
    acceptance: float = 0.8,
) -> Estimate:
    """Search for the modes, run the chains one after another, and diagnose them."""
    given = {"starts": starts, "chains": chains, "warmup": warmup, "draws": draws}
    settings = checked(SamplerSettings, given | {"acceptance": acceptance})
    posterior = ModelLikelihood(model, problem).posterior()
    modes = find_modes(posterior, starts, seed, problem.start)
    runs = [run_chain(posterior, modes, settings, seed, chain) for chain in range(chains)]
    return combine_chains(posterior, problem, modes, runs, seed)

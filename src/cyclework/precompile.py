"""`python -m cyclework.precompile` compiles every kernel, by using each as a build would."""

import numpy as np

import cyclework as cw
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.examples.autoregression import MODEL, simulated_problem
from cyclework.studies.accounting.model.linear import measured_states


def precompile() -> None:
    problem = simulated_problem()
    posterior = ModelLikelihood(MODEL, problem).posterior()
    posterior.with_gradient(np.zeros(1))
    MODEL.eigenvalues({"rho": 0.5})
    space, noise = MODEL.solve({"rho": 0.5}).space, cw.Noise(np.eye(1))
    cw.kalman_smoother(space, problem.sample, noise)
    wedges = cw.StateSpace(np.eye(5), np.eye(5, 4), np.eye(4, 5, 1), np.zeros(4))
    measured_states(wedges, np.zeros((1, 4)))


if __name__ == "__main__":
    precompile()

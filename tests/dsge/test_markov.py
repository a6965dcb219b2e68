import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import multivariate_normal

from cyclework.errors import ModelError
from cyclework.studies.accounting.depression.model.markov import Chain, box_probabilities

FAR = 12.0
EDGES = [np.array([-1, 0, 0.5]), np.array([-2, 0.3]), np.array([-1, -0.2, 0.1, 2])]


@settings(max_examples=20)
@given(st.lists(st.floats(-3, 3), min_size=3, max_size=3))
def test_an_orthant_has_its_closed_form(loadings):
    root = np.eye(3)
    root[np.tril_indices(3, -1)] = loadings
    covariance = root @ root.T
    sd = np.sqrt(np.diag(covariance))
    correlations = (covariance / np.outer(sd, sd))[np.tril_indices(3, -1)]
    mass = box_probabilities(np.zeros((1, 3)), covariance, [np.array([0, FAR * s]) for s in sd])
    assert mass.item() == pytest.approx(
        1 / 8 + np.arcsin(correlations).sum() / (4 * np.pi), abs=1e-10
    )


def test_transitions_agree_with_scipy_and_the_first_axis_varies_fastest():
    covariance = np.array([[1, 0.6, -0.5], [0.6, 2, 0.3], [-0.5, 0.3, 0.7]])
    mean, origin = np.array([0.1, 0, -0.1]), np.array([[0.5, -1, 0.2]])
    P = np.array([[0.5, 0.2, 0], [0, 0.9, 0.1], [0.3, 0, 0.4]])
    chain = Chain(mean, P, covariance, EDGES)
    normal = multivariate_normal(mean + P @ (origin[0] - mean), covariance, seed=0)
    expected = np.array(
        [
            normal.cdf(
                [EDGES[0][i + 1], 0.3, EDGES[2][k + 1]], lower_limit=[EDGES[0][i], -2, EDGES[2][k]]
            )
            for k in range(3)
            for i in range(2)
        ]
    )
    assert chain.masses(origin)[0] == pytest.approx(expected, abs=2e-5)
    assert chain.transitions(origin).sum() == pytest.approx(1)
    assert chain.states[:3] == pytest.approx(
        np.array([[-0.5, -0.85, -0.6], [0.25, -0.85, -0.6], [-0.5, -0.85, -0.05]])
    )


@pytest.mark.parametrize(
    ("covariance", "edges", "origin", "message"),
    [
        (np.eye(3), EDGES, 50.0, "Widen the grid"),
        (np.ones((3, 3)), EDGES, 0.0, "perfectly correlated"),
        (np.diag([1.0, 0, 1]), EDGES, 0.0, "no variance"),
        (np.eye(3), [each[::-1] for each in EDGES], 0.0, "rising order"),
    ],
)
def test_what_no_grid_can_hold_is_refused(covariance, edges, origin, message):
    with pytest.raises(ModelError, match=message):
        Chain(np.zeros(3), np.eye(3), covariance, edges).transitions(np.full((1, 3), origin))

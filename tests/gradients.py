"""The check of a likelihood's gradient."""

import numpy as np
from numpy.testing import assert_allclose


def assert_exact_gradient(likelihood, point):
    """Against extrapolated differences of the likelihood, and with none standing in."""

    def differences(size):
        steps = np.diag(size * np.maximum(np.abs(point), 0.1))
        changes = [likelihood.value(point + h) - likelihood.value(point - h) for h in steps]
        return np.array(changes) / (2 * steps.diagonal())

    likelihood._differences = None
    value, gradient = likelihood.value_and_gradient(point)
    assert value == likelihood.value(point)
    assert_allclose(gradient, (4 * differences(1e-4) - differences(2e-4)) / 3, rtol=1e-7, atol=1e-6)

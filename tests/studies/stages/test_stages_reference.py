"""The model against a separate derivation, which was also confirmed in Dynare."""

import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cyclework.cli import main
from cyclework.studies.stages.estimate.calibration import reference

# Log responses of C, L, Z1, Y1 and N1 to a unit innovation, at horizons 0 and 4.
RESPONSES = """
u       0.14750  0.20437  0.33782  0.20798  1.00390  0.22341  0.16221 -1.56628  0.94164  1.84255
a2      0.32818  0.26829  0.11856  0.09055  0.24062  0.21885  0.03093 -0.21933  0.23466  0.61902
g      -0.56287 -0.86765  0.03208  0.26232 -0.40383 -0.19639 -0.92357 -1.29047 -0.41838  0.74921
labor -0.19340 -0.25610 -1.28840 -1.05656 -0.93384 -0.47432 -0.15110  1.23277 -0.87569 -1.99993
zeta   -3.32023 -0.76810  3.53284  1.21843  4.72312  0.02291  0.42193 -6.45538  4.81483  6.07204
"""


def test_steady_state():
    model, parameters = reference()
    s = model.solve(parameters).steady_state
    ours = [s["L"], s["L1"] / s["L"], s["N1"] / s["Z1"]]
    assert ours == pytest.approx([0.366071, 0.286350, 0.892768], abs=1e-6)


def test_responses_through_the_command(capsys):
    main(["irf", "stages", "--case", "reference", "--horizon", "4"])
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=[0, 1, 2])["response"]
    for shock, *expected in map(str.split, RESPONSES.strip().splitlines()):
        ours = [printed[shock, name, h] for name in ("C", "L", "Z1", "Y1", "N1") for h in (0, 4)]
        assert_allclose(ours, list(map(float, expected)), rtol=0, atol=1e-5)

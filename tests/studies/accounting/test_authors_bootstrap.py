"""Our search on the authors' own simulated samples, against the estimates that they saved."""

import pytest
from accounting_cases import GROWTH, SETTINGS

from cyclework.studies.accounting.depression.data import saved_annual_sample
from cyclework.studies.accounting.estimate.authors import searched_again
from cyclework.studies.accounting.estimate.parameters import Prototype
from cyclework.studies.accounting.estimate.search import authors_fit
from cyclework.studies.accounting.exhibits.appendix import band_checks


@pytest.mark.slow
def test_off_their_limits_our_search_ends_where_theirs_did(source):
    sample = saved_annual_sample(source("ckm_annual")).loc[:"1940"]
    economy = Prototype.of(sample, SETTINGS.calibration, SETTINGS.variants["annual_4bgg"], GROWTH)
    saved, file = source("ckm_estimates"), "runmle1adje.mat"
    fits = {"a_published": authors_fit(sample, economy, saved, file)}
    rows = searched_again(fits, {"a": file}, saved, 12, 0)
    free = rows.dropna().query("not at_limit")
    assert len(rows) == 500 and 3 < len(free) < 12
    assert (free["our_p.labor.labor"] - free["p.labor.labor"]).abs().median() < 1e-3
    assert (rows["gain"].dropna() > -0.01).all()
    checks = band_checks(rows)["statistics"]
    lowest = "accounting.a.process.p.investment.efficiency_low_with_their_limits"
    assert checks[lowest] >= -0.999

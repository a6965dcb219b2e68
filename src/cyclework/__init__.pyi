# The public names. lazy_loader reads this list, and wants its imports relative.
from .datasets.loading import load_data as load_data
from .dsge.analysis.responses import impulse_responses as impulse_responses
from .dsge.analysis.responses import simulate as simulate
from .dsge.analysis.state_space import StateSpace as StateSpace
from .dsge.declaring.notation import exp as exp
from .dsge.declaring.notation import log as log
from .dsge.model import Model as Model
from .dsge.solution import Solution as Solution
from .dynare.export import export_dynare as export_dynare
from .dynare.reading.reader import read_dynare as read_dynare
from .errors import CycleworkError as CycleworkError
from .estimate.bayes.checks.forecasts import forecast_scores as forecast_scores
from .estimate.bayes.checks.summary import check_estimate as check_estimate
from .estimate.bayes.problems.problem import Problem as Problem
from .estimate.bayes.results.estimates import Estimate as Estimate
from .estimate.bayes.sampling import sample_posterior as sample_posterior
from .estimate.bayes.settings import Prior as Prior
from .estimate.filtering.kalman import Noise as Noise
from .estimate.filtering.public import kalman_filter as kalman_filter
from .estimate.filtering.public import kalman_smoother as kalman_smoother
from .estimate.regression.public import ols as ols
from .estimate.regression.public import (
    two_stage_least_squares as two_stage_least_squares,
)
from .measure.consolidation import consolidate as consolidate
from .measure.index_numbers import Component as Component
from .measure.index_numbers import fisher as fisher
from .measure.index_numbers import fisher_without as fisher_without
from .measure.index_numbers import tornqvist as tornqvist
from .measure.index_numbers import tornqvist_by_prices as tornqvist_by_prices
from .measure.index_numbers import tornqvist_without as tornqvist_without
from .measure.spans import splice as splice
from .networks.public import industry_shock as industry_shock
from .own_data.public import account as account
from .own_data.public import account_countries as account_countries

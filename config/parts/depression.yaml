accounting:
  depression: # the nonlinear model; see docs/depression.md
    sample: # annual, 1901-2000
      durables_return: 0.04 # yearly services per dollar of consumer durables
    method:
      first: 1929 # paths start here, and inactive wedges keep this year's values
      trough: 1933 # paths are quoted here
      last: 1939
      capital_range: [1.4, 4.5] # detrended, where output in 1929 is 1; the authors start at 1.95
      capital_nodes: 35
      penalty: 10000 # zeta, on negative investment; only for paths that would have some
    grids: # edges of the Markov chain's bins, less the mean; each bin is cut into `parts`
      authors:
        efficiency: [-0.32, -0.19, -0.095, -0.05, 0.03, 0.1, 0.15, 0.23]
        labor: [-0.58, -0.02, 0.1, 0.21, 0.26, 0.34, 0.42, 0.5, 0.58]
        investment: [-0.35, -0.25, -0.206, -0.162, -0.118, -0.074, -0.03, 0.05, 0.25]
        parts: 1
      authors_utilization:
        efficiency: [-0.25, -0.1, -0.05, 0.03, 0.1, 0.13, 0.2, 0.25]
        labor: [-0.377, -0.013, 0.065, 0.1365, 0.169, 0.221, 0.273, 0.325, 0.377]
        investment: [-0.3, -0.206, -0.162, -0.118, -0.074, -0.03, 0.05, 0.12, 0.25]
        parts: 1
      wide: # ours: even bins that hold nearly all of the forecasts from the Depression's years
        efficiency: [-0.36, 0, 0.36]
        labor: [-0.25, 0.1, 0.45, 0.8]
        investment: [-0.15, 0.12]
        parts: 6
      wide_4bgg:
        efficiency: [-0.27, 0.27]
        labor: [-0.2, 0.3, 0.8]
        investment: [-0.9, 0.7, 2.3]
        parts: 6
    # A `fit` is an annual case: our estimate, or with _published the authors'. An experiment is
    # a wedge alone, or with no_ all but it. A run set to null is skipped.
    runs:
      benchmark: &depression_run
        fit: annual_published
        grid: authors
        experiments:
          [efficiency, labor, investment, government, maximum_investment,
           no_efficiency, no_labor, no_investment, no_government]
      own_estimate: { <<: *depression_run, fit: annual }
      wide_grid: { <<: *depression_run, grid: wide }
      utilization: { <<: *depression_run, fit: annual_utilization_published, grid: authors_utilization }
      utilization_own_estimate: { <<: *depression_run, fit: annual_utilization, grid: authors_utilization }
      bgg: { <<: *depression_run, fit: annual_bgg_published }
      4bgg: { <<: *depression_run, fit: annual_4bgg_published }
      4bgg_wide_grid:
        { fit: annual_4bgg_published, grid: wide_4bgg, experiments: [investment, no_investment] }
      quick:
        own_estimate: null
        wide_grid: null
        utilization: { experiments: [efficiency, labor, investment] }
        utilization_own_estimate: null
        bgg: { experiments: [investment] }
        4bgg: { experiments: [investment] }
        4bgg_wide_grid: null

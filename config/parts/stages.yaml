stages: # inventories and stages of production (Lubik, Sarte and Schwartzman)
  calibration: # as in Table 1; the paper's text says beta = 0.99 and g = 1.005
    beta: 0.993
    g: 1.004 # gross trend growth a quarter
    kappa: 0.4 # weight of consumption in utility
    delta: 0.025
    stages: 3 # S: output can be made up to this many quarters before its sale
    inventory_sales: # stocks over a quarter's final sales: [durables, nondurables], as printed
      full: [1.49, 0.37]
      pre: [1.57, 0.37] # before the break
      post: [1.32, 0.35]

  # For `cyclework irf stages` and the bundled vintage, which have no data: the pinned build's
  # shares and posterior mode, rounded. The estimation does not use them.
  calibrated:
    alpha_1: 0.142
    alpha_2: 0.300
    gamma_11: 0.338 # supplier, buyer
    gamma_21: 0.259
    gamma_12: 0.031
    gamma_22: 0.381
    theta_11: 0.745
    theta_21: 0.255
    theta_12: 0.881
    theta_22: 0.119
    varrho: 30.5
    rho_u: 0.122
    rho_a2: 0.998
    rho_g: 0.313
    rho_labour: 0.986
    rho_zeta: 0.994

  data:
    first: 1959Q1
    last: null # as far as the data go
    left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the pandemic: treated as missing
    shares_year: 1997 # of the Use table; capital flows are for 1997 whatever this says
    concordance: config/concordances/durables.csv
    durables_return: 0.04 # a year; with depreciation, it gives the services of consumer durables

  estimation:
    break_period: 1984Q1 # the first quarter with the second covariance of shocks
    benchmark: # two sectors, with stages
      # Also possible: relative_price, durable_inventories.
      observables: [gdp, consumption, hours, durables, inventories]
      # In the model, GDP is all but the sum of consumption and durables. In the data it is not.
      measurement_errors: [durables]
      # Units of the innovations, from a trial run: see docs/stages.md.
      shock_scales: { u: 0.008, a2: 0.02, g: 0.03, labour: 0.01, zeta: 0.0007 }
      uncorrelated: [] # shocks held independent of all others
      # The searches begin here and at random points around. Most points lead to lower modes, so
      # this one is near the highest known. A name without _pre or _post serves for both.
      start:
        varrho: 30
        rho_u: 0.15
        rho_a2: 0.995
        rho_g: 0.3
        rho_labour: 0.98
        rho_zeta: 0.99
        T_u_a2: -0.7
        T_u_labour: 1
        T_u_zeta: -3
        T_a2_g: -1.6
        T_a2_zeta: 5
        T_g_zeta: -1.8
    one_sector: # and no stages
      observables: [gdp, consumption, hours]
      measurement_errors: []
      shock_scales: { u: 0.01, g: 0.01, labour: 0.01, zeta: 0.0003 }
      uncorrelated: [g] # three series cannot identify the covariance of four shocks
      start: { rho_u: 0.9, rho_labour: 0.9, rho_zeta: 0.8 }
    priors: # D and T are the paper's; the others are ours
      varrho: { distribution: lognormal, mean: 20, sd: 40 }
      persistence: { distribution: beta, mean: 0.5, sd: 0.2 }
      D: { distribution: inverse_gamma, mean: 0.2, sd: 1 }
      T: { distribution: normal, mean: 0, sd: 20 }
      measurement_error: { distribution: gamma, mean: 0.005, sd: 0.004 } # its s.d., in logs

  sampler:
    starts: 16 # of the search for modes
    chains: 4
    warmup: 200
    draws: 1000
    case_draws: { benchmark: 600 } # it mixes well, and each draw is costly
    acceptance: 0.8
    quick: { starts: 1, chains: 2, warmup: 40, draws: 30, case_draws: { benchmark: 30 } }

  variants: # other choices of observables, each at its posterior mode
    cases:
      - name: no_errors
        observables: [gdp, consumption, hours, durables, inventories]
        measurement_errors: []
      - name: more_errors
        observables: [gdp, consumption, hours, durables, inventories]
        measurement_errors: [gdp, consumption, durables, inventories]
      - name: relative_price
        observables: [gdp, consumption, hours, relative_price, inventories]
        measurement_errors: [relative_price]
      - name: durable_stocks
        observables: [gdp, consumption, hours, durable_inventories, inventories]
        measurement_errors: []
      - name: no_durables
        observables: [gdp, consumption, hours, inventories]
        measurement_errors: []
      - name: no_stocks
        observables: [gdp, consumption, hours, durables]
        measurement_errors: [durables]
    starts: 5 # half of them around the benchmark's mode, the rest around high persistence
    quick:
      cases:
        - name: no_durables
          observables: [gdp, consumption, hours, inventories]
          measurement_errors: []
      starts: 1

  exhibits:
    draws: 200 # from the posterior, for each band
    horizon: 20 # quarters of impulse responses
    recovery: 6 # quarters shown after a recession's trough
    recession: 2001Q1 # the peak of the one shown in detail, as in Figure 2
    bands: [[2, 8], [8, 32], [32, 80]] # quarters a cycle, for the population moments
    quick: { draws: 10 }

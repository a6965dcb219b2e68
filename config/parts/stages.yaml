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
    alpha_2: 0.296
    gamma_11: 0.35 # supplier, buyer
    gamma_21: 0.22
    gamma_12: 0.04
    gamma_22: 0.33
    theta_11: 0.746
    theta_21: 0.254
    theta_12: 0.896
    theta_22: 0.104
    varrho: 20
    rho_u: 0.9
    rho_a2: 0.9
    rho_g: 0.3
    rho_labour: 0.95
    rho_zeta: 0.8

  data:
    first: 1959Q1
    last: null # as far as the data go
    shares_year: 1997 # of the Use table; capital flows are for 1997 whatever this says
    concordance: config/concordances/durables.csv
    durables_return: 0.04 # a year; with depreciation, it gives the services of consumer durables

  estimation:
    break_period: 1984Q1 # the first quarter with the second covariance of shocks
    # Up to five of: gdp, consumption, hours, durables, investment, relative_price, inventories,
    # durable_inventories. The one-sector model has the first three.
    observables: [gdp, consumption, hours, durables, inventories]
    one_sector_observables: [gdp, consumption, hours]
    priors: # D and T are the paper's; the others are ours
      varrho: { distribution: lognormal, mean: 20, sd: 40 }
      persistence: { distribution: beta, mean: 0.5, sd: 0.2 }
      D: { distribution: inverse_gamma, mean: 0.2, sd: 1 }
      T: { distribution: normal, mean: 0, sd: 20 }

  sampler:
    starts: 6 # of the search for modes
    chains: 4
    warmup: 300
    draws: 500
    acceptance: 0.8
    quick: { starts: 1, chains: 2, warmup: 40, draws: 30 }

  variants: # other choices of observables, each at its posterior mode
    observables:
      investment: [gdp, consumption, hours, investment, inventories]
      relative_price: [gdp, consumption, hours, relative_price, inventories]
      durable_stocks: [gdp, consumption, hours, durables, durable_inventories]
      no_stocks: [gdp, consumption, hours, durables]
    starts: 3
    quick: { starts: 1 }

  exhibits:
    draws: 300 # from the posterior, for each band
    horizon: 20 # quarters of impulse responses
    recovery: 6 # quarters shown after a recession's trough
    quick: { draws: 20 }
